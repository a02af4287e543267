import { randomUUID } from 'node:crypto';
import { startEndpoint, type Endpoint } from './endpoint.ts';
import type { Lambda } from './lambda.ts';

/**
 * What one hub leaves to the next from the same templates: its resources' names, its secrets and its warm functions.
 * Starting the functions takes longer than most tests, and Lambda also keeps them from one request to the next.
 */
export interface Site {
  readonly assembly: string;
  /** Ends the name of each resource. */
  readonly suffix: string;
  readonly endpoint: Endpoint;
  readonly lambdas: Map<string, Lambda>;
}

// Each holds up to thirty threads.
const MOST_VACANT = 3;
const vacant: Site[] = [];

export async function takeSite(assembly: string): Promise<Site> {
  const index = vacant.findIndex((site) => site.assembly === assembly);
  if (index >= 0) return vacant.splice(index, 1)[0];
  return { assembly, suffix: randomUUID().slice(0, 8), endpoint: await startEndpoint(), lambdas: new Map() };
}

/** For a site whose resources have been removed. */
export async function leaveSite(site: Site) {
  site.endpoint.denials.clear();
  site.endpoint.calls.removeAllListeners();
  if (vacant.unshift(site) <= MOST_VACANT) return;
  const { endpoint, lambdas } = vacant.pop();
  await Promise.all([endpoint.close(), ...[...lambdas.values()].map((lambda) => lambda.end())]);
}

import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Option } from 'commander';
import { endpointFile, type Endpoint } from '../server/endpoint.ts';
import type { JobStatus } from '../shared/platform/tasks/jobs.ts';

/** A failure that the user can act on. It is printed without a stack. */
export class CommandError extends Error {
  override readonly name = 'CommandError';
}

const POLL_MS = 100;
const START_MS = 5000;
const FIRST_START_MS = 30_000;

/** A running hub, as one of its users sees it. */
export class Api {
  readonly url: string;
  readonly secret: string;

  constructor(url: string, secret: string) {
    this.url = url.replace(/\/+$/, '');
    this.secret = secret;
  }

  /** Gives the answer whatever its status. */
  async reach(target: string | Request, request?: RequestInit): Promise<Response> {
    try {
      return await fetch(target, request);
    } catch (error) {
      const { message } = ((error as Error).cause ?? error) as Error;
      throw new CommandError(`Cannot reach Portico at ${this.url}: ${message}. Is it running?`);
    }
  }

  /** @param link a route, or a link to the file store, which needs no secret */
  async fetch(link: string, request: RequestInit = {}): Promise<Response> {
    const response = await this.reach(link.startsWith('/') ? this.url + link : link, request);
    if (response.ok) return response;
    const problem = (await response.json().catch(() => undefined)) as { detail?: string } | undefined;
    throw new CommandError(problem?.detail ?? `The hub answered ${response.status} ${response.statusText}.`);
  }

  request(method: string, path: string, body?: unknown): Promise<Response> {
    const headers = { authorization: `Bearer ${this.secret}`, 'content-type': 'application/json' };
    return this.fetch(path, { method, headers, body: JSON.stringify(body) });
  }

  async call<T>(method: string, path: string, body?: unknown): Promise<T> {
    return (await this.request(method, path, body)).json() as Promise<T>;
  }

  /** Reads a route until its answer is final. */
  async poll<T>(path: string, isFinal: (answer: T) => boolean): Promise<T> {
    for (;;) {
      const answer = await this.call<T>('GET', path);
      if (isFinal(answer)) return answer;
      await sleep(POLL_MS);
    }
  }

  /** Waits for a job. */
  async resultOf<R>(location: string): Promise<R> {
    const job = await this.poll<JobStatus>(location, ({ state }) => state !== 'running');
    if (job.state === 'refused') throw new CommandError(job.detail);
    return job.result as R;
  }
}

/** Finds a running hub by its data directory, or else by the environment. @param secret in place of their token */
export async function findHub(data: string | undefined, secret?: string): Promise<Api> {
  const [url, token] = [process.env.PORTICO_URL, secret ?? process.env.PORTICO_TOKEN];
  if (data === undefined) {
    if (url && !(/^https?:\/\//i.test(url) && URL.canParse(url)))
      throw new CommandError('PORTICO_URL must be an address such as http://127.0.0.1:8080.');
    if (url && token) return new Api(url, token.trim());
    throw new CommandError('Say which hub: give --data DIR, or set PORTICO_URL and PORTICO_TOKEN.');
  }
  const endpoint = await findEndpoint(data);
  return new Api(endpoint.url, secret ?? endpoint.adminToken);
}

/** A first start makes its secrets, and then several RSA keys, which on a busy machine takes long. */
const isNew = (data: string): Promise<boolean> =>
  stat(join(data, 'secrets')).then(
    ({ mtimeMs }) => Math.abs(Date.now() - mtimeMs) < FIRST_START_MS,
    () => false,
  );

export async function findEndpoint(data: string): Promise<Endpoint> {
  // The hub may have been started a moment ago, in the same script.
  for (const giveUpAt = Date.now() + START_MS; Date.now() < giveUpAt || (await isNew(data)); await sleep(POLL_MS)) {
    const endpoint = await readFile(endpointFile(data), 'utf8').then(
      (json) => JSON.parse(json) as Endpoint,
      () => undefined,
    );
    if (endpoint) return endpoint;
  }
  throw new CommandError(
    `No hub is serving ${data}: ${endpointFile(data)} cannot be read. Start one with portico serve.`,
  );
}

export const hubOption = (): Option =>
  new Option('--data <DIR>', "the hub's data directory (default: PORTICO_URL and PORTICO_TOKEN)");

/** The size of a file that the user named. */
export async function sizeOf(path: string): Promise<number> {
  const found = await stat(path).catch(() => undefined);
  if (!found) throw new CommandError(`There is no file ${path}.`);
  if (found.isDirectory()) throw new CommandError(`${path} is a folder. Name a file in it.`);
  if (!found.isFile()) throw new CommandError(`${path} is a pipe or a device. Save it to a file, and name that.`);
  return found.size;
}

export const figure = (count: number): string => count.toLocaleString('en');

export const counted = (count: number, noun: string): string => `${figure(count)} ${noun}${count === 1 ? '' : 's'}`;

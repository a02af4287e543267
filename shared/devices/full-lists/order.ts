import type { Platform } from '../../platform/platform.ts';
import { take } from '../../platform/store/scan.ts';
import { joinLine, waitingIn } from '../../platform/tasks/lines.ts';
import { DEVICES } from '../service.ts';

export const FULL_LISTS = 'full';

export interface FullOrder {
  readonly phase: 'begin';
  readonly id: string;
  /** The CNO whose profile chooses the records. Without one, it is for the public files. */
  readonly abbreviation?: string;
}

/** Gives the job's id. An order that still waits behind a running one serves for this one too. */
export async function orderFullLists(platform: Platform, token: string, abbreviation?: string): Promise<string> {
  const line = { service: DEVICES, name: `${FULL_LISTS}#${abbreviation ?? 'public'}` };
  const [, waiting] = await take(waitingIn(platform.store, line), 2);
  if (waiting) return waiting.id;
  const id = `${abbreviation ?? 'public'}-${FULL_LISTS}-${token}`;
  await joinLine(platform, line, {
    kind: FULL_LISTS,
    id,
    state: { phase: 'begin', id, abbreviation } satisfies FullOrder,
  });
  return id;
}

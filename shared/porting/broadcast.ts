import { letterKey, type Letter } from '../platform/outbox.ts';
import type { Platform } from '../platform/platform.ts';
import { MAX_WRITES } from '../platform/store/limits.ts';
import { retryOnConflict } from '../platform/store/retry.ts';
import { ABSENT, put, remove, type Write } from '../platform/store/store.ts';
import { schedule } from '../platform/tasks/due-rows.ts';
import type { Task } from '../platform/tasks/task.ts';
import type { Instant } from '../platform/time/instant.ts';
import { dossierKey } from './case.ts';

// A message to everyone commits as one row, so that its sender waits for no mailbox. The worker then posts it.

/** A message, and those whose mailboxes do not have it yet. */
export interface Broadcast {
  readonly id: string;
  readonly letter: Letter;
  readonly to: readonly string[];
}

const KIND = 'broadcast';
const PREFIX = 'broadcast#';

export function broadcastWrites(
  service: string,
  { caseId, entry, at }: { caseId: string; entry: number; at: Instant },
  broadcasts: readonly Broadcast[],
): Write[] {
  if (broadcasts.length === 0) return [];
  const { pk } = dossierKey(service, caseId);
  return [
    ...broadcasts.map((broadcast) => put({ pk, sk: PREFIX + broadcast.id }, broadcast, ABSENT)),
    schedule({ service, lane: 'hub', at, kind: KIND, id: `${caseId}#${entry}` }, caseId),
  ];
}

/** Posts a case's broadcasts, oldest first. Each write also shortens the list, so nobody gets one twice. */
export function broadcastTask({ store }: Platform, service: string): Task<string> {
  /** Gives false when there is nothing left. */
  async function postSome(caseId: string): Promise<boolean> {
    const [row] = (await store.query<Broadcast>({ pk: dossierKey(service, caseId).pk, prefix: PREFIX, limit: 1 })).rows;
    if (!row) return false;
    const { id, letter, to } = row.data;
    const rest = to.slice(MAX_WRITES - 1);
    await store.write([
      rest.length > 0 ? put(row.key, { id, letter, to: rest }, row.revision) : remove(row.key, row.revision),
      // A replay may have posted it already.
      ...to.slice(0, MAX_WRITES - 1).map((party) => put(letterKey({ service, party }, id), letter)),
    ]);
    return true;
  }

  return {
    kind: KIND,
    async run(caseId) {
      while (await retryOnConflict(() => postSome(caseId)));
    },
  };
}

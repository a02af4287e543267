import type { Attachment } from './attachments.ts';
import { chunksOf, mapInParallel } from './batches.ts';
import type { Platform } from './platform.ts';
import { MAX_WRITES } from './store/limits.ts';
import type { Packed } from './store/packed.ts';
import { allShards, scanMerged, SHARDS, shardOf, sortable } from './store/scan.ts';
import { ABSENT, put, remove, type Key, type Row, type Store, type Write } from './store/store.ts';
import type { Instant } from './time/instant.ts';

/** One party's queue of messages. Its rows stay until they are acknowledged. */
export interface Mailbox {
  readonly service: string;
  readonly party: string;
}

export interface Letter {
  readonly type: string;
  readonly at: Instant;
  readonly body: Packed<string>;
  /** Which of the party's gateways it goes to. */
  readonly channel?: string;
  readonly attachments?: readonly Attachment[];
  /** What its case is to be told once the party has it. */
  readonly signal?: string;
  /** Set once a call with it has failed. Its times are real. */
  readonly failure?: {
    readonly count: number;
    readonly at: Instant;
    readonly retryAt: Instant;
    readonly cause: string;
  };
}

export const LETTER_ID = /^\d{15}-([\w.]{1,64})-\d{9}$/;

/**
 * A message's id, which is also its sort key: the oldest case first, and in order within a case.
 * @param opened the real time at which the case was opened
 */
export const letterId = (opened: Instant, caseId: string, number: number): string =>
  `${sortable(opened)}-${caseId}-${sortable(number, 9)}`;

export const caseOfLetter = (id: string): string => LETTER_ID.exec(id)?.[1] ?? '';

/** What the ids of one case's messages begin with. */
export const threadOf = (id: string): string => id.slice(0, id.lastIndexOf('-') + 1);

export const outboxArea = (service: string): string => `${service}.outbox`;

export const outboxPartition = ({ service, party }: Mailbox, shard: number): string =>
  `${outboxArea(service)}#${party}#${shard}`;

export const letterKey = (mailbox: Mailbox, id: string): Key<Letter> => ({
  pk: outboxPartition(mailbox, shardOf(caseOfLetter(id))),
  sk: id,
});

export const post = (mailbox: Mailbox, id: string, letter: Letter): Write =>
  put(letterKey(mailbox, id), letter, ABSENT);

/** The messages not yet acknowledged. `limit` only sizes the reads: the caller stops when it has enough. */
export const readMailbox = (
  store: Store,
  mailbox: Mailbox,
  limit: number,
  after?: string,
): AsyncGenerator<Row<Letter>, undefined> =>
  scanMerged<Letter>(
    store,
    allShards.map((shard) => outboxPartition(mailbox, shard)),
    { limit: Math.ceil(limit / SHARDS) + 8, after },
  );

/**
 * Removes messages from the mailbox; the journal keeps them. An id that is not there is passed over.
 * @param receipt gives a row to commit with the removal of some letters, if they call for one
 */
export async function acknowledge(
  { store }: Platform,
  mailbox: Mailbox,
  ids: readonly string[],
  receipt?: (letters: readonly Row<Letter>[]) => Promise<Write | undefined>,
): Promise<number> {
  const found = await store.getMany([...new Set(ids)].map((id) => letterKey(mailbox, id)));
  const letters = found.filter((row) => row !== undefined);
  await mapInParallel(chunksOf(letters, MAX_WRITES - 1), 4, async (chunk) => {
    const more = await receipt?.(chunk);
    await store.write([...chunk.map(({ key }) => remove(key)), ...(more ? [more] : [])]);
  });
  return letters.length;
}

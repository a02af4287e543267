import { chunksOf } from '../platform/batches.ts';
import type { Platform } from '../platform/platform.ts';
import { MAX_WRITES } from '../platform/store/limits.ts';
import { allShards, scan, scanMerged, shardOf, sortable, take } from '../platform/store/scan.ts';
import { keyText, put, remove, type Key, type Store, type Write } from '../platform/store/store.ts';
import { schedule } from '../platform/tasks/due-rows.ts';
import type { Task } from '../platform/tasks/task.ts';
import { END_OF_TIME, type Instant } from '../platform/time/instant.ts';
import { blockOf, byBlock, tailOf } from './blocks.ts';
import { loadDossier, nextDeadline, type Case } from './case.ts';
import type { FlowTables } from './flow-tables.ts';
import { countOf, rangeHolding, type NumberRange } from './number-ranges.ts';
import type { Profile } from './profile.ts';

export const listArea = (service: string): string => `${service}.list`;

/** The cases that await a party or the reviewer, the soonest deadline first. One that has run out of them leads. */
export const turnsOf = (who: string): string => `turn#${who}`;
/** A party's cases, or everyone's, the newest first. */
export const casesOf = (party = 'all'): string => `party#${party}`;

/** A case's place in a list. */
export interface Listed {
  readonly caseId: string;
  /** Continues a later read after it. */
  readonly cursor: string;
}

const partition = (service: string, list: string, shard: number): string => `${listArea(service)}#${list}#${shard}`;
const blockPartition = (service: string, block: string): string => `${listArea(service)}#block#${block}`;
const newestFirst = (opened: Instant, caseId: string): string => `${sortable(END_OF_TIME - opened)}#${caseId}`;
const listed = (cursor: string): Listed => ({ caseId: cursor.slice(cursor.indexOf('#') + 1), cursor });

const SEVERAL = 'ranges';
// A case in more blocks than this would crowd its own write, so a task lists it a moment later.
const FEW_BLOCKS = 5;
const LIST_NUMBERS = 'list-numbers';

/** The rows that name a case as it stands. */
export function placesOf(service: string, tables: FlowTables, current: Case, opened: Instant): Key<null>[] {
  const { id, parties } = current;
  const keyIn = (list: string, sk: string): Key<null> => ({ pk: partition(service, list, shardOf(id)), sk });
  const turn = tables.turnIn(current);
  const readers = tables.isMinor(current) ? [] : [undefined, ...new Set(Object.values(parties))];
  return [
    ...readers.map((party) => keyIn(casesOf(party), newestFirst(opened, id))),
    ...(turn ? [keyIn(turnsOf(turn), `${sortable(nextDeadline(current)?.at ?? 0)}#${id}`)] : []),
  ];
}

/** Keeps the lists in step with a change. A case is listed by the numbers that it was opened with. */
export function listWrites<R>(
  { service, numbersOf }: Profile<R>,
  tables: FlowTables,
  { before, after, opened }: { before?: Case; after: Case; opened: Instant },
): Write[] {
  const [left, joined] = [
    before ? placesOf(service, tables, before, opened) : [],
    placesOf(service, tables, after, opened),
  ];
  const onlyIn = (one: Key<null>[], other: Key<null>[]): Key<null>[] =>
    one.filter((key) => !other.some((same) => keyText(same) === keyText(key)));
  const writes = [
    ...onlyIn(left, joined).map((key) => remove(key)),
    ...onlyIn(joined, left).map((key) => put(key, null)),
  ];
  if (before || !numbersOf) return writes;
  const blocks = numberWrites(service, after.id, opened, numbersOf(after));
  const later = { service, lane: 'hub', at: opened, kind: LIST_NUMBERS, id: after.id } as const;
  return [...writes, ...(blocks.length <= FEW_BLOCKS ? blocks : [schedule(later, after.id)])];
}

/** One row for each block: under the number if the case has only one there, so that a search reads few rows. */
const numberWrites = (service: string, caseId: string, opened: Instant, numbers: readonly NumberRange[]): Write[] =>
  [...byBlock(numbers)].map(([block, ranges]) => {
    const isOne = countOf(ranges) === 1;
    const sk = `${isOne ? tailOf(ranges[0]!.from) : SEVERAL}#${newestFirst(opened, caseId)}`;
    return put({ pk: blockPartition(service, block), sk }, isOne ? null : ranges);
  });

export const listNumbersTask = <R>(platform: Platform, { service, numbersOf }: Profile<R>): Task<string> => ({
  kind: LIST_NUMBERS,
  async run(caseId, { at }) {
    const numbers = numbersOf!((await loadDossier(platform, service, caseId)).case!);
    for (const chunk of chunksOf(numberWrites(service, caseId, at, numbers), MAX_WRITES))
      await platform.store.write(chunk);
  },
});

export async function* readList(
  store: Store,
  service: string,
  list: string,
  page: { readonly after?: string; readonly limit: number },
): AsyncGenerator<Listed> {
  const partitions = allShards.map((shard) => partition(service, list, shard));
  for await (const { key } of scanMerged(store, partitions, page)) yield listed(key.sk);
}

/** Every case that has named a number, the newest first. */
export async function casesWithNumber(store: Store, service: string, number: string): Promise<Listed[]> {
  const pk = blockPartition(service, blockOf(number));
  const found = await Promise.all(
    [tailOf(number), SEVERAL].map((head) => take(scan<NumberRange[] | null>(store, { pk, prefix: `${head}#` }))),
  );
  return found
    .flat()
    .filter(({ data }) => !data || rangeHolding(data, number))
    .map(({ key: { sk } }) => sk.slice(sk.indexOf('#') + 1))
    .sort()
    .map(listed);
}

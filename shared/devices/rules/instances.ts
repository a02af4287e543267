import type { Change, Entry } from '../entry.ts';
import type { Edition } from '../service.ts';
import { DUPLICATED } from '../sg18/reasons.ts';

/** One organisation's flag on one list, or a TAC's place on its own. */
export interface Instance {
  readonly insert: Entry;
  /** Set once the System has aged it. */
  readonly ageing?: Entry;
}

/** The instances of some IMEIs or TACs. One that has none may be left out. */
export type Holdings = Map<string, readonly Instance[]>;

/** What the entries of one batch share. */
export type Stamp = Pick<Entry, 'batch' | 'at'>;

export const instanceOf = (
  instances: readonly Instance[],
  { list, organisation }: Pick<Entry, 'list' | 'organisation'>,
): Instance | undefined => instances.find(({ insert }) => insert.list === list && insert.organisation === organisation);

export function evolve(instances: readonly Instance[], entry: Entry): readonly Instance[] {
  const own = instanceOf(instances, entry);
  const others = own ? instances.filter((instance) => instance !== own) : instances;
  if (entry.action === 'I') return others.length === 0 ? [{ insert: entry }] : [...others, { insert: entry }];
  return entry.action === 'A' && own ? [...others, { insert: own.insert, ageing: entry }] : others;
}

/** Version 7 knows only the Block List. Version 5 counts black and grey together. */
export const isSeenBy = (edition: Edition, { insert }: Instance): boolean => edition === 5 || insert.list === 'B';

export type Duplicates = 'U' | 'M' | 'D';

export function duplicatesAmong(instances: readonly Instance[]): Duplicates {
  if (instances.some(({ insert }) => insert.reason === DUPLICATED)) return 'D';
  return instances.some(({ insert }) => insert.organisation !== instances[0]!.insert.organisation) ? 'M' : 'U';
}

/** An aged instance does not count, because each download has removed it. */
export function tallyOf(instances: readonly Instance[], edition: Edition): string {
  const counted = instances.filter((instance) => !instance.ageing && isSeenBy(edition, instance));
  return `${String(counted.length).padStart(4, '0')}>${duplicatesAmong(counted)}`;
}

/** Changes the holdings, and says what the downloads are to hear of it. */
export function enter(holdings: Holdings, subject: string, entry: Entry): Change {
  const before = holdings.get(subject) ?? [];
  const after = evolve(before, entry);
  holdings.set(subject, after);
  const insert = entry.action === 'I' ? entry : instanceOf(before, entry)!.insert;
  return { subject, entry, insert, tallies: { 7: tallyOf(after, 7), 5: tallyOf(after, 5) } };
}

export type Status = 'BLACKLISTED' | 'GREYLISTED' | 'WHITELISTED';

/** In the words of 3GPP TS 29.511. */
export function statusOf(instances: readonly Instance[]): Status {
  if (instances.some(({ insert }) => insert.list === 'B')) return 'BLACKLISTED';
  return instances.length > 0 ? 'GREYLISTED' : 'WHITELISTED';
}

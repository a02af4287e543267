import { put, type Key, type Write } from '../platform/store/store.ts';
import type { Signal } from './profile.ts';

/**
 * Cases that stand or fall together. Each part is a case of its own, and this row is the only truth about the set.
 * A part reads it with `work.guard`, and changes it in its own commit. A signal only tells the others to read it again.
 * `T` is what the country needs all the parts to share.
 */
export interface CaseSet<T> {
  readonly total: number;
  readonly terms: T;
  /** In order of position. */
  readonly parts: readonly Part[];
  /** Why it was given up. */
  readonly ended?: string;
}

export interface Part {
  /** From 1 to the total. */
  readonly position: number;
  readonly caseId: string;
  /** Its answer, once it has one. */
  readonly accepted?: boolean;
}

/** So that the row stays well within an item, and the signals within a row. */
export const MAX_PARTS = 1000;

export const setArea = (service: string): string => `${service}.set`;

/** @param name what binds the parts, such as their sender and its own number for the order */
export const setKey = <T>(service: string, name: string): Key<CaseSet<T>> => ({
  pk: `${setArea(service)}#${name}`,
  sk: 'set',
});

export const saveSet = <T>(service: string, name: string, set: CaseSet<T>): Write => put(setKey<T>(service, name), set);

export type SetFault = 'TOO_MANY_PARTS' | 'NO_SUCH_POSITION' | 'OTHER_TOTAL' | 'POSITION_TAKEN' | 'SET_ENDED';

/** @param before undefined for a set's first part, whose `terms` become the set's */
export function joinSet<T>(
  before: CaseSet<T> | undefined,
  { position, total, caseId, terms }: Pick<Part, 'position' | 'caseId'> & Pick<CaseSet<T>, 'total' | 'terms'>,
): { set: CaseSet<T> } | { fault: SetFault } {
  const set = before ?? { total, terms, parts: [] };
  if (set.ended !== undefined) return { fault: 'SET_ENDED' };
  if (total > MAX_PARTS) return { fault: 'TOO_MANY_PARTS' };
  if (total !== set.total) return { fault: 'OTHER_TOTAL' };
  if (position < 1 || position > total) return { fault: 'NO_SUCH_POSITION' };
  if (set.parts.some((part) => part.position === position)) return { fault: 'POSITION_TAKEN' };
  return { set: { ...set, parts: [...set.parts, { position, caseId }].sort((a, b) => a.position - b.position) } };
}

/** A part's later answer replaces its earlier. */
export const withVote = <T>(set: CaseSet<T>, caseId: string, accepted: boolean): CaseSet<T> => ({
  ...set,
  parts: set.parts.map((part) => (part.caseId === caseId ? { ...part, accepted } : part)),
});

/** The first cause stands. */
export const endSet = <T>(set: CaseSet<T>, cause: string): CaseSet<T> => ({ ...set, ended: set.ended ?? cause });

/** A set is `accepted` or `refused` only once every part has its answer. */
export function standingOf(set: CaseSet<unknown>): 'gathering' | 'whole' | 'accepted' | 'refused' | 'ended' {
  if (set.ended !== undefined) return 'ended';
  if (set.parts.length < set.total) return 'gathering';
  if (set.parts.some(({ accepted }) => accepted === undefined)) return 'whole';
  return set.parts.every(({ accepted }) => accepted) ? 'accepted' : 'refused';
}

/** Tells every part but the one that is being decided. */
export const tellOthers = (set: CaseSet<unknown>, ownId: string, name: string, input?: unknown): Signal[] =>
  set.parts.flatMap(({ caseId }) => (caseId === ownId ? [] : [{ caseId, name, input }]));

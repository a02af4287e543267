import { firstWhere } from '../../platform/first-where.ts';
import type { Tokens } from './tokens.ts';

/** Each range as it was written, with `Infinity` for `*`. */
export type SequenceSet = readonly (readonly [number, number])[];

export function readSet(tokens: Tokens): SequenceSet {
  const end = (): number => (tokens.skip('*') ? Infinity : tokens.number(1));
  const ranges: [number, number][] = [];
  do {
    const from = end();
    ranges.push([from, tokens.skip(':') ? end() : from]);
  } while (tokens.skip(','));
  return ranges;
}

/** In ascending order, and apart. @param star the largest number in use */
export function resolveSet(set: SequenceSet, star: number): SequenceSet {
  const ranges = set
    .map((ends) => ends.map((end) => (end === Infinity ? star : end)))
    .map((ends): [number, number] => [Math.min(...ends), Math.max(...ends)])
    .sort(([a], [b]) => a - b);
  const merged: [number, number][] = [];
  for (const [from, to] of ranges) {
    const last = merged.at(-1);
    if (last && from <= last[1] + 1) last[1] = Math.max(last[1], to);
    else merged.push([from, to]);
  }
  return merged;
}

/** @param ranges from `resolveSet` */
export const isInSet = (ranges: SequenceSet, number: number): boolean =>
  (ranges[firstWhere(ranges.length, (at) => ranges[at]![1] >= number)]?.[0] ?? Infinity) <= number;

/** The places, from 0, of the messages that a set names. Numbers that no message has are passed over. */
export function placesOf(set: SequenceSet, entries: readonly { readonly uid: number }[], byUid: boolean): number[] {
  const places: number[] = [];
  for (const [from, to] of resolveSet(set, byUid ? (entries.at(-1)?.uid ?? 0) : entries.length)) {
    const start = byUid ? firstWhere(entries.length, (at) => entries[at]!.uid >= from) : Math.max(0, from - 1);
    const end = byUid ? firstWhere(entries.length, (at) => entries[at]!.uid > to) : Math.min(to, entries.length);
    for (let place = start; place < end; place++) places.push(place);
  }
  return places;
}

/** @param numbers in ascending order */
export function setText(numbers: readonly number[]): string {
  const runs = resolveSet(
    numbers.map((number) => [number, number]),
    0,
  );
  return runs.map(([from, to]) => (from === to ? from : `${from}:${to}`)).join();
}

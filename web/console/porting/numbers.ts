import { readNumber, type Numbering } from '../../../client/typed-text.ts';
import type { Range } from './api.ts';

export { readNumber, readSearch } from '../../../client/typed-text.ts';

const JOINT = /[-–—\t]|\.\.|\s(?:al?|to)\s/gi;

function readRange(text: string, profile: Numbering): Range[] | undefined {
  const one = readNumber(text, profile);
  if (one) return [{ from: one, to: one }];
  // A dash may also be inside a number, so each is tried as the joint.
  for (const { index, 0: joint } of text.matchAll(JOINT)) {
    const [from, to] = [text.slice(0, index), text.slice(index + joint.length)].map((end) => readNumber(end, profile));
    if (from && to) return from <= to ? [{ from, to }] : undefined;
  }
  const words = text.split(/\s+/);
  const several = words.length > 1 ? words.map((word) => readRange(word, profile)) : [undefined];
  return several.every((ranges) => ranges !== undefined) ? several.flat() : undefined;
}

/** Numbers and ranges, typed or pasted from a sheet's one or two columns. `unread` has the entries that are neither. */
export function readRanges(text: string, profile: Numbering): { ranges: Range[]; unread: string[] } {
  const entries = text.split(/[\n,;]/).flatMap((entry) => entry.trim() || []);
  const read = entries.map((entry) => readRange(entry, profile));
  return { ranges: read.flatMap((ranges) => ranges ?? []), unread: entries.filter((_, index) => !read[index]) };
}

export const writeRange = ({ from, to }: Range, joint = '-'): string => (from === to ? from : from + joint + to);

/** A queued request has not been checked, so a range may run backwards. It then holds no number. */
export const countOf = (ranges: readonly Range[]): number =>
  ranges.reduce((sum, { from, to }) => sum + Math.max(0, Number(to) - Number(from) + 1), 0);

/** How many numbers are in both lists, neither of which repeats any. */
export const countShared = (ranges: readonly Range[], others: readonly Range[]): number =>
  ranges.reduce((sum, one) => {
    const met = others.filter(({ from, to }) => from <= one.to && to >= one.from);
    return (
      sum +
      countOf(met.map(({ from, to }) => ({ from: from > one.from ? from : one.from, to: to < one.to ? to : one.to })))
    );
  }, 0);

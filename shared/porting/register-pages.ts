// A page is one row of the versioned register: the values of the keys that share their first three digits, as text.
// A shorter key is a page by itself, so pages in order give keys in order.

import { compareNumbers, offset } from './number-ranges.ts';

const PAGE_DIGITS = 3;
const LINES_A_JOIN = 50_000;

/** One value for consecutive keys of one length. */
export interface Run {
  readonly first: string;
  readonly count: number;
  /** Up to 300 characters of ASCII on one line, so that a full page fits in a row. Empty stands for no value. */
  readonly value: string;
}

export const pageOf = (key: string): string => key.slice(0, PAGE_DIGITS);

export const lastOf = ({ first, count }: Run): string => (count === 1 ? first : offset(first, count - 1));

/** Whether `next` goes on where a run ends, with the same value. */
export const continues = (run: Run, next: Run): boolean =>
  run.value === next.value &&
  run.first.length === next.first.length &&
  Number(run.first) + run.count === Number(next.first);

export const textOf = ({ first, count, value }: Run): string => `${first},${count},${value}\n`;

export function runsIn(text: string): Run[] {
  const runs: Run[] = [];
  for (let start = 0, end; start < text.length; start = end + 1) {
    const afterKey = text.indexOf(',', start);
    const afterCount = text.indexOf(',', afterKey + 1);
    end = text.indexOf('\n', afterCount);
    const count = Number(text.slice(afterKey + 1, afterCount));
    runs.push({ first: text.slice(start, afterKey), count, value: text.slice(afterCount + 1, end) });
  }
  return runs;
}

export function eachKey(runs: readonly Run[], visit: (key: string, value: string) => void): void {
  for (const { first, count, value } of runs)
    for (let step = 0; step < count; step++) visit(step === 0 ? first : offset(first, step), value);
}

/** Where runs overlap, the later stands. @param values what the runs are laid over, which is changed */
export function valuesIn(text: string, values = new Map<string, string>()): Map<string, string> {
  eachKey(runsIn(text), (key, value) => (value === '' ? values.delete(key) : values.set(key, value)));
  return values;
}

/** Undefined if no run has the key. */
export function valueIn(text: string, key: string): string | undefined {
  // Runs are in order of length and then of key, so the search can halve the text and parse only what it lands on.
  for (let low = 0, high = text.length; low < high;) {
    const start = text.lastIndexOf('\n', ((low + high) >> 1) - 1) + 1;
    const end = text.indexOf('\n', start) + 1;
    const [{ first, count, value }] = runsIn(text.slice(start, end)) as [Run];
    const steps = first.length === key.length ? Number(key) - Number(first) : (key.length - first.length) * Infinity;
    if (steps < 0) high = start;
    else if (steps >= count) low = end;
    else return value;
  }
  return undefined;
}

/** As few runs as can be, by length and then by key. */
export function pageText(values: ReadonlyMap<string, string>): string {
  const lines: string[] = [];
  let open: { first: string; count: number; value: string } | undefined;
  for (const first of [...values.keys()].sort(compareNumbers)) {
    const run = { first, count: 1, value: values.get(first)! };
    if (open && continues(open, run)) open.count++;
    else {
      if (open) lines.push(textOf(open));
      open = run;
    }
  }
  if (open) lines.push(textOf(open));
  return lines.join('');
}

/** The values of `next` that `base` lacks, or has otherwise. */
export const differences = (
  base: ReadonlyMap<string, string>,
  next: ReadonlyMap<string, string>,
): Map<string, string> => new Map([...next].filter(([key, value]) => base.get(key) !== value));

/** Runs on their way into one partition, by page. Where they overlap, the later stands. */
export function draftOf(runs: Iterable<Run>): Map<string, string> {
  const [pages, waiting] = [new Map<string, string>(), new Map<string, string[]>()];
  // Unlike `+`, joining leaves one string and not a tree of pieces. It copies the page, so it is done seldom.
  function join(): void {
    for (const [page, lines] of waiting) pages.set(page, [pages.get(page) ?? '', ...lines].join(''));
    waiting.clear();
  }
  let lines = 0;
  for (const run of runs) {
    const perPage = 10 ** Math.max(0, run.first.length - PAGE_DIGITS);
    for (let done = 0, count; done < run.count; done += count) {
      const first = done === 0 ? run.first : offset(run.first, done);
      count = Math.min(run.count - done, perPage - (Number(first) % perPage));
      const line = textOf({ first, count, value: run.value });
      if (!waiting.get(pageOf(first))?.push(line)) waiting.set(pageOf(first), [line]);
      if (++lines % LINES_A_JOIN === 0) join();
    }
  }
  join();
  return pages;
}

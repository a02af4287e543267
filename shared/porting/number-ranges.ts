import { compareText } from '../platform/compare-text.ts';
import { firstWhere } from '../platform/first-where.ts';

/** Telephone numbers from one to another, inclusive. Both ends have the same length, of 15 digits at most. */
export interface NumberRange {
  readonly from: string;
  readonly to: string;
}

export const single = (number: string): NumberRange => ({ from: number, to: number });

/** Shorter numbers come first, because `099` and `0099` are different numbers. */
export const compareNumbers = (a: string, b: string): number => a.length - b.length || compareText(a, b);

export const offset = (number: string, by: number): string => String(Number(number) + by).padStart(number.length, '0');

export const isReversed = ({ from, to }: NumberRange): boolean => from.length !== to.length || from > to;

export const countOf = (ranges: readonly NumberRange[]): number =>
  ranges.reduce((count, { from, to }) => count + Number(to) - Number(from) + 1, 0);

export const sorted = <R extends NumberRange>(ranges: readonly R[]): R[] =>
  ranges.toSorted((a, b) => compareNumbers(a.from, b.from));

export function* numbersIn(ranges: readonly NumberRange[]): Generator<string> {
  for (const range of ranges) {
    const count = countOf([range]);
    for (let index = 0; index < count; index++) yield offset(range.from, index);
  }
}

/** Whether `next` starts right after `range` ends. */
export const adjoins = (range: NumberRange, next: NumberRange): boolean =>
  range.to.length === next.from.length && Number(range.to) + 1 === Number(next.from);

export const overlap = (a: NumberRange, b: NumberRange): boolean =>
  compareNumbers(a.from, b.to) <= 0 && compareNumbers(b.from, a.to) <= 0;

/** The same numbers in the fewest ranges, in order. */
export function normalised(ranges: readonly NumberRange[]): NumberRange[] {
  const merged: NumberRange[] = [];
  for (const { from, to } of sorted(ranges)) {
    const last = merged.at(-1);
    if (!last || (compareNumbers(from, last.to) > 0 && !adjoins(last, { from, to }))) merged.push({ from, to });
    else if (to > last.to) merged[merged.length - 1] = { from: last.from, to };
  }
  return merged;
}

/** The numbers that are in more than one of the ranges. */
export function overlapsIn(ranges: readonly NumberRange[]): NumberRange[] {
  const overlaps: NumberRange[] = [];
  let reach: string | undefined;
  for (const { from, to } of sorted(ranges)) {
    if (reach !== undefined && compareNumbers(from, reach) <= 0) overlaps.push({ from, to: to < reach ? to : reach });
    if (reach === undefined || compareNumbers(to, reach) > 0) reach = to;
  }
  return normalised(overlaps);
}

/** The numbers of `ranges` that are not in `taken`. */
export function without(ranges: readonly NumberRange[], taken: readonly NumberRange[]): NumberRange[] {
  const holes = normalised(taken);
  const left: NumberRange[] = [];
  for (const range of normalised(ranges)) {
    let from: string | undefined = range.from;
    for (let index = firstReaching(holes, from); from !== undefined; index++) {
      const hole = holes[index];
      if (!hole || compareNumbers(hole.from, range.to) > 0) {
        left.push({ from, to: range.to });
        break;
      }
      if (hole.from > from) left.push({ from, to: offset(hole.from, -1) });
      from = hole.to < range.to ? offset(hole.to, 1) : undefined;
    }
  }
  return left;
}

/** The numbers that are in both. */
export const within = (ranges: readonly NumberRange[], others: readonly NumberRange[]): NumberRange[] =>
  without(ranges, without(ranges, others));

export const sameNumbers = (a: readonly NumberRange[], b: readonly NumberRange[]): boolean =>
  without(a, b).length === 0 && without(b, a).length === 0;

/** The index of the first range that ends at or after the number. The ranges are in order and do not overlap. */
export const firstReaching = (ranges: readonly NumberRange[], number: string): number =>
  firstWhere(ranges.length, (index) => compareNumbers(ranges[index]!.to, number) >= 0);

/** The range that holds a number. The ranges are in order and do not overlap. */
export function rangeHolding<R extends NumberRange>(ranges: readonly R[], number: string): R | undefined {
  const range = ranges[firstReaching(ranges, number)];
  return range && compareNumbers(range.from, number) <= 0 ? range : undefined;
}

import { firstWhere } from '../platform/first-where.ts';
import { scanPages } from '../platform/store/scan.ts';
import type { Row, Store } from '../platform/store/store.ts';
import { compareNumbers, normalised, offset, rangeHolding, type NumberRange } from './number-ranges.ts';

/** Numbers that differ only in this many last digits are a block. Its rows share a partition, and one query reads them. */
export const TAIL = 4;

export const blockOf = (number: string): string => number.slice(0, -TAIL);
export const tailOf = (number: string): string => number.slice(-TAIL);

/** The ranges cut at the ends of blocks, by block and in order. */
export function byBlock(ranges: readonly NumberRange[]): Map<string, NumberRange[]> {
  const blocks = new Map<string, NumberRange[]>();
  const add = (piece: NumberRange): unknown =>
    blocks.get(blockOf(piece.from))?.push(piece) ?? blocks.set(blockOf(piece.from), [piece]);
  for (const range of normalised(ranges)) {
    let rest = range;
    while (!rest.to.startsWith(blockOf(rest.from))) {
      const end = blockOf(rest.from).padEnd(rest.from.length, '9');
      add({ from: rest.from, to: end });
      rest = { from: offset(end, 1), to: rest.to };
    }
    add(rest);
  }
  return blocks;
}

/** The rows of these numbers, which are of one block, in a partition whose sort keys begin with a number's tail. */
export async function rowsOf<T>(
  store: Store,
  pk: string,
  ranges: readonly NumberRange[],
): Promise<[number: string, row: Row<T>][]> {
  const [first, last] = [ranges[0]!.from, ranges.at(-1)!.to];
  const found: [string, Row<T>][] = [];
  for await (const rows of scanPages<T>(store, { pk, from: tailOf(first), to: `${tailOf(last)}$` })) {
    for (const row of rows) {
      const number = blockOf(first) + row.key.sk.slice(0, TAIL);
      if (rangeHolding(ranges, number)) found.push([number, row]);
    }
  }
  return found;
}

/** For each block that has any of these numbers, which are in order, the range from its first to its last. */
export function spansOf(numbers: readonly string[]): NumberRange[] {
  const spans: NumberRange[] = [];
  for (let first = 0; first < numbers.length;) {
    const last = blockOf(numbers[first]!) + '9'.repeat(TAIL);
    const end = firstWhere(numbers.length, (index) => compareNumbers(numbers[index]!, last) > 0);
    spans.push({ from: numbers[first]!, to: numbers[end - 1]! });
    first = end;
  }
  return spans;
}

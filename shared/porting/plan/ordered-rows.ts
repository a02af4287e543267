import type { FaultList } from '../../platform/tabular/fault-list.ts';
import { pacer } from '../../platform/tabular/pacer.ts';
import { compareNumbers, type NumberRange } from '../number-ranges.ts';

type Lined = NumberRange & { readonly line: number };

/** Puts a plan's rows in order of number, and notes each range that overlaps another. */
export async function orderRows(rows: Lined[], faults: FaultList): Promise<void> {
  await sortInPlace(rows);
  await findOverlaps(rows, faults);
}

/** One sort of a whole plan would hold the event loop too long, so each length and four-digit prefix is sorted by itself. */
async function sortInPlace(rows: Lined[]): Promise<void> {
  const pause = pacer();
  const groups = new Map<number, Lined[]>();
  for (const [index, row] of rows.entries()) {
    const group = row.from.length * 10_000 + Number(row.from.slice(0, 4));
    if (!groups.get(group)?.push(row)) groups.set(group, [row]);
    if (index % 1000 === 0) await pause();
  }
  let next = 0;
  for (const [, group] of [...groups].sort(([a], [b]) => a - b)) {
    for (const row of group.sort((a, b) => Number(a.from) - Number(b.from))) rows[next++] = row;
    await pause();
  }
}

async function findOverlaps(sorted: Lined[], faults: FaultList): Promise<void> {
  const pause = pacer();
  let furthest: Lined | undefined;
  for (const [index, row] of sorted.entries()) {
    if (furthest && compareNumbers(row.from, furthest.to) <= 0) {
      const [earlier, later] = furthest.line < row.line ? [furthest, row] : [row, furthest];
      const cause = `The range ${span(later)} overlaps ${span(earlier)} on line ${earlier.line}. Remove or correct one.`;
      faults.add(later.line, cause);
    }
    if (!furthest || compareNumbers(row.to, furthest.to) > 0) furthest = row;
    if (index % 1000 === 0) await pause();
  }
}

const span = ({ from, to }: NumberRange): string => `${from}-${to}`;

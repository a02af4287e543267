import type { Answer } from '../kit.ts';

export type Report = Answer<'get', '/{country}/report'>;
export type Row = Report['rows'][number];

export const sum = (rows: readonly Row[], figure: (row: Row) => number | Record<string, number>): number =>
  rows
    .map(figure)
    .flatMap((value) => (typeof value === 'number' ? value : Object.values(value)))
    .reduce((total, value) => total + value, 0);

export function groupBy(rows: readonly Row[], key: 'from' | 'carrier'): Map<string, Row[]> {
  const groups = new Map<string, Row[]>();
  for (const row of rows) (groups.get(row[key]) ?? groups.set(row[key], []).get(row[key])!).push(row);
  return groups;
}

export interface Count {
  readonly carrier: string;
  /** What the figure is counted by: a timer, or another carrier. */
  readonly detail: string;
  readonly count: number;
}

/** A figure's totals for each carrier and detail, the greatest first. */
export const countsOf = (rows: readonly Row[], figure: 'wonFrom' | 'lostTo' | 'missedDeadlines'): Count[] =>
  [...groupBy(rows, 'carrier')]
    .flatMap(([carrier, own]) =>
      [...new Set(own.flatMap((row) => Object.keys(row[figure])))].map((detail) => ({
        carrier,
        detail,
        count: sum(own, (row) => row[figure][detail] ?? 0),
      })),
    )
    .sort((one, other) => other.count - one.count);

/** Each pair's ports once, as recipient and donor: a donor's own row adds only what no recipient's row has told. */
export function flowsOf(rows: readonly Row[]): Count[] {
  const carriers = new Set(rows.map(({ carrier }) => carrier));
  const untold = countsOf(rows, 'lostTo')
    .filter(({ detail }) => !carriers.has(detail))
    .map(({ carrier, detail, count }) => ({ carrier: detail, detail: carrier, count }));
  return [...countsOf(rows, 'wonFrom'), ...untold].sort((one, other) => other.count - one.count);
}

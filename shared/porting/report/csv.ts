import { BYTE_ORDER_MARK, csvLine, type Cell } from '../../platform/tabular/write-csv.ts';
import type { ReportRow } from './rows.ts';

const HEADER = ['from', 'to', 'carrier', 'name', 'measure', 'detail', 'value'];

/** One figure a line, so that the columns are the same whatever codes the period has. */
export function reportCsv(rows: readonly ReportRow[]): string {
  const lines = rows.flatMap(({ from, to, carrier, name, ...measures }) =>
    Object.entries(measures).flatMap(([measure, value]) =>
      Object.entries<Cell>(typeof value === 'number' ? { ports: value } : value).map((figure): Cell[] => [
        from,
        to,
        carrier,
        name,
        measure,
        ...figure,
      ]),
    ),
  );
  return BYTE_ORDER_MARK + [HEADER, ...lines].map(csvLine).join('');
}

import type { Layout } from '../../../platform/tabular/header.ts';
import type { Table } from '../../../platform/tabular/open-table.ts';
import { orderRows } from '../../plan/ordered-rows.ts';
import { codedHolders, namedHolders } from './holders.ts';
import { readAbdKind, readPublicKind } from './number-kind.ts';
import type { PlanRow, RangeLayout } from './plan-file.ts';
import { readAbdBounds, readSplitBounds, readWholeBounds } from './range-bounds.ts';

const READERS = {
  abd: { bounds: readAbdBounds, kind: readAbdKind, holders: codedHolders },
  'public-2019': { bounds: readSplitBounds, kind: readPublicKind, holders: namedHolders },
  'public-2025': { bounds: readWholeBounds, kind: readPublicKind, holders: namedHolders },
};

export async function readRanges(table: Table<Layout>, layout: RangeLayout): Promise<PlanRow[]> {
  const { bounds, kind, holders } = READERS[layout];
  const holder = holders();
  return table.readRows((row): PlanRow => {
    const { from, to } = bounds(row);
    return { line: row.line, from, to, kind: kind(row), holder: holder(row) };
  }, orderRows);
}

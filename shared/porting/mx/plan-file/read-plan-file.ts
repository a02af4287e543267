import { openTable } from '../../../platform/tabular/open-table.ts';
import { MAX_PLAN_BYTES, MAX_PLAN_ROWS } from '../../plan/plan-import.ts';
import { LAYOUTS } from './layouts.ts';
import type { PlanFile } from './plan-file.ts';
import { readOperator } from './read-operator.ts';
import { readRanges } from './read-ranges.ts';
import { readSpecificNumbers } from './read-specific-numbers.ts';

export type { Holder, NumberKind, OperatorRow, PlanFile, PlanRow, SpecificNumberRow } from './plan-file.ts';

/**
 * Reads any of the regulator's numbering files and tells them apart by their header.
 * A file is read whole or not at all: any fault throws a TableError.
 */
export async function readPlanFile(
  bytes: Uint8Array,
  onProgress?: (fraction: number) => void | Promise<void>,
): Promise<PlanFile> {
  const table = await openTable(bytes, {
    layouts: LAYOUTS,
    maxBytes: MAX_PLAN_BYTES,
    maxRows: MAX_PLAN_ROWS,
    onProgress,
  });
  const { id } = table.layout;
  if (id === 'operators') return { content: id, rows: await table.readRows(readOperator) };
  if (id === 'specific-numbers') return { content: id, rows: await readSpecificNumbers(table) };
  return { content: 'ranges', layout: id, rows: await readRanges(table, id) };
}

import { shorten } from '../../platform/http/problem.ts';
import type { FaultList } from '../../platform/tabular/fault-list.ts';
import { openTable } from '../../platform/tabular/open-table.ts';
import { fileError, quoted } from '../../platform/tabular/table-error.ts';
import { MAX_VALUES, valueName } from '../documents/placeholders.ts';
import { ALIAS_FIELDS } from '../subscribers/rows.ts';
import { layoutsFor, MAX_FILE_BYTES, MAX_ROWS, VALUES } from './layout.ts';
import { byColumn, readRow, type SubscriberRow } from './read-row.ts';
import { Sightings } from './sightings.ts';

export interface FileSummary {
  readonly subscribers: number;
  /** Rows that say just what an earlier one does. */
  readonly repeated: number;
  readonly columns: readonly string[];
  readonly ignoredColumns: readonly string[];
  /** Values that are kept, though no template draws on them yet. */
  readonly unusedValues: readonly string[];
}

export interface ReadOptions {
  readonly international?: boolean;
  /** Those that the tenant's templates draw on. */
  readonly valueNames?: readonly string[];
  readonly onProgress?: (fraction: number) => Promise<void>;
}

/**
 * Gives `take` one row for each subscriber, a few at a time, until it meets a fault. It reads on to the end all the same,
 * and then throws a `TableError`.
 */
export async function readSubscribers(
  bytes: Uint8Array,
  take: (rows: SubscriberRow[]) => Promise<void>,
  { international = false, valueNames = [], onProgress }: ReadOptions = {},
): Promise<FileSummary> {
  const layouts = layoutsFor(valueNames);
  const table = await openTable(bytes, { layouts, maxBytes: MAX_FILE_BYTES, maxRows: MAX_ROWS, onProgress });
  const reading = { columns: table.columns, international };
  const names = table.columns
    .filter((column) => column.startsWith(VALUES))
    .map((column) => column.slice(VALUES.length));
  demandValueNames(names);
  const sightings = new Sightings();
  let [subscribers, repeated] = [0, 0];
  await table.streamRows(
    (row) => readRow(row, reading),
    async (rows, faults) => {
      const fresh = rows.filter((row) => isFirst(row, sightings, faults));
      subscribers += fresh.length;
      repeated += rows.length - fresh.length;
      if (faults.isEmpty) await take(fresh);
    },
  );
  return {
    subscribers,
    repeated,
    columns: table.columns,
    // A row that has run into the header would make a heading of a key.
    ignoredColumns: table.ignored.map((heading) => shorten(heading.replace(/[\da-f]{16,}/gi, '…'))),
    unusedValues: names.filter((name) => !valueNames.includes(name)),
  };
}

function demandValueNames(names: readonly string[]): void {
  if (names.length > MAX_VALUES)
    throw fileError(`The file has ${names.length} columns of values, and a subscriber may have ${MAX_VALUES}.`);
  for (const name of names) {
    const cause = valueName.safeParse(name).error?.issues[0]?.message;
    if (cause) throw fileError(`In the heading ${quoted(VALUES + name)}, the value's name ${cause}.`);
  }
}

/** False for a subscriber that an earlier row has. Two rows may not differ about one, or give two the same name. */
function isFirst({ line, id, ...content }: SubscriberRow, sightings: Sightings, faults: FaultList): boolean {
  const earlier = sightings.see(`id ${id}`, line, JSON.stringify(content));
  if (earlier) {
    if (!earlier.hasSameContent)
      faults.add(line, `Line ${earlier.line} says otherwise of this subscriber. Remove one.`);
    return false;
  }
  for (const field of ALIAS_FIELDS) {
    const name = content.change[field]?.toLowerCase();
    const holder = name && sightings.see(`${field} ${name}`, line);
    if (holder) faults.add(line, `${byColumn(field)} is also on line ${holder.line}, for another subscriber.`);
  }
  return true;
}

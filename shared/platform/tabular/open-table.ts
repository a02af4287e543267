import { FaultList } from './fault-list.ts';
import { findHeader, repeatsHeader, type Header, type Layout } from './header.ts';
import { pacer } from './pacer.ts';
import { parseLines, type TextRecord } from './records.ts';
import { shapeFault, UNPAIRED_QUOTE } from './row-shape.ts';
import { Row, RowFault } from './row.ts';
import { fileError } from './table-error.ts';
import { MAX_ROW_LENGTH, textLines, type TextLine } from './text-lines.ts';
import { unpack } from './unpack.ts';

export interface TableOptions<L extends Layout> {
  layouts: readonly L[];
  /** Of the file, and of the table inside it if it is a ZIP. */
  maxBytes: number;
  /** Bounds the time and memory that a file of very short rows can take. */
  maxRows: number;
  /** How to read a file that is not in Unicode, if not as Windows-1252. */
  codePage?: string;
  /** Called at most once for each hundredth of the file, and awaited. */
  onProgress?: (fraction: number) => void | Promise<void>;
}

export interface Table<L extends Layout> {
  layout: L;
  /** The layout's columns that the file has. */
  columns: string[];
  /** The file's other headings. */
  ignored: string[];
  /**
   * Converts each row with `read`, which throws a RowFault to refuse one. `check` may then add faults that involve
   * several rows. Throws a TableError if there was any fault, or no row.
   */
  readRows<T>(read: (row: Row) => T, check?: (rows: T[], faults: FaultList) => void | Promise<void>): Promise<T[]>;
  /** As `readRows`, for more rows than memory holds: `take` gets them a few at a time, also after a fault. */
  streamRows<T>(read: (row: Row) => T, take: (rows: T[], faults: FaultList) => Promise<void>): Promise<void>;
}

const HEADER_SEARCH_LINES = 50;

/** Opens a CSV file, alone or in a ZIP, however it was saved, and tells which of the layouts it has. */
export async function openTable<L extends Layout>(bytes: Uint8Array, options: TableOptions<L>): Promise<Table<L>> {
  const content = await unpack(bytes, options.maxBytes);
  const header = findHeader(await firstLines(content, options.codePage), options.layouts);
  const { layout, columns, headings } = header;
  return {
    layout,
    columns: [...new Set(columns.filter((column) => column !== undefined))],
    ignored: headings.filter((heading, at) => heading !== '' && columns[at] === undefined),
    async readRows<T>(read: (row: Row) => T, check?: (rows: T[], faults: FaultList) => void | Promise<void>) {
      const rows: T[] = [];
      const faults = new FaultList();
      for await (const batch of rowBatches(content, header, options, read, faults)) rows.push(...batch);
      await check?.(rows, faults);
      demandSound(faults, rows.length);
      return rows;
    },
    async streamRows(read, take) {
      let count = 0;
      const faults = new FaultList();
      for await (const batch of rowBatches(content, header, options, read, faults)) {
        count += batch.length;
        await take(batch, faults);
      }
      demandSound(faults, count);
    },
  };
}

function demandSound(faults: FaultList, rows: number): void {
  faults.throwIfAny();
  if (rows === 0) throw fileError('The file has a header but no rows. Send the complete file.');
}

async function* rowBatches<T>(
  content: Uint8Array,
  header: Header,
  options: TableOptions<Layout>,
  read: (row: Row) => T,
  faults: FaultList,
): AsyncGenerator<T[]> {
  let narrowest = Infinity;
  for await (const records of recordBatches(content, header, options, faults)) {
    const rows: T[] = [];
    for (const record of records) {
      if (!record.cells.some(Boolean) || repeatsHeader(record.cells, header)) continue;
      try {
        const misshapen = shapeFault(record, header, narrowest);
        if (misshapen) throw new RowFault(misshapen);
        narrowest = Math.min(narrowest, record.cells.length);
        rows.push(read(new Row(record, header)));
      } catch (error) {
        if (!(error instanceof RowFault)) throw error;
        faults.add(record.line, error.message);
      }
    }
    yield rows;
  }
}

async function firstLines(content: Uint8Array, codePage: string | undefined): Promise<TextLine[]> {
  const pause = pacer();
  const found: TextLine[] = [];
  for (const { lines } of textLines(content, codePage)) {
    if (found.push(...lines) >= HEADER_SEARCH_LINES) break;
    await pause();
  }
  return found.slice(0, HEADER_SEARCH_LINES);
}

async function* recordBatches(
  content: Uint8Array,
  header: Header,
  { maxRows, codePage, onProgress }: TableOptions<Layout>,
  faults: FaultList,
): AsyncGenerator<TextRecord[]> {
  const pause = pacer();
  let pending: TextLine[] = [];
  let count = 0;
  let percent = 0;
  for (const { lines, fraction } of textLines(content, codePage)) {
    const fresh = lines.filter(({ line }) => line > header.line);
    if (fresh.length > 0) {
      const { records, unparsed } = parseLines([...pending, ...fresh], header.delimiter);
      count += records.length;
      if (count > maxRows) throw fileError(`The file has over ${maxRows} rows. Check that it is the right file.`);
      yield records;
      pending = unparsed;
      if (pending.reduce((length, { text }) => length + text.length, 0) > MAX_ROW_LENGTH) break;
    }
    if (Math.floor(fraction * 100) > percent) {
      percent = Math.floor(fraction * 100);
      await onProgress?.(fraction);
    }
    await pause();
  }
  // After a stray quote there is no telling where cells begin, so the rest of the file is not judged.
  if (pending[0]) faults.add(pending[0].line, UNPAIRED_QUOTE);
}

import { foldName } from './fold-name.ts';
import { parseLines } from './records.ts';
import { repairText } from './repair-text.ts';
import { fileError, quoted, TableError } from './table-error.ts';
import type { TextLine } from './text-lines.ts';

export interface Layout {
  /** What messages call it. */
  title: string;
  /** Every column, in the published order. */
  columns: readonly string[];
  /** The columns that a file may leave out. */
  optional?: readonly string[];
  /** Other names, each with the column that it stands for. */
  aliases?: Readonly<Record<string, string>>;
  /** The column for a heading that follows a pattern, and so cannot be listed. */
  columnOf?: (heading: string) => string | undefined;
  /** The file holds secrets. A slip can put one under any heading, so no fault quotes a cell. */
  confidential?: boolean;
}

export interface Header<L extends Layout = Layout> {
  layout: L;
  line: number;
  delimiter: string;
  /** The layout's column at each position; undefined for a column of the user's own. */
  columns: (string | undefined)[];
  /** As the file has them. */
  headings: string[];
}

const DELIMITERS = [',', ';', '\t', '|'];
const MAX_HEADER_LENGTH = 4096;
const MAX_COLUMNS = 200;

const keyOf = (name: string): string => foldName(repairText(name) ?? name).replace(/[^\p{L}\p{N}]/gu, '');

/** Finds the header among a file's first lines: the first that has all the required columns of a layout. */
export function findHeader<L extends Layout>(lines: TextLine[], layouts: readonly L[]): Header<L> {
  const [first] = lines;
  if (!first) throw fileError('The file is empty. Send a file with a header and at least one row.');
  const declared = /^"?sep=(.)/i.exec(first.text)?.[1];
  const delimiters = declared && !/["\w]/.test(declared) ? [declared, ...DELIMITERS] : DELIMITERS;

  let nearest: Header<L> | undefined;
  for (const line of lines.filter(({ text }) => text.length <= MAX_HEADER_LENGTH)) {
    const [best] = delimiters.flatMap((delimiter) => readings(line, delimiter, layouts)).sort(bestFirst);
    if (!best) continue;
    if (missing(best).length === 0) return best;
    if (!nearest || bestFirst(best, nearest) < 0) nearest = best;
  }
  throw nearest && known(nearest) > missing(nearest).length ? incomplete(nearest) : unknown(first, layouts);
}

export function repeatsHeader(cells: string[], { layout, columns }: Header): boolean {
  // Comparing one cell cheaply first keeps the folding of names off the path of ordinary rows.
  if (/^\d/.test(cells[columns.findIndex(Boolean)] ?? '0')) return false;
  return columns.every((column, at) => column === undefined || column === columnNamed(cells[at] ?? '', layout));
}

function readings<L extends Layout>(line: TextLine, delimiter: string, layouts: readonly L[]): Header<L>[] {
  const cells = parseLines([line], delimiter).records[0]?.cells ?? [];
  const names = cells.slice(0, cells.findLastIndex(Boolean) + 1);
  if (names.length > MAX_COLUMNS) return [];
  return layouts.map((layout) => {
    const columns = names.map((name) => columnNamed(name, layout));
    return { layout, line: line.line, delimiter, columns, headings: names };
  });
}

const columnsByKey = new WeakMap<Layout, Map<string, string>>();

function columnNamed(name: string, layout: Layout): string | undefined {
  let columns = columnsByKey.get(layout);
  if (!columns) {
    columns = new Map(layout.columns.map((column) => [keyOf(column), column]));
    for (const [alias, column] of Object.entries(layout.aliases ?? {})) columns.set(keyOf(alias), column);
    columnsByKey.set(layout, columns);
  }
  return layout.columnOf?.(name) ?? columns.get(keyOf(name));
}

const known = ({ columns }: Header): number => new Set(columns.filter(Boolean)).size;

const missing = ({ layout, columns }: Header): string[] =>
  layout.columns.filter((column) => !columns.includes(column) && !layout.optional?.includes(column));

const bestFirst = (a: Header, b: Header): number => known(b) - known(a) || missing(a).length - missing(b).length;

const describe = ({ title, columns }: Layout): string => `${title} (${columns.join(', ')})`;

function incomplete(header: Header): TableError {
  const cause = `The header lacks ${missing(header).join(', ')}. Use the columns of ${describe(header.layout)}.`;
  return new TableError([{ line: header.line, cause }]);
}

function unknown(first: TextLine, layouts: readonly Layout[]): TableError {
  const start = layouts.some(({ confidential }) => confidential) ? '' : `; the file starts with ${quoted(first.text)}`;
  const described = new Set(layouts.map(describe));
  return fileError(`No known header was found${start}. Use the header of one of these: ${[...described].join('; ')}.`);
}

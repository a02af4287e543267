// Controls could redraw a terminal, and marks of direction could reorder a line.
const UNSAFE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** A user's text, as one line that a terminal only shows. */
export const harmless = (text: string): string => text.replace(/\r?\n|\t/g, ' ').replace(UNSAFE, escaped);

/** The same value to a parser, and as harmless to a terminal. */
export const jsonText = (value: unknown): string =>
  JSON.stringify(value, null, 2).replace(UNSAFE, (character) => (character === '\n' ? character : escaped(character)));

export type Cell = string | number | boolean | undefined;

const textOf = (cell: Cell): string =>
  typeof cell === 'boolean' ? (cell ? 'yes' : 'no') : cell === undefined || cell === '' ? '-' : harmless(String(cell));

const widthOf = (text: string): number => [...text.replace(/\p{M}/gu, '')].length;

function aligned(rows: readonly (readonly string[])[]): string {
  const widths = rows.reduce<number[]>(
    (most, row) => row.map((text, at) => Math.max(most[at] ?? 0, widthOf(text))),
    [],
  );
  const padded = (text: string, at: number): string => text + ' '.repeat(widths[at]! - widthOf(text));
  return rows.map((row) => row.map(padded).join('  ').trimEnd()).join('\n');
}

/** @param none what to say in place of a table with no rows */
export function table<T>(
  rows: readonly T[],
  columns: Readonly<Record<string, (row: T) => Cell>>,
  none = 'None.',
): string {
  if (rows.length === 0) return none;
  const cells = rows.map((row) => Object.values(columns).map((cellOf) => textOf(cellOf(row))));
  return aligned([Object.keys(columns).map((name) => name.toUpperCase()), ...cells]);
}

/** A line for each fact that is known. */
export const facts = (known: Readonly<Record<string, Cell>>): string =>
  aligned(Object.entries(known).flatMap(([name, cell]) => (cell === undefined ? [] : [[name, textOf(cell)]])));

export const paragraphs = (...texts: readonly (string | undefined | false)[]): string =>
  texts.filter(Boolean).join('\n\n');

/** Such as `in 2h 5m`, or `3d 4h ago`. */
export function relative(instant: string, now: string): string {
  const ms = Date.parse(instant) - Date.parse(now);
  const minutes = Math.floor(Math.abs(ms) / 60_000);
  const [days, hours] = [Math.floor(minutes / 1440), Math.floor(minutes / 60) % 24];
  const span = days ? `${days}d ${hours}h` : hours ? `${hours}h ${minutes % 60}m` : `${minutes}m`;
  return ms < 0 ? `${span} ago` : `in ${span}`;
}

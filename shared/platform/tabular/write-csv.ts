export type Cell = string | number | null | undefined;

/** Without it Excel reads a file in the machine's own code page. */
export const BYTE_ORDER_MARK = '\uFEFF';

function cellOf(value: Cell): string {
  if (typeof value !== 'string') return String(value ?? '');
  // Text comes from outside, and a spreadsheet would run these as formulas.
  const text = /^(\s*[=+\-@]|[\t\r])/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const csvLine = (cells: readonly Cell[]): string => `${cells.map(cellOf).join(',')}\r\n`;

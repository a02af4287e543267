import type { Header } from './header.ts';
import type { TextRecord } from './records.ts';
import { quoted } from './table-error.ts';

export const UNPAIRED_QUOTE =
  'A quote (") on this row is not closed where its cell ends. Close it, and double any quote inside a value. ' +
  'If the file ends here, it was cut short: download it again.';

/**
 * Says what is wrong with a row whose cells cannot be trusted to sit under their headings. A short row is normal, since
 * spreadsheets drop empty cells at the end, unless the file stops inside it and no earlier row was as short.
 */
export function shapeFault({ cells, ended }: TextRecord, header: Header, narrowestRow: number): string | undefined {
  const width = header.columns.length;
  const holdsRow = (cell: string): boolean => cell.includes('\n') && cell.split(header.delimiter).length >= width;
  if (width > 1 && cells.some(holdsRow)) return UNPAIRED_QUOTE;

  const surplus = cells.slice(width).find(Boolean);
  if (surplus !== undefined) {
    return (
      `${header.layout.confidential ? 'A cell' : quoted(surplus)} is beyond the header's ${width} columns. ` +
      `Put quotes around any value that contains the separator, or give the extra column a name.`
    );
  }
  if (!ended && cells.length < Math.min(width, narrowestRow)) {
    return (
      `The last row stops after ${cells.length} of ${width} columns, so the file seems cut short. ` +
      'Download it again, or end the row with a line break if it is complete.'
    );
  }
  return undefined;
}

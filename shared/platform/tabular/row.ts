import type { Header } from './header.ts';
import type { TextRecord } from './records.ts';
import { quoted } from './table-error.ts';

/** Thrown by the reader of a row to refuse it. The table adds the line and goes on to the next row. */
export class RowFault extends Error {}

export class Row {
  readonly line: number;
  /** False for a last row with no line break after it, whose last cell may have been cut. */
  readonly ended: boolean;
  readonly #cells: string[];
  readonly #columns: Header['columns'];
  readonly #confidential?: boolean;

  constructor({ line, cells, ended }: TextRecord, { columns, layout }: Header) {
    this.line = line;
    this.ended = ended;
    this.#cells = cells;
    this.#columns = columns;
    this.#confidential = layout.confidential;
  }

  /** The cell's text; empty if the file has no such column or the row stops before it. */
  text(column: string): string {
    const first = this.#columns.indexOf(column);
    const text = this.#cells[first] ?? '';
    for (let at = first; (at = this.#columns.indexOf(column, at + 1)) >= 0;) {
      const other = this.#cells[at] ?? '';
      if (other === text) continue;
      const values = this.#confidential ? 'different values' : `${quoted(text)} and ${quoted(other)}`;
      throw new RowFault(`Two columns are named ${column}, with ${values}. Remove one.`);
    }
    return text;
  }

  /** A fault that names the column and, unless the file is confidential, its value, followed by `problem`. */
  fault(column: string, problem: string): RowFault {
    return new RowFault(`${column} ${this.#confidential ? '' : `${quoted(this.text(column))} `}${problem}`);
  }
}

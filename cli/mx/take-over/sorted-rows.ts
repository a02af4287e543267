import { SortedLines } from '../../../shared/platform/sorted-lines.ts';
import { numberIn } from '../../../shared/porting/mx/takeover/number-row.ts';
import type { PlainRecord } from '../../../shared/porting/mx/takeover/read-record.ts';
import { BATCH_ROWS } from '../../../shared/porting/mx/takeover/rows.ts';
import { stemOf } from '../../../shared/porting/sheets.ts';

/** Rows in order of number, and where each was read: in which of the files, and on which line. */
export interface Batch {
  readonly rows: string[];
  readonly files: number[];
  readonly lines: number[];
}

export interface Destination {
  send(batch: Batch): Promise<void>;
  /** Waits for every batch that has been sent. */
  land(): Promise<void>;
}

/**
 * Passes the rows of some files on in order of number, because the hub stores neighbouring numbers together. From the
 * first row that is out of order, all wait for the end and are sorted. The rows of one number keep the files' order.
 */
export class SortedRows {
  readonly #destination: Destination;
  readonly #next: Batch = { rows: [], files: [], lines: [] };
  #added = 0;
  #waiting = 0;
  #last = '';
  #unsorted?: SortedLines;

  constructor(destination: Destination) {
    this.#destination = destination;
  }

  /** The share of the rows so far that wait to be sorted. */
  get waitingShare(): number {
    return this.#waiting / Math.max(1, this.#added);
  }

  async add(file: number, records: readonly PlainRecord[]): Promise<void> {
    this.#added += records.length;
    const stray = this.#unsorted ? 0 : records.findIndex(({ row }) => this.#last > (this.#last = numberIn(row)));
    for (const { row, line } of stray < 0 ? records : records.slice(0, stray)) this.#push(row, file, line);
    await this.#sendFull();
    if (stray < 0) return;
    const between = ` ${file} `;
    this.#waiting += records.length - stray;
    this.#unsorted ??= new SortedLines();
    await this.#unsorted.add(records.slice(stray).map(({ row, line }) => row + between + line));
  }

  async end(onProgress: () => void): Promise<void> {
    await this.#sendAll();
    for await (const texts of this.#unsorted?.sorted() ?? []) {
      for (const text of texts) {
        const [first, last] = [text.indexOf(' '), text.lastIndexOf(' ')];
        this.#push(text.slice(0, first), Number(text.slice(first + 1, last)), Number(text.slice(last + 1)));
      }
      this.#waiting -= texts.length;
      await this.#sendFull();
      onProgress();
    }
    await this.#sendAll();
  }

  async close(): Promise<void> {
    await this.#unsorted?.close();
  }

  #push(row: string, file: number, line: number): void {
    this.#next.rows.push(row);
    this.#next.files.push(file);
    this.#next.lines.push(line);
  }

  /** A batch ends with a stem if it can, so that no two write to one sheet. */
  async #sendFull(): Promise<void> {
    const [{ rows }, most] = [this.#next, BATCH_ROWS.numbers];
    while (rows.length > most) {
      const stem = stemOf(numberIn(rows[most]!));
      await this.#send(rows.findLastIndex((row, index) => index < most && !row.startsWith(stem)) + 1 || most);
    }
  }

  async #sendAll(): Promise<void> {
    if (this.#next.rows.length > 0) await this.#send(Infinity);
    await this.#destination.land();
  }

  #send(count: number): Promise<void> {
    const { rows, files, lines } = this.#next;
    return this.#destination.send({
      rows: rows.splice(0, count),
      files: files.splice(0, count),
      lines: lines.splice(0, count),
    });
  }
}

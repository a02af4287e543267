import { compareText } from '../../../platform/compare-text.ts';
import { FaultList } from '../../../platform/tabular/fault-list.ts';
import type { Layout } from '../../../platform/tabular/header.ts';
import { openTable } from '../../../platform/tabular/open-table.ts';
import { pacer } from '../../../platform/tabular/pacer.ts';
import { mayBeDecimal, readDigits } from '../../../platform/tabular/read-digits.ts';
import type { Row } from '../../../platform/tabular/row.ts';
import { fileError } from '../../../platform/tabular/table-error.ts';
import { offset } from '../../number-ranges.ts';
import { runsIn, textOf, type Run } from '../../register-pages.ts';
import { KEY_DIGITS, KEYS_IN_SECTION, nationalNumber, NUMBER, sectionOf } from '../numbers.ts';
import { imsName, isRange, MAX_SEND_N, MAX_TTL, MIN_SEND_N, PSTN, RULES, runOf } from '../records.ts';

export const MAX_FILE_BYTES = 200_000_000;
const MAX_ROWS = 3_000_000;
// A row can stand for a million, and each is written.
const MAX_RECORDS = 100_000_000;
const ROWS_A_TEXT = 16;

const LAYOUT: Layout = {
  title: 'UK records',
  columns: ['number', 'last', 'ttl', 'pstn', 'ims', 'send-n'],
  optional: ['last', 'pstn', 'ims', 'send-n'],
  aliases: { first: 'number', from: 'number', to: 'last', 'time to live': 'ttl' },
};

// What databases and scripts write for an empty cell.
const NOTHING = /^(-*|#?N\/A|NULL|NaN|None|\\N)$/i;

function numberIn(row: Row, column: string): string {
  const text = row.text(column);
  const written = NUMBER.test(text) ? text : /^[0+(]/.test(text) && !/\.0+$/.test(text) && nationalNumber(text);
  if (written) return written;
  // A spreadsheet drops the leading 0, or the + of +44.
  const digits = /^[\d ]+$/.test(text) ? text.replaceAll(' ', '') : readDigits(row, column);
  if (digits.startsWith('44') && digits.length <= 10)
    throw row.fault(
      column,
      `could be 0${digits} or +${digits}. Write its leading 0 or +, and save the column as text.`,
    );
  const number = digits.replace(/^(44|0?)/, '0');
  if (!NUMBER.test(number))
    throw row.fault(column, 'is not a UK number or prefix of 6 to 11 digits, such as 01414960223.');
  return number;
}

function wholeIn(row: Row, column: string, least: number, most: number): number {
  if (mayBeDecimal(row.text(column))) throw row.fault(column, 'could be thousands or decimals. Write digits only.');
  const value = Number(readDigits(row, column));
  if (value < least || value > most) throw row.fault(column, `must be from ${least} to ${most}.`);
  return value;
}

function readRow(row: Row): { section: string; line: number; run: Run } {
  const has = (column: string): boolean => !NOTHING.test(row.text(column));
  const number = numberIn(row, 'number');
  const last = has('last') ? numberIn(row, 'last') : number;
  if (!isRange(number, last)) throw row.fault('last', `${RULES.last}.`);
  const pstn = has('pstn') ? readDigits(row, 'pstn') : undefined;
  if (pstn && !PSTN.test(pstn)) throw row.fault('pstn', `${RULES.pstn}.`);
  const ims = has('ims') ? imsName(row.text('ims')) : undefined;
  if (has('ims') && !ims) throw row.fault('ims', `${RULES.ims}.`);
  const sendN = has('send-n') ? wholeIn(row, 'send-n', MIN_SEND_N, MAX_SEND_N) : undefined;
  if (sendN && (pstn ?? ims)) throw row.fault('send-n', `${RULES.sendN}.`);
  const ttl = wholeIn(row, 'ttl', 0, MAX_TTL);
  return { section: sectionOf(number), line: row.line, run: runOf(number, last, { ttl, pstn, ims, sendN }) };
}

/** One Section's rows in the file's order. They are kept as text, since a million objects would fill the heap. */
class SectionRows {
  readonly lines: number[] = [];
  readonly #texts: string[] = [];
  readonly #waiting: string[] = [];

  add(line: number, run: Run): void {
    this.lines.push(line);
    if (this.#waiting.push(textOf(run)) === ROWS_A_TEXT) this.#texts.push(this.#waiting.splice(0).join(''));
  }

  *runs(): Generator<Run> {
    for (const text of [...this.#texts, ...this.#waiting]) yield* runsIn(text);
  }
}

// Keys of each length have a stretch of their own.
const STARTS = Array.from({ length: KEY_DIGITS + 1 }, (_, length) => Math.floor(10 ** length / 9));

async function demandAgreement(sections: ReadonlyMap<string, SectionRows>): Promise<void> {
  const faults = new FaultList();
  // For each key, the last row that had it, counted through all Sections so that nothing needs clearing.
  const holders = new Uint32Array(KEYS_IN_SECTION + 1);
  const pause = pacer();
  let counted = 1;
  for (const [section, rows] of sections) {
    const [values, first] = [[] as string[], counted];
    for (const { first: key, count, value } of rows.runs()) {
      const start = STARTS[key.length]! + Number(key);
      const step = holders
        .subarray(start, start + count)
        .findIndex((row) => row >= first && values[row - first] !== value);
      if (step >= 0)
        faults.add(
          rows.lines[values.length]!,
          `Line ${rows.lines[holders[start + step]! - first]} says otherwise of ${section}${offset(key, step)}. ` +
            'Remove one, or import with --keep-last.',
        );
      holders.fill(counted++, start, start + count);
      if (values.push(value) % 10_000 === 0) await pause();
    }
  }
  faults.throwIfAny();
}

export interface RecordFile {
  /** In order. */
  readonly sections: ReadonlyMap<string, SectionRows>;
  readonly rows: number;
  /** The file's headings that are no column of ours. */
  readonly ignored: readonly string[];
}

/**
 * Throws a `TableError`.
 * @param keepLast lets the later row stand, where two differ about a number
 */
export async function readRecords(
  bytes: Uint8Array,
  keepLast: boolean,
  onProgress?: (fraction: number) => Promise<void>,
): Promise<RecordFile> {
  const table = await openTable(bytes, { layouts: [LAYOUT], maxBytes: MAX_FILE_BYTES, maxRows: MAX_ROWS, onProgress });
  // A misspelt heading would otherwise clear every number in the file.
  if (!table.columns.some((column) => ['pstn', 'ims', 'send-n'].includes(column)))
    throw fileError('The header has none of pstn, ims and send-n. To write empty records, leave such a column empty.');
  const sections = new Map<string, SectionRows>();
  let [count, records] = [0, 0];
  await table.streamRows(readRow, async (rows) => {
    for (const { section, line, run } of rows) {
      if (!sections.has(section)) sections.set(section, new SectionRows());
      sections.get(section)!.add(line, run);
      records += run.count;
    }
    if (records > MAX_RECORDS) throw fileError(`The file's ranges have over ${MAX_RECORDS} numbers. Split the file.`);
    count += rows.length;
  });
  if (!keepLast) await demandAgreement(sections);
  return {
    sections: new Map([...sections].sort(([a], [b]) => compareText(a, b))),
    rows: count,
    ignored: table.ignored,
  };
}

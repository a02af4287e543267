import { quoted } from '../../../platform/tabular/table-error.ts';
import { countOf, numbersIn } from '../../number-ranges.ts';
import { RECORDED_PORT_ID } from '../daily/layouts.ts';
import { MAX_NUMBERS, PORT_TYPES } from '../wire/fields.ts';
import { isTimestamp, timestampOf } from '../wire/timestamp.ts';

/** A number or a range, as a file has it. */
export interface RawNumbers {
  readonly line: number;
  from?: string;
  to?: string;
  mpp?: string;
}

/** A record as a file has it. Its fields go by their names in lower case. */
export interface RawRecord {
  readonly line: number;
  readonly fields: ReadonlyMap<string, string>;
  readonly numbers: readonly RawNumbers[];
}

/** One number of a file, as the row that the hub takes. */
export interface PlainRecord {
  readonly line: number;
  readonly row: string;
}

export type Reading = PlainRecord | { readonly line: number; readonly number?: string; readonly cause: string };

class Unreadable extends Error {}

const TYPES = new Set<unknown>(Object.values(PORT_TYPES));

/** The word for a port is not known, so any will do but one that plainly means another move. */
export const isOtherAction = (action: string): boolean => /^\s*(del|elim|rev)/i.test(action);

const fault = (name: string, text: string, problem: string): Unreadable =>
  new Unreadable(`${name} ${quoted(text)} ${problem}.`);

function codeIn({ fields }: RawRecord, name: string): string | undefined {
  const text = fields.get(name) ?? '';
  if (/^\d{1,3}$/.test(text)) return text.padStart(3, '0');
  if (/^(null)?$/i.test(text)) return undefined;
  throw fault(name.toUpperCase(), text, 'is not a code of 3 digits');
}

function dateOf(text: string): string {
  if (isTimestamp(text)) return text;
  const zoned = /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)$/.test(text) && Date.parse(text);
  const digits = /^\d{4}([-/.]?)\d\d\1\d\d([T ]?\d\d:?\d\d(:?\d\d)?)?$/.test(text) ? text.replace(/\D/g, '') : '';
  const timestamp = zoned ? timestampOf(zoned) : (digits.length === 8 ? `${digits}02` : digits).padEnd(14, '0');
  if (!isTimestamp(timestamp)) throw fault('ActionDate', text, 'is not a date and time, as YYYYMMDDhhmmss');
  return timestamp;
}

/** What a row has between its number and `isMPP`, and after that. */
function particularsOf(record: RawRecord): [string, string] {
  const { fields } = record;
  const action = fields.get('action') ?? '';
  const portId = fields.get('portid') || undefined;
  const date = fields.get('actiondate') || undefined;
  if (isOtherAction(action)) throw fault('Action', action, 'is not a port, so this is no full download');
  if (portId && !RECORDED_PORT_ID.test(portId)) throw fault('PortID', portId, 'is not 1 to 40 letters and digits');
  const cr = codeIn(record, 'rcr');
  if (!cr) throw new Unreadable('RCR is missing, so the row names no network.');
  const parties = [codeIn(record, 'rida') ?? cr, cr, codeIn(record, 'dida'), codeIn(record, 'dcr')];
  // A type that is written in words comes from the plan.
  const portType = TYPES.has(fields.get('porttype')) ? fields.get('porttype') : '';
  return [[...parties, portType].join(), [date && dateOf(date), portId].join()];
}

const isNational = (number: string): boolean => /^[1-9]\d{9}$/.test(number);

function numbersOf({ from = '', to }: RawNumbers): Iterable<string> {
  const range = { from, to: to || from };
  if (range.to === from && isNational(from)) return [from];
  const wrong = [range.from, range.to].find((number) => !isNational(number));
  if (wrong !== undefined) throw fault('The number', wrong, 'is not a national number of 10 digits');
  if (range.to < from) throw fault('NumberTo', range.to, 'is below NumberFrom');
  if (countOf([range]) > MAX_NUMBERS) throw fault('NumberTo', range.to, `makes a range of over ${MAX_NUMBERS} numbers`);
  return numbersIn([range]);
}

function mppOf({ mpp }: RawNumbers): string {
  if (!mpp) return '';
  if (!/^[YSN]$/i.test(mpp)) throw fault('isMPP', mpp, 'is not Y, S or N');
  return mpp.toUpperCase() === 'N' ? 'N' : 'Y';
}

/** Each number of a record of Table 47. */
export function* readRecord(record: RawRecord | PlainRecord): Generator<Reading> {
  if ('row' in record) {
    yield record;
    return;
  }
  if (record.numbers.length === 0) yield { line: record.line, cause: 'The record has no Number and no NumberFrom.' };
  let particulars: [string, string] | undefined;
  for (const raw of record.numbers) {
    try {
      const numbers = numbersOf(raw);
      const mpp = mppOf(raw);
      particulars ??= particularsOf(record);
      for (const number of numbers)
        yield { line: raw.line, row: `${number},${particulars[0]},${mpp},${particulars[1]}` };
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      yield { line: raw.line, number: /^\d{10}$/.test(raw.from ?? '') ? raw.from : undefined, cause: error.message };
    }
  }
}

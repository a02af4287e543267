import { Malformed } from './fields.ts';
import { readRecord, writeRecord, type PortingRecord, type Status } from './records.ts';

/** Section 4.6.6. `original` is the U part. It stays text, since code 00 repeats a line that is no record. */
export type Correction = { readonly code: string } & (
  | { readonly kind: 'replacement'; readonly original: string; readonly record: PortingRecord }
  | { readonly kind: 'withdrawal'; readonly original: string }
  | { readonly kind: 'objection'; readonly original: string }
  | { readonly kind: 'partial-return'; readonly original: string; readonly record: PortingRecord }
  | { readonly kind: 'single-message'; readonly record: PortingRecord }
);

/** Section 4.6.8: what each code does, and the status that it is for, if only one. */
const CODES = new Map<string, readonly [Correction['kind'], Status?]>([
  ...['00', '01', '02', '03', '04', '05', '06'].map((code) => [code, ['replacement']] as const),
  ['20', ['withdrawal', 'P']],
  ['21', ['withdrawal', 'L']],
  ['22', ['withdrawal', 'Z']],
  ['23', ['withdrawal']],
  ['24', ['withdrawal']],
  ['25', ['objection']],
  ['40', ['partial-return']],
  ['60', ['single-message', 'L']],
  ['61', ['single-message', 'P']],
  ['62', ['single-message', 'Z']],
]);

// The specification does not show an empty part.
const EMPTY = ',,,,,';
const isEmpty = (part: string): boolean => /^[\s,]*$/.test(part);

export function readCorrection(line: string): Correction | Malformed {
  const [, code, original = '', second = ''] = /^\s*(\d\d)U:(.*?),?K:(.*)$/is.exec(line) ?? [];
  if (code === undefined) return new Malformed('It is not a code of two digits, a U: part and a K: part.');
  const [kind, status] = CODES.get(code) ?? [];
  if (!kind) return new Malformed(`There is no correction code ${code}.`);
  if (isEmpty(original) !== (kind === 'single-message'))
    return new Malformed(`Code ${code} ${isEmpty(original) ? 'needs a' : 'has an empty'} U part.`);
  const hasNoRecord = kind === 'withdrawal' || kind === 'objection';
  if (isEmpty(second) !== hasNoRecord)
    return new Malformed(`Code ${code} ${hasNoRecord ? 'has an empty' : 'needs a'} K part.`);

  // The table prints a comma after "K:", and the example has none.
  const record = readRecord(hasNoRecord ? original : second.replace(/^,/, ''));
  if (status && !(record instanceof Malformed) && record.status !== status)
    return new Malformed(`Code ${code} is for the status ${status}, and not ${record.status}.`);
  if (hasNoRecord) return { code, kind, original };
  if (record instanceof Malformed) return new Malformed(`In its K part: ${record.reason}`);
  return kind === 'single-message' ? { code, kind, record } : { code, kind, original, record };
}

export const correctionLine = (code: string, original = EMPTY, record?: PortingRecord): string =>
  `${code}U:${original},K:${record ? writeRecord(record) : EMPTY}`;

export const writeCorrection = (correction: Correction): string =>
  correctionLine(
    correction.code,
    'original' in correction ? correction.original : undefined,
    'record' in correction ? correction.record : undefined,
  );

import { IMEI_DIGITS, type Edition } from '../service.ts';
import { error, type Finding } from './findings.ts';
import { mayUse, MIGRATED, removersOf, type Standing } from './reasons.ts';

/** What the registry knows of whoever sends a record, and the limits that it holds them to. */
export interface Sender {
  readonly id: string;
  readonly standing: Standing;
  readonly edition: Edition;
  /** Gets the letter of section 5, with no allowance for how editors save a file. */
  readonly strict: boolean;
  /** Set when the administrator brings the sender's entries from another registry. */
  readonly migrates?: boolean;
  readonly maxRecords: number;
  readonly maxRange: number;
}

/** A sound record 55 (Table 3). */
export interface UploadRecord {
  /** As they came, with 14 or 15 digits. */
  readonly from: string;
  readonly to: string;
  /** How many IMEIs. */
  readonly count: number;
  readonly list: 'B' | 'G';
  readonly action: 'I' | 'R';
  readonly reason: string;
  readonly clarify: string;
  readonly source: string;
  readonly comments: string;
}

export const UPLOAD_RECORD = '55';

const namesWith = (list: string) =>
  [
    'record identifier',
    'IMEI from',
    'IMEI to',
    list,
    'list action',
    'reason',
    'clarify reason',
    'source of request',
    'comments',
  ] as const;
/** As messages spell them. */
export const FIELD_NAMES = { 7: namesWith('Device Status List'), 5: namesWith('coloured list') };
/** Of the last three fields. */
export const TEXT_LENGTHS = [20, 25, 100] as const;

// A field of a file cannot hold the separator, and one that comes as JSON may not.
const FORBIDDEN = /[^ -=?-~]/;

function textFault(text: string, field: string, most: number): Finding | undefined {
  if (FORBIDDEN.test(text)) return error.characters(field);
  return text.length > most ? error.tooLong(field) : undefined;
}

const codeFault = (text: string, field: string, most: number): Finding | undefined =>
  text === '' ? error.missing(field) : textFault(text, field, most);

export const isImei = (text: string): boolean => /^\d{14,15}$/.test(text);

const imeiFault = (text: string, field: string): Finding | undefined =>
  isImei(text)
    ? undefined
    : (codeFault(text, field, IMEI_DIGITS + 1) ??
      (text.length < IMEI_DIGITS ? error.tooShort(field) : error.notDigits(field)));

const letterFault = (text: string, field: string, letters: string): Finding | undefined =>
  codeFault(text, field, 1) ?? (letters.includes(text) ? undefined : error.invalid(field));

/** Whether a removal's code pairs is for the stored entry to say. */
function reasonFault(reason: string, list: string, action: string, sender: Sender): Finding | undefined {
  const isFit = action === 'R' || removersOf(reason, list as UploadRecord['list']).length > 0;
  const isAllowed = mayUse(sender.standing, sender.edition, reason) || (sender.migrates && reason === MIGRATED);
  return isFit && isAllowed ? undefined : error.reason;
}

/** The record, or its first fault: the fields from left to right, and then the range. */
export function readRecord(fields: readonly string[], sender: Sender): UploadRecord | Finding {
  const [id = '', from = '', last = '', list = '', action = '', reason = '', clarify = '', source = '', comments = ''] =
    fields;
  const names = FIELD_NAMES[sender.edition];
  if (id !== UPLOAD_RECORD) return (id === '' ? error.missing : error.invalid)(names[0]);
  const to = last || from;
  const fault =
    imeiFault(from, names[1]) ??
    imeiFault(to, names[2]) ??
    letterFault(list, names[3], sender.edition === 7 ? 'B' : 'BG') ??
    letterFault(action, names[4], 'IR') ??
    codeFault(reason, names[5], 4) ??
    reasonFault(reason, list, action, sender) ??
    textFault(clarify, names[6], TEXT_LENGTHS[0]) ??
    textFault(source, names[7], TEXT_LENGTHS[1]) ??
    textFault(comments, names[8], TEXT_LENGTHS[2]);
  if (fault) return fault;
  if (fields.length > names.length && fields.slice(names.length).some(Boolean)) return error.invalid(names[8]);
  const count = Number(to.slice(0, IMEI_DIGITS)) - Number(from.slice(0, IMEI_DIGITS)) + 1;
  if (count < 1) return error.negativeRange;
  if (count > sender.maxRange) return error.invalid(names[2]);
  return { from, to, count, list, action, reason, clarify, source, comments } as UploadRecord;
}

export const isFinding = (reading: UploadRecord | Finding): reading is Finding => 'code' in reading;

/** The 14 digits of each IMEI of a record. */
export function imeisOf({ from, count }: UploadRecord): string[] {
  const first = from.slice(0, IMEI_DIGITS);
  if (count === 1) return [first];
  const start = Number(first);
  return Array.from({ length: count }, (_, index) => String(start + index).padStart(IMEI_DIGITS, '0'));
}

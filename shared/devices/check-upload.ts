import { quoted } from '../platform/tabular/table-error.ts';
import { IMEI_DIGITS } from './service.ts';
import { DEFAULT_SETTINGS } from './settings.ts';
import { error, type Finding } from './sg18/findings.ts';
import { UPLOAD_NAME_RULE, uploadNamed } from './sg18/names.ts';
import { isKnownTo, mayUse, REASONS, removersOf } from './sg18/reasons.ts';
import { fieldsOf, linesIn, readUploadFile } from './sg18/upload-file.ts';
import {
  FIELD_NAMES,
  isFinding,
  readRecord,
  TEXT_LENGTHS,
  type Sender,
  type UploadRecord,
} from './sg18/upload-record.ts';
import { Stretches } from './stretches.ts';

export interface Remark {
  readonly line?: number;
  readonly text: string;
}

export interface Checked {
  readonly remarks: readonly Remark[];
  readonly isRefused: boolean;
  readonly records: number;
  readonly faulty: number;
}

const LENIENT = { strict: false, maxRecords: DEFAULT_SETTINGS.maxRecords };

/** The organisation that a file says it is from. */
export const headerIdOf = (bytes: Buffer): string => linesIn(bytes, LENIENT).lines[0]?.text.split('>')[2] ?? '';

/** The Luhn digit of an IMEI's first 14 (3GPP TS 23.003, annex B). */
export function checkDigitOf(imei: string): string {
  let sum = 0;
  for (let index = 0; index < IMEI_DIGITS; index++) {
    const digit = Number(imei[index]) * (1 + (index % 2));
    sum += digit > 9 ? digit - 9 : digit;
  }
  return String((10 - (sum % 10)) % 10);
}

function aboutReason(reason: string, list: string, { standing, edition }: Sender): string {
  const { meaning, only } = REASONS.get(reason) ?? {};
  if (!meaning) return `${quoted(reason)} is no reason code. They have 4 digits, such as 0011 for stolen or lost.`;
  const named = `${reason} (${meaning})`;
  if (!isKnownTo(edition, reason)) return `${named} is not in version 5.`;
  if (!mayUse(standing, edition, reason)) return `Only ${only === 'cno' ? 'a CNO' : 'the System'} may use ${named}.`;
  return `${named} inserts nothing on the list ${list}.`;
}

/** What to do about a fault of one record. */
function explain({ code, message }: Finding, fields: readonly string[], sender: Sender): string {
  if (code === error.reason.code) return aboutReason(fields[5]!, fields[3]!, sender);
  if (message === error.negativeRange.message) return 'IMEI to is below IMEI from.';
  const names = FIELD_NAMES[sender.edition];
  const place = names.findIndex((name) => message.replace('_', ' ').endsWith(` ${name}`));
  const value = fields[place] ?? '';
  if (code === '0011') return `Character ${value.search(/[^ -~]/) + 1} of the field is not printable US-ASCII.`;
  if (place === 2 && message === error.invalid(names[2]).message) return `A range may have ${sender.maxRange} IMEIs.`;
  if (message === error.invalid(names[8]).message) return 'The record has over 9 fields. No text may have a > in it.';
  const wanted = [
    'A record begins with 55>',
    ...Array<string>(2).fill('An IMEI has 14 or 15 digits'),
    sender.edition === 7 ? 'The list is B' : 'The list is B or G',
    'The action is I or R',
    'A reason has 4 digits',
    ...TEXT_LENGTHS.map((most) => `It may have ${most} characters`),
  ][place];
  const hint = /^\d[.,]\d+E\+?\d+$/i.test(value) ? ' A spreadsheet has rounded it: format the column as text.' : '';
  return `${wanted}, and this ${place > 5 ? `has ${value.length}` : value ? `is ${quoted(value)}` : 'is empty'}.${hint}`;
}

/** What the file's earlier records have done to an IMEI. */
interface Earlier {
  readonly line: number;
  /** Absent if it was removed. */
  readonly reason?: string;
}

function clashOf(
  { action, reason, list }: UploadRecord,
  { line, reason: held }: Earlier,
): [Finding, string] | undefined {
  if (action === 'I') return held ? [error.exists, `Line ${line} inserts it already.`] : undefined;
  if (!held) return [error.notFound, `Line ${line} removes it already.`];
  const removers = removersOf(held, list);
  if (removers.includes(reason)) return undefined;
  return [error.mismatch(reason), `Line ${line} inserts it with ${held}, which ${removers.join(' or ')} removes.`];
}

/** Finds all that can be found without the registry, as if the sound records were accepted. */
export function checkUpload(bytes: Buffer, fileName: string, sender: Sender): Checked {
  const remarks: Remark[] = [];
  const name = uploadNamed(fileName);
  if (!name) remarks.push({ text: `${UPLOAD_NAME_RULE} Rename it, in its header and trailer too.` });
  const { lines } = linesIn(bytes, { ...LENIENT, maxRecords: sender.maxRecords });
  const file = readUploadFile(bytes, name ?? (lines[0] && fieldsOf(lines[0])[1]) ?? fileName, sender);
  if ('code' in file) remarks.push({ text: `${file.code} ${file.message}. ${file.cause}` });
  // A fatal fault would hide the records' own until the next try.
  const records = 'code' in file ? lines.filter(({ text }) => text.startsWith('55>')) : file.records;

  const earlier = { B: new Stretches<Earlier>(), G: new Stretches<Earlier>() };
  let faulty = 0;
  for (const record of records) {
    const [line, fields] = [record.number, fieldsOf(record)];
    const reading = readRecord(fields, sender);
    const refuse = ({ code, message }: Finding, cause: string): void => {
      faulty++;
      remarks.push({ line, text: `${code} ${message}. ${cause}` });
    };
    if (isFinding(reading)) {
      refuse(reading, explain(reading, fields, sender));
      continue;
    }
    const { from, count, list, action, reason } = reading;
    const first = Number(from.slice(0, IMEI_DIGITS));
    const clash = earlier[list]
      .within(first, first + count - 1)
      .map((before) => clashOf(reading, before))
      .find(Boolean);
    if (clash) refuse(...clash);
    else earlier[list].set(first, first + count - 1, { line, reason: action === 'I' ? reason : undefined });
    // Over the air, and in logs, the 15th digit is 0.
    const check = from[IMEI_DIGITS] ?? '0';
    if (count === 1 && check !== '0' && check !== checkDigitOf(from))
      remarks.push({
        line,
        text: `Warning: ${from} should end in ${checkDigitOf(from)}. The registry takes it, but a digit may be mistyped.`,
      });
  }
  return { remarks, isRefused: !name || 'code' in file, records: records.length, faulty };
}

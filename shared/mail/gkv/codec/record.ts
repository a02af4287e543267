import { badField } from '../../../platform/http/problem.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import { GERMANY } from '../service.ts';

export const RECORD_BYTES = 348;

// The routing record (Auftragssatz). The e-mail specification gives only its length: this layout is annex 2 of the
// insurers' common technical rules. `n` is digits with leading zeros, and `an` is text with trailing spaces.
const LAYOUT = [
  ['identifier', 6, 'n'],
  ['version', 2, 'n'],
  ['length', 8, 'n'],
  ['sequence', 3, 'n'],
  ['procedure', 5, 'an'],
  ['transferNumber', 3, 'n'],
  ['variant', 5, 'an'],
  ['owner', 15, 'an'],
  ['physicalSender', 15, 'an'],
  ['recipient', 15, 'an'],
  ['physicalRecipient', 15, 'an'],
  ['errorNumber', 6, 'n'],
  ['errorAction', 6, 'n'],
  ['logicalName', 11, 'an'],
  ['createdAt', 14, 'n'],
  ['sentAt', 14, 'n'],
  ['receptionStart', 14, 'n'],
  ['receptionEnd', 14, 'n'],
  ['fileVersion', 6, 'n'],
  ['correction', 1, 'n'],
  ['plainSize', 12, 'n'],
  ['size', 12, 'n'],
  ['characterSet', 2, 'an'],
  ['compression', 2, 'n'],
  ['encryption', 2, 'n'],
  ['signature', 2, 'n'],
  ['transport', 64, 'an'],
  ['site', 74, 'an'],
] as const;

export type RoutingRecord = Record<(typeof LAYOUT)[number][0], string>;

const FIXED = { identifier: '500000', version: '01', length: '00000348' } as const;

/**
 * Positions 211 to 274 have numbers too, which may not be blank. A file that is on no tape has no format, record length
 * or block length. Then come no status, no retries, the way 5 ("another"), no delay and no error.
 */
export const BY_MAIL = ['   ', '00000', '00000000', ' ', '00', '5', '0000000000', '000000'].join('');

/** An employer's Betriebsnummer has 8 digits, and an Institutionskennzeichen has 9. */
export const NUMBER = /^\d{8,9}$/;
/** E for live data or T for a test, and then the procedure's own code. */
export const PROCEDURE = /^[ET][A-Z\d]{4}$/i;

/** `YYYYMMDDhhmmss`, in German time. */
export const recordTime = (at: Instant): string => GERMANY.wallClock(at).replace(/\D/g, '');

export function isRecordTime(digits: string): boolean {
  const iso = digits.replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)$/, '$1-$2-$3T$4:$5:$6.000Z');
  return iso !== digits && new Date(iso).toJSON() === iso;
}

export const payloadName = ({ procedure, transferNumber }: RoutingRecord): string => procedure + transferNumber;

/** A field that is left out is zeros or spaces. @throws Problem, which names the field */
export function writeRecord(given: Partial<RoutingRecord>): Buffer {
  const values = { ...FIXED, ...given };
  const fields = LAYOUT.map(([name, width, type]) => {
    const value = values[name] ?? '';
    const odd = (type === 'n' ? /\D/u : /[^ -~]/u).exec(value)?.[0];
    if (odd !== undefined)
      throw badField(name, `has ${JSON.stringify(odd)}, and holds only ${type === 'n' ? 'digits' : 'printable ASCII'}`);
    if (value.length > width) throw badField(name, `has ${value.length} characters, and holds ${width}`);
    return type === 'n' ? value.padStart(width, '0') : value.padEnd(width);
  });
  return Buffer.from(fields.join(''), 'latin1');
}

/** Takes any 348 bytes. Text loses its padding, and digits keep theirs. */
export function readRecord(bytes: Buffer): RoutingRecord {
  let at = 0;
  const fields = LAYOUT.map(([name, width, type]) => {
    const text = bytes.toString('latin1', at, (at += width));
    return [name, type === 'n' ? text : text.replace(/ +$/, '')];
  });
  return Object.fromEntries(fields) as RoutingRecord;
}

/** What is wrong with a record in itself. */
export const faultsOf = (record: RoutingRecord): string[] =>
  LAYOUT.flatMap(([name, , type]) => {
    const [value, fixed] = [record[name], (FIXED as Partial<RoutingRecord>)[name]];
    if (fixed !== undefined) return value === fixed ? [] : `${name} is not ${fixed}`;
    if (name === 'createdAt') return isRecordTime(value) ? [] : `${name} is not a time`;
    if (name === 'procedure') return PROCEDURE.test(value) ? [] : `${name} is not E or T and four characters`;
    if (name === 'owner' || name === 'physicalSender') return NUMBER.test(value) ? [] : `${name} is not a BN or an IK`;
    return type === 'n' && /\D/.test(value) ? `${name} is not digits` : [];
  });

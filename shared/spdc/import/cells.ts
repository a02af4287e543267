import { LOST_DIGITS, readDigits } from '../../platform/tabular/read-digits.ts';
import { repairText } from '../../platform/tabular/repair-text.ts';
import type { Row } from '../../platform/tabular/row.ts';
import { mayBeNational } from '../subscribers/identities.ts';

/** Each reader here undoes what spreadsheets do to one kind of cell, or says what has been lost. */

const SCIENTIFIC = /^\d[.,]\d+E\+?\d+$|^\dE\+\d+$/i;
const SPACING = /[\s\p{Pd}]/gu;

export function imsiIn(row: Row, column: string): string {
  const typed = row
    .text(column)
    .replace(/^imsi-/i, '')
    .replace(SPACING, '');
  const digits = /^\d+$/.test(typed) ? typed : readDigits(row, column);
  // No country's code starts with 1, so this is the test network's 001 without its zeros.
  if (/^1\d{12}$/.test(digits)) return `00${digits}`;
  if (digits.length === 14 || digits.length === 15) return digits;
  const advice = digits.length < 14 ? ' If it has lost leading zeros, save the column as text.' : '';
  throw row.fault(column, `has ${digits.length} digits, and an IMSI has 14 or 15.${advice}`);
}

const AS_QUANTITY = /^\d{7,}[.,]0+$|^\d{1,3}([,'’]\d{3})+([.,]0+)?$|^\d{1,3}([.\s]\d{3})+,0+$/;

/** @param international vouches that even a short number starts with its country's code */
export function msisdnIn(row: Row, international: boolean): string {
  const text = row.text('msisdn');
  if (/^-\d/.test(text)) throw row.fault('msisdn', 'was taken for a subtraction by a spreadsheet. Save it as text.');
  const number = (SCIENTIFIC.test(text) || AS_QUANTITY.test(text) ? readDigits(row, 'msisdn') : text)
    .replace(/^(=|tel:)|\(0\)|(?<=^\+\d{7,15})[.,]0+$/gi, '')
    .replace(/[\s\p{Pd}()./]/gu, '');
  if (/^0[1-9]/.test(number)) throw row.fault('msisdn', 'is in national form. Start it with + and the country code.');
  if (!international && mayBeNational(number)) {
    throw row.fault(
      'msisdn',
      `has no + and only ${number.length} digits, so it may lack its country code. ` +
        'Start it with + and the code or, if every number has its code, import with --international.',
    );
  }
  return number.replace(/^(?=[1-9])/, '+');
}

const KEY_DIGITS = 32;
// A spreadsheet keeps 15 digits of what looks like a number.
const PADDED_WITH_ZEROS = /^[1-9]\d{11}(?!000)\d{3}0{17}$/;

const hexOf = (text: string): string => text.replace(/^0x|[\s:-]/gi, '').toLowerCase();

export function keyIn(row: Row, column: string): string {
  const text = row.text(column);
  const key = hexOf(text);
  if (SCIENTIFIC.test(text) || PADDED_WITH_ZEROS.test(key)) throw row.fault(column, LOST_DIGITS);
  if (!/^[\da-f]*$/.test(key)) throw row.fault(column, 'has a character that is not hexadecimal.');
  if (key.length !== KEY_DIGITS)
    throw row.fault(column, `has ${key.length} hexadecimal digits, and needs ${KEY_DIGITS}.`);
  return key;
}

export function amfIn(row: Row): string {
  const amf = hexOf(row.text('amf'));
  if (/^[\da-f]{4}$/.test(amf)) return amf;
  const digits = /^[\d.,'’]+$/.test(amf) ? readDigits(row, 'amf') : undefined;
  if (digits === undefined || digits.length > 4) throw row.fault('amf', 'must be 4 hexadecimal digits, such as 8000.');
  return digits.padStart(4, '0');
}

/** Digits that could be either are read as decimal. That is the lower reading, and a SIM that is ahead sets it right. */
export function sqnIn(row: Row): number {
  const text = row.text('sqn');
  const digits = hexOf(text);
  const isHex = /^[\da-f]{1,12}$/.test(digits) && (/^0x|[a-f]/i.test(text) || /^0\d{11}$/.test(digits));
  return isHex ? parseInt(digits, 16) : Number(readDigits(row, 'sqn'));
}

export function valueIn(row: Row, column: string): string {
  const text = row.text(column);
  if (/^\d[.,]\d+E\+\d\d$/.test(text)) return readDigits(row, column);
  return /^[ -~]*$/.test(text) ? text : (repairText(text) ?? text);
}

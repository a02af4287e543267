import { addressList } from './address-list.ts';
import { toUnicode } from './charsets.ts';
import { fieldsIn, valueOf } from './lines.ts';
import { MONTHS } from './months.ts';
import { fromBase64, fromQuotedPrintable } from './transfer.ts';

export const ENCODED_WORD = /=\?([^?\s*]{1,40})(?:\*[\w-]{0,40})?\?([bq])\?([^?]*)\?=/gi;
const DAY = /^\s*(?:[a-z]+\s*(?:,\s*)?)?(\d{1,2})[\s-]+([a-z]{3})[a-z]*[\s-]+(\d{2,4})(?!\d)/i;

/** A message's own header. Names are in lower case, and values are unfolded wire text. */
export function headerFields(bytes: Buffer): { name: string; value: string }[] {
  const fields = [];
  for (const field of fieldsIn(bytes)) if (field.name) fields.push({ name: field.name, value: valueOf(bytes, field) });
  return fields;
}

/**
 * A header's text in Unicode (RFC 2047).
 * @param decode gets each run of bytes, with its charset if it has one
 */
export function decodeText(wireText: string, decode: typeof toUnicode = toUnicode): string {
  // eslint-disable-next-line no-control-regex
  if (!/=\?|[\x1b\x80-\xff]/.test(wireText)) return wireText;
  const runs: { charset?: string; pieces: Buffer[] }[] = [];
  const plain = (text: string): number => runs.push({ pieces: [Buffer.from(text, 'latin1')] });
  let at = 0;
  for (const { 0: word, 1: label, 2: encoding, 3: text, index } of wireText.matchAll(ENCODED_WORD)) {
    const between = wireText.slice(at, index);
    if (at === 0 || /[^ \t\r\n]/.test(between)) plain(between);
    at = index + word.length;
    const charset = label!.toLowerCase();
    const bytes = /b/i.test(encoding!)
      ? fromBase64(text!)
      : fromQuotedPrintable(Buffer.from(text!.replaceAll('_', '=20'), 'latin1'));
    // Senders split characters between words. But ISO-2022-JP forbids the two escapes in a row that joining would make.
    if (runs.at(-1)!.charset === charset && bytes[0] !== 0x1b) runs.at(-1)!.pieces.push(bytes);
    else runs.push({ charset, pieces: [bytes] });
  }
  plain(wireText.slice(at));
  return runs.map(({ charset, pieces }) => decode(Buffer.concat(pieces), charset)).join('');
}

/** The addresses of a field such as To, in Unicode, with groups' members among them. */
export function addressesIn(wireText: string): { name: string; address: string }[] {
  return addressList(wireText)
    .flatMap((entry) => ('group' in entry ? entry.members : entry))
    .filter(({ local }) => local !== undefined)
    .map(({ name = '', local, domain }) => ({
      name: decodeText(name),
      address: toUnicode(Buffer.from(domain === undefined ? local! : `${local}@${domain}`, 'latin1')),
    }));
}

/** The day that a Date field names, as YYYY-MM-DD, whatever its time and zone. */
export function sentDay(wireText: string): string | undefined {
  const [, day, monthName, digits] = DAY.exec(wireText.slice(0, 200).replace(/\([^()]*\)/g, ' ')) ?? [];
  const month = MONTHS.indexOf(monthName?.toLowerCase() ?? '');
  if (month < 0) return undefined;
  // RFC 5322 4.3.
  const year = Number(digits) + (digits!.length === 4 ? 0 : Number(digits) < 50 ? 2000 : 1900);
  const date = new Date(Date.UTC(year, month, Number(day)));
  return date.getUTCMonth() === month && year >= 100 ? date.toISOString().slice(0, 10) : undefined;
}

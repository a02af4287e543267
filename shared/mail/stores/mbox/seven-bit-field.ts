import { isUtf8 } from 'node:buffer';
import { domainToASCII } from 'node:url';
import type { Instant } from '../../../platform/time/instant.ts';
import { addressList, type Mailbox } from '../../mime/address-list.ts';
import { decodeText } from '../../mime/headers.ts';
import { contentDisposition, contentType, percentEncoded, type Labelled } from '../../mime/parameters.ts';
import { FIELD } from '../fields.ts';
import { latin1 } from '../line-ends.ts';
import type { Note } from '../record.ts';
import { holdsSeparator } from './separator.ts';

export interface Conversion {
  readonly domain: string;
  /** With `sentAt`, what a message that lacks From or Date is given. */
  readonly sender: string;
  readonly sentAt: Instant;
  readonly note: Note;
}

const ADDRESS_FIELD = /^(resent-)?(from|sender|reply-to|to|cc|bcc)$/i;
const FOLD = '\r\n ';
const MAX_LINE = 998;

/** Whether text may stand in the default format as it is (RFC 2822 2.1.1 and 2.3). */
export function isFit(text: string): boolean {
  if (/[\0\x80-\xff]|\r(?!\n)|(?<!\r)\n/.test(text) || holdsSeparator(text)) return false;
  for (let at = 0, end; at < text.length; at = end + 2) {
    end = text.indexOf('\r', at);
    if (end < 0) end = text.length;
    if (end - at > MAX_LINE) return false;
  }
  return true;
}

/** @param mayQualify not in a quoted message, whose addresses are not of our domain */
export function sevenBitField(given: string, { domain, note }: Conversion, mayQualify: boolean): string {
  const field = given.replace(/\r?\n/g, '\r\n').replace(/(?<!\n)$/, '\r\n');
  const name = FIELD.exec(field)?.[0].slice(0, -1).trimEnd();
  const value = field
    .slice(name ? field.indexOf(':') + 1 : 0)
    .replaceAll('\r\n', '')
    .trim();
  if (name === undefined) {
    note('A line of its header that is no field became an X-Malformed-Line field.');
    return `X-Malformed-Line: ${encodedWords(value)}\r\n`;
  }
  const list = ADDRESS_FIELD.test(name) ? addressList(value) : [];
  const mailboxes = list.flatMap((entry) => ('group' in entry ? entry.members : entry));
  const isUnqualified = mayQualify && mailboxes.some((mailbox) => bareName(mailbox) !== undefined);
  if (isFit(field) && !isUnqualified) return field;
  note(
    isFit(field)
      ? `An address without a domain was given ${domain}.`
      : 'A header field was encoded, by RFC 2047 or 2231.',
  );
  const written = (mailbox: Mailbox): string => mailboxText(mailbox, domain);
  if (list.length > 0 && !mailboxes.some(({ isBroken }) => isBroken)) {
    const entries = list.map((entry) =>
      'group' in entry ? `${phrase(entry.group)} : ${entry.members.map(written).join(`,${FOLD}`)};` : written(entry),
    );
    return `${name}: ${entries.filter(Boolean).join(`,${FOLD}`)}\r\n`;
  }
  const parse = /^content-type$/i.test(name) ? contentType : /^content-disposition$/i.test(name) && contentDisposition;
  const labelled = parse && parse(value);
  return `${name}: ${labelled && labelled.label ? labelledText(labelled) : unstructured(value)}\r\n`;
}

/** A local part that stands alone, such as `root`. */
function bareName({ name, local, domain, isBroken }: Mailbox): string | undefined {
  if (domain !== undefined || isBroken) return undefined;
  return (local ?? (/^[\w.+-]+$/.test(name ?? '') ? name : undefined)) || undefined;
}

const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;
const isPrintable = (text: string): boolean => /^[ -~]{0,900}$/.test(text);
const phrase = (text: string): string =>
  !isPrintable(text) ? encodedWords(text) : /^[\w =?+/-]+$/.test(text) ? text : quoted(text);

function mailboxText(mailbox: Mailbox, ownDomain: string): string {
  const local = mailbox.local ?? bareName(mailbox);
  const name = mailbox.local === undefined && local !== undefined ? undefined : mailbox.name;
  if (local === undefined) return name ? `${phrase(name)} :;` : '';
  const given = mailbox.domain ?? ownDomain;
  const domain = isPrintable(given) ? given : domainToASCII(latin1(given).toString());
  // RFC 6857 3.1.8: an address that has no ASCII form becomes an empty group's name.
  if (!isPrintable(local) || domain === '') return `${encodedWords(`${name ?? ''} <${local}@${given}>`.trim())} :;`;
  const address = `${/^[\w!#$%&'*+/=?^`{|}~.-]+$/.test(local) ? local : quoted(local)}@${domain}`;
  return name ? `${phrase(name)}${FOLD}<${address}>` : address;
}

function labelledText({ label, parameters }: Labelled): string {
  const written = parameters.flatMap(([name, value]) => {
    if (isPrintable(value)) return `${name}=${name.endsWith('*') ? value : quoted(value)}`;
    const pieces = percentEncoded(value).match(/(?:%..|.){1,20}/g)!;
    const start = `${charsetOf(value)}''`;
    return pieces.map((piece, at) => `${name.replace(/\*$/, '')}*${at}*=${at === 0 ? start : ''}${piece}`);
  });
  return [label, ...written].join(`;${FOLD}`);
}

/** Only the runs of words that need it, so that a Received or References field keeps its form. */
function unstructured(value: string): string {
  // An encoded word within another would not be decoded.
  if (value.includes('=?')) return encodedWords(Buffer.from(decodeText(value)).toString('latin1'));
  const runs: { isPlain: boolean; words: string[] }[] = [];
  for (const word of value.split(/ (?=[^ \t])/)) {
    const isPlain = isPrintable(word);
    if (!isPlain && runs.at(-1)?.isPlain === false) runs.at(-1)!.words.push(word);
    else runs.push({ isPlain, words: [word] });
  }
  const text = runs.map(({ isPlain, words }) => (isPlain ? words[0]! : encodedWords(words.join(' ')))).join(' ');
  return text.replace(/[^\r\n]{40,}? (?=\S)/g, (line) => line.slice(0, -1) + FOLD);
}

/** RFC 1428 names the charset of bytes that came with none. */
const charsetOf = (wireText: string): string => (isUtf8(latin1(wireText)) ? 'utf-8' : 'unknown-8bit');

/** The library's encoder takes only UTF-8, and would change any other bytes. */
function encodedWords(wireText: string): string {
  const charset = charsetOf(wireText);
  const pieces = wireText.match(charset === 'utf-8' ? /[^]{1,30}[\x80-\xbf]{0,3}/g : /[^]{1,30}/g) ?? [];
  return pieces.map((piece) => `=?${charset}?B?${latin1(piece).toString('base64')}?=`).join(FOLD);
}

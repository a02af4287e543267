import { randomUUID } from 'node:crypto';
import type { Instant } from '../../../platform/time/instant.ts';
import { enclosurePart, type Enclosure } from '../../edi/enclosures.ts';
import { mailDate } from '../../mail-date.ts';
import { attachmentName } from '../../mime/file-name.ts';
import { addressesIn, headerFields } from '../../mime/headers.ts';
import { outlineOf, type Part } from '../../mime/outline.ts';
import { contentDisposition, transferEncoding } from '../../mime/parameters.ts';
import { charsetOf, decodedBody, mediaTypeOf } from '../../mime/text.ts';
import { base64Lines } from '../../mime/transfer.ts';
import { JAPAN_OFFSET_MINUTES } from '../service.ts';
import { CodecError } from './errors.ts';

// The forms of 4.3.1.3 and 4.3.2.3.

/** A message with its files (table 3-1-1). */
const MAX_WITH_FILES = 10_700_000;
export const MAX_FILES = 100;
const EDIFACT_RESULT = 'SEANACCS.B64';

/** What a mail carries. */
export interface Cargo {
  readonly form: 'edi' | 'xml' | 'edifact';
  /** A character for each byte. */
  readonly text: string;
  readonly files: readonly Enclosure[];
}

export interface Heading {
  /** Addresses of mailboxes, and for a subject printable ASCII, so none can add a header. */
  readonly from: string;
  readonly to: string;
  readonly subject?: string;
  readonly at: Instant;
}

const MIME_VERSION = 'MIME-Version:1.0';
const EUC_TEXT = 'Content-Type:Text/plain; charset="EUC-JP"';
const EIGHT_BIT = 'Content-Transfer-Encoding:8bit';

export function checkSize({ text, files }: Cargo): void {
  const size = files.reduce((sum, { bytes }) => sum + bytes.length, text.length);
  if (size > MAX_WITH_FILES)
    throw new CodecError('length', 'The message', `has ${size} bytes with its files, and may have ${MAX_WITH_FILES}`);
  if (files.length > MAX_FILES) throw new CodecError('form', 'files', `may be ${MAX_FILES} at most`);
}

function bodyOf(cargo: Cargo, isResult: boolean): string[] {
  const { form, text, files } = cargo;
  checkSize(cargo);
  if (form === 'xml') {
    // A result has the header of table 4-3-8, whatever it holds (4.3.1.3 (4) (C)).
    const type = isResult ? EUC_TEXT : 'Content-Type:Text/xml; charset="EUC-JP"';
    return [type, EIGHT_BIT, '', text.endsWith('\r\n') ? text : `${text}\r\n`];
  }
  if (form === 'edifact') {
    const disposition = `Content-Disposition:attachment; filename="${isResult ? EDIFACT_RESULT : 'REQUEST.EDI'}"`;
    return [EUC_TEXT, 'Content-Transfer-Encoding:BASE64', disposition, '', base64Lines(Buffer.from(text, 'latin1'))];
  }
  const own = [EUC_TEXT, EIGHT_BIT, '', text];
  if (files.length === 0) return own;
  const boundary = randomUUID();
  const parts = files.flatMap((file) => [`--${boundary}`, enclosurePart(file)]);
  return [
    `Content-Type:multipart/mixed; boundary="${boundary}"`,
    '',
    `--${boundary}`,
    ...own,
    ...parts,
    `--${boundary}--`,
    '',
  ];
}

function headingLines({ from, to, subject, at }: Heading): string[] {
  const header = [
    `From:${from}`,
    `To:${to}`,
    `Date:${mailDate(at, JAPAN_OFFSET_MINUTES)}`,
    ...(subject ? [`Subject:${subject}`] : []),
  ];
  if (!header.every((line) => /^[ -~]+$/.test(line)))
    throw new CodecError('header', 'subject', 'must be printable ASCII');
  return header;
}

export const writeMail = (heading: Heading, cargo: Cargo, isResult: boolean): Buffer =>
  Buffer.from([...headingLines(heading), MIME_VERSION, ...bodyOf(cargo, isResult)].join('\r\n'), 'latin1');

/** A copy of a mail from `writeMail`. */
export const withHeading = (mail: Buffer, heading: Heading): Buffer =>
  Buffer.concat([Buffer.from(headingLines(heading).join('\r\n')), mail.subarray(mail.indexOf(`\r\n${MIME_VERSION}`))]);

/** For a mail from `writeMail`, whose size does not change. */
export function withDate(mail: Buffer, at: Instant): Buffer {
  const [dated, place] = [Buffer.from(mail), mail.indexOf('\r\nDate:')];
  dated.write(mailDate(at, JAPAN_OFFSET_MINUTES), place + '\r\nDate:'.length, 'latin1');
  return dated;
}

const textIn = (mail: Buffer, part: Part): string => decodedBody(mail, part).toString('latin1');
const encodingOf = ({ encoding }: Part): string => transferEncoding(encoding).toLowerCase();
const isEncoded = (part: Part): boolean => ['base64', 'quoted-printable'].includes(encodingOf(part));

const enclosuresIn = (mail: Buffer, parts: readonly Part[]): Enclosure[] =>
  parts.map((part) => ({ name: attachmentName(part) ?? '', type: mediaTypeOf(part), bytes: decodedBody(mail, part) }));

/** The address in From, if there is just one. */
export function authorOf(mail: Buffer): string | undefined {
  const named = headerFields(mail).flatMap(({ name, value }) => (name === 'from' ? addressesIn(value) : []));
  return named.length === 1 ? named[0]!.address : undefined;
}

/** The header whose lack has a request discarded (tables 4.3.9, 4.3.10 and 4.3.18). A plain one needs none. */
export function missingHeader(mail: Buffer, isEdifact: boolean): string | undefined {
  const [root, names] = [outlineOf(mail), new Set(headerFields(mail).map(({ name }) => name))];
  const isPlain = !isEdifact && mediaTypeOf(root) === 'text/plain';
  // With no Content-Type, a mail that has parts would pass for a plain one.
  const hasParts = !root.type && /^(\r\n)*--/.test(mail.toString('latin1', root.body, root.body + 100));
  const needed = [
    ...(isPlain && !hasParts ? [] : ['MIME-Version', 'Content-Type']),
    ...(isEdifact ? ['Date', ...(root.parts ? [] : ['Content-Transfer-Encoding'])] : []),
  ];
  return needed.find((name) => !names.has(name.toLowerCase()));
}

function badForm(field: string, cause: string): never {
  throw new CodecError('form', field, cause);
}

/** Only the first file counts (4.3.2.3 (1)). */
function edifactIn(mail: Buffer, root: Part): Cargo {
  const part = root.parts
    ? (root.parts.find((one) => attachmentName(one) !== undefined) ?? root.parts.find(isEncoded))
    : root;
  if (!part) badForm('The mail', 'has no attached file');
  if (!isEncoded(part)) badForm('Content-Transfer-Encoding', 'must be BASE64 or Quoted-Printable');
  if (!root.parts && mediaTypeOf(root) !== 'text/plain')
    badForm('Content-Type', 'must be Text/plain or Multipart/mixed');
  if (!/^[a-z\d]{1,8}(\.[a-z\d]{1,3})?$/i.test(attachmentName(part) ?? 'none'))
    badForm("The file's name", 'must be up to 8 letters and digits, a dot, and up to 3 more');
  return { form: 'edifact', text: textIn(mail, part), files: [] };
}

/** Reads as much as it can, so that a notice of `checkRequestForm`'s can have the request's tag. */
export function readRequestMail(mail: Buffer, isEdifact: boolean): Cargo {
  const root = outlineOf(mail);
  if (isEdifact) return edifactIn(mail, root);
  const [first = root, ...others] = root.parts ?? [];
  return {
    form: mediaTypeOf(root) === 'text/xml' ? 'xml' : 'edi',
    text: textIn(mail, first),
    files: enclosuresIn(mail, others),
  };
}

/** For a request that is not EDIFACT. */
export function checkRequestForm(mail: Buffer): void {
  const root = outlineOf(mail);
  const [first = root, ...others] = root.parts ?? [];
  if (
    !['text/plain', 'text/xml', 'multipart/mixed'].includes(mediaTypeOf(root)) ||
    (root.parts && mediaTypeOf(first) !== 'text/plain')
  )
    badForm('Content-Type', 'must be Text/plain, Text/xml, or multipart/mixed with the message first as Text/plain');
  if (!/^(euc-jp|us-ascii)$/i.test(charsetOf(first) ?? 'euc-jp')) badForm('charset', 'must be EUC-JP');
  if (isEncoded(first)) badForm("The message's Content-Transfer-Encoding", 'must be 8bit');
  for (const [at, part] of others.entries()) {
    if (encodingOf(part) !== 'base64') badForm(`files[${at}]`, 'must have Content-Transfer-Encoding BASE64');
    if (contentDisposition(part.disposition ?? '').label.toLowerCase() !== 'attachment' || !attachmentName(part))
      badForm(`files[${at}]`, 'must have Content-Disposition attachment, with a filename');
  }
}

/** It takes any mail. */
export function readResultMail(mail: Buffer): Cargo {
  const root = outlineOf(mail);
  const [first = root, ...others] = root.parts ?? [];
  const interchange = [first, ...others].find((part) => attachmentName(part)?.toUpperCase() === EDIFACT_RESULT);
  if (interchange) return { form: 'edifact', text: textIn(mail, interchange), files: [] };
  const text = textIn(mail, first);
  return { form: text.startsWith('<?xml') ? 'xml' : 'edi', text, files: enclosuresIn(mail, others) };
}

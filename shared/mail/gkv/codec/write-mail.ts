import libqp from 'libqp';
import { badField } from '../../../platform/http/problem.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import { enclosurePart } from '../../edi/enclosures.ts';
import { mailDate } from '../../mail-date.ts';
import { GERMANY } from '../service.ts';

export interface Correspondent {
  readonly name?: string;
  readonly address: string;
}

export interface Heading {
  readonly from: Correspondent;
  readonly to: Correspondent;
  readonly at: Instant;
  /** Without its brackets. */
  readonly messageId: string;
}

export interface NamedBytes {
  readonly name: string;
  readonly bytes: Buffer;
}

interface Letter extends Heading {
  readonly subject: string;
  readonly lines: readonly string[];
  readonly files?: readonly NamedBytes[];
  readonly fields?: readonly string[];
}

/** What a line of ISO 8859-1 cannot hold. */
export const NOT_LATIN = /[^ -~\xa0-\xff]/u;
/** An address that can stand in a 7-bit header as it is. */
export const PLAIN_ADDRESS = /^[\w.!#$%&'*+/=?^`{|}~-]{1,64}@[a-z\d.-]{1,189}$/i;

// Neither Base64 nor quoted-printable can have `=_`.
const BOUNDARY = '=_gkv';

function latin(text: string, field: string): string {
  const odd = NOT_LATIN.exec(text)?.[0];
  if (odd !== undefined) throw badField(field, `has ${JSON.stringify(odd)}, which a line of ISO 8859-1 cannot hold`);
  return text;
}

/** RFC 2047, in words of at most 75 characters. */
const encoded = (text: string): string =>
  text
    .match(/.{1,42}/g)!
    .map((piece) => `=?ISO-8859-1?B?${Buffer.from(piece, 'latin1').toString('base64')}?=`)
    .join('\r\n ');

function mailbox({ name, address }: Correspondent, field: string): string {
  if (!PLAIN_ADDRESS.test(address)) throw badField(field, 'must be an address in ASCII, with no quotes');
  if (!name) return `<${address}>`;
  return `${/^[\w .,&()+-]+$/.test(latin(name, field)) ? `"${name}"` : encoded(name)} <${address}>`;
}

/** Every mail of the profile is 7-bit MIME (section 2.2). */
export function writeMail({ from, to, at, messageId, subject, lines, files = [], fields = [] }: Letter): Buffer {
  const body = Buffer.from(lines.map((line) => `${latin(line, 'text')}\r\n`).join(''), 'latin1');
  const text = [
    'Content-Type: text/plain; charset=ISO-8859-1',
    'Content-Transfer-Encoding: quoted-printable',
    '',
    libqp.wrap(libqp.encode(body), 76),
  ].join('\r\n');
  const parts = [text, ...files.map((file) => enclosurePart({ ...file, type: 'application/octet-stream' }))];
  const header = [
    `From: ${mailbox(from, 'from')}`,
    `To: ${mailbox(to, 'to')}`,
    `Subject: ${latin(subject, 'subject').replace(/[^ ]*[\xa0-\xff][^ ]*/g, encoded)}`,
    `Date: ${mailDate(at, (GERMANY.wallTime(at).getTime() - at) / 60_000)}`,
    `Message-ID: <${messageId}>`,
    ...fields,
    'MIME-Version: 1.0',
  ];
  const content =
    files.length === 0
      ? [text]
      : [
          `Content-Type: multipart/mixed; boundary="${BOUNDARY}"`,
          '',
          ...parts.flatMap((part) => [`--${BOUNDARY}`, part]),
          `--${BOUNDARY}--\r\n`,
        ];
  return Buffer.from([...header, ...content].join('\r\n'), 'latin1');
}

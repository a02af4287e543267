import { isUtf8 } from 'node:buffer';
import { encode, wrap } from 'libqp';
import { fieldsIn, isBlankLine } from '../../mime/lines.ts';
import { outlineOf, type Part } from '../../mime/outline.ts';
import { contentType, parameterOf, transferEncoding } from '../../mime/parameters.ts';
import { decodedBody } from '../../mime/text.ts';
import { base64Lines } from '../../mime/transfer.ts';
import { latin1 } from '../line-ends.ts';
import type { Note } from '../record.ts';
import { isFit, sevenBitField, type Conversion } from './seven-bit-field.ts';

const EMBEDDED_TEXT = /^(text\/|message\/)/;

/**
 * A message as RFC 4155's default format wants it: in seven bits, fully qualified, and with no line that reads as a
 * separator. What is fit already keeps its bytes, and every part decodes to what it was.
 */
export function sevenBit(bytes: Buffer, conversion: Conversion): Buffer {
  const root = outlineOf(bytes);
  const converted = missingFields(root, conversion) + convertPart(bytes, root, conversion, true);
  if (isFit(converted)) return latin1(converted);
  conversion.note('It is too malformed to convert, so all of it became a base64 attachment.');
  const header = 'MIME-Version: 1.0\r\nContent-Type: application/octet-stream; name="message.eml"\r\n';
  return latin1(
    `${missingFields({}, conversion)}${header}Content-Transfer-Encoding: base64\r\n\r\n${base64Lines(bytes)}`,
  );
}

/** RFC 2822 3.6 demands these two. */
function missingFields({ envelope }: Pick<Part, 'envelope'>, { sender, sentAt, note }: Conversion): string {
  const fields = [];
  if (envelope?.date === undefined) fields.push(`Date: ${new Date(sentAt).toUTCString().replace('GMT', '+0000')}\r\n`);
  if (envelope?.from === undefined) fields.push(`From: ${sender}\r\n`);
  for (const field of fields) note(`It had no ${field.slice(0, 4)} field, so one was made from its envelope.`);
  return fields.join('');
}

/** @param isOuter whether this is the message itself, and not one that it quotes */
function convertPart(bytes: Buffer, part: Part, conversion: Conversion, isOuter = false): string {
  const children = part.message ? [part.message] : (part.parts ?? []);
  const wasEncoded = /^(base64|quoted-printable)$/i.test(transferEncoding(part.encoding));
  const { body, labels } =
    children.length > 0 && !wasEncoded
      ? convertWrapper(bytes, part, children, conversion)
      : convertLeaf(bytes, part, conversion.note);
  const fields = [...fieldsIn(bytes, part.start, part.body)];
  const header = fields
    .filter(({ name }) => !Object.keys(labels).some((label) => label.toLowerCase() === name))
    .map(({ start, end }) => sevenBitField(bytes.toString('latin1', start, end), conversion, isOuter));
  const added = Object.entries(labels).map(([name, value]) =>
    sevenBitField(`${name}: ${value}\r\n`, conversion, false),
  );
  if (added.length > 0 && part.envelope && !fields.some(({ name }) => name === 'mime-version'))
    added.unshift('MIME-Version: 1.0\r\n');
  const hasBlankLine = part.body > part.start && isBlankLine(bytes, fields.at(-1)?.end ?? part.start);
  return [...header, ...added, hasBlankLine || body ? '\r\n' : '', body].join('');
}

interface Converted {
  readonly body: string;
  /** Fields that replace the part's own. */
  readonly labels: Readonly<Record<string, string>>;
}

/** A multipart or a message may not be encoded itself (RFC 2045 6.4). */
function convertWrapper(bytes: Buffer, part: Part, children: readonly Part[], conversion: Conversion): Converted {
  const between = (start: number, end: number): string => {
    const text = bytes.toString('latin1', start, end).replace(/\r?\n/g, '\r\n');
    if (isFit(text)) return text;
    conversion.note('Text outside its MIME parts, which no mail program shows, could not be kept.');
    return text.replace(/[^\r\n]+/g, (line) => (isFit(line) ? line : ''));
  };
  const pieces = children.map(
    (child, at) => between(children[at - 1]?.end ?? part.body, child.start) + convertPart(bytes, child, conversion),
  );
  const body = pieces.join('') + between(children.at(-1)!.end, part.end);
  if (/^multipart\/signed/i.test(part.type ?? '') && body !== bytes.toString('latin1', part.body, part.end))
    conversion.note('Its signature no longer holds. The dialect mboxrd keeps the bytes.');
  if (!/^(8bit|binary)$/i.test(transferEncoding(part.encoding)) || isFit(bytes.toString('latin1', part.body, part.end)))
    return { body, labels: {} };
  return { body, labels: { 'Content-Transfer-Encoding': '7bit' } };
}

function convertLeaf(bytes: Buffer, part: Part, note: Note): Converted {
  const original = bytes.toString('latin1', part.body, part.end);
  const type = contentType(part.type ?? 'text/plain');
  const label = type.label.toLowerCase() || 'text/plain';
  const encoding = transferEncoding(part.encoding).toLowerCase();
  const isEncoded = encoding === 'base64' || encoding === 'quoted-printable';
  // RFC 4155 4: an attached mbox is encoded, however it arrived.
  if (isFit(original) && (isEncoded || label !== 'application/mbox')) return { body: original, labels: {} };
  const content = decodedBody(bytes, part);
  const text = content.toString('latin1');
  const isEightBit = /[\x80-\xff]/.test(text);
  note(
    `A part was encoded, since it ${isEightBit ? 'had 8-bit bytes' : 'had a separator or a line that mail may not have'}.`,
  );
  const labels: Record<string, string> = {};
  if (label.startsWith('text/') && isEightBit && parameterOf(type, 'charset') === undefined)
    labels['Content-Type'] = `${part.type ?? label}; charset=${isUtf8(content) ? 'utf-8' : 'unknown-8bit'}`;
  // Quoted-printable has the file's line ends, so it suits only lines. A file's last line must end, as base64's does.
  const isLines = EMBEDDED_TEXT.test(label) && !/\r(?!\n)|(?<!\r)\n/.test(text);
  if (!isLines || encoding === 'base64' || (part.envelope && !text.endsWith('\n')))
    return { body: base64Lines(content), labels: { ...labels, 'Content-Transfer-Encoding': 'base64' } };
  // The encoder leaves "From " as it is, and a soft break could put two dashes at the start of a line.
  const body = wrap(encode(content), 74).replace(/^F(?=rom )|(?<==\r\n)-/gm, (first) =>
    first === 'F' ? '=46' : '=2D',
  );
  return { body, labels: { ...labels, 'Content-Transfer-Encoding': 'quoted-printable' } };
}

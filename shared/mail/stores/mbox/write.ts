import { isAscii } from 'node:buffer';
import { addressesIn } from '../../mime/headers.ts';
import { fieldsIn, isBlankLine, isSpace, lineAfter } from '../../mime/lines.ts';
import { fieldOf, leadingFields, returnPathOf, withoutFields } from '../fields.ts';
import { toLf, withLastLineEnd } from '../line-ends.ts';
import type { Mail, Note } from '../record.ts';
import { DIALECTS, escaped, type Dialect } from './dialects.ts';
import { writeSeparator } from './separator.ts';
import { sevenBit } from './seven-bit.ts';
import { stateFields, writeState } from './state.ts';

const ADDRESS = /^(?:[^\p{Cc}\s"(),:;<>@[\\\]]+|"(?:[^\p{Cc}"\\]|\\[ -~])*")(@[^\p{Cc}\s"(),;<>@\\]+)?$/u;

export interface MboxWriting {
  readonly dialect: Dialect;
  /** For a bounce's sender, and in the default format for any address that has none. */
  readonly domain: string;
  /** An index holds the flags, so the message gets no state fields and loses none. */
  readonly hasIndex?: boolean;
}

/** A message as it lies in the file: its separator, itself and its empty line. */
export function mboxEntry(mail: Mail, writing: MboxWriting, note: Note): Buffer {
  const { dialect, domain, hasIndex } = writing;
  const { hasLength, isReversible } = DIALECTS[dialect];
  const sender = senderOf(mail, writing, note);
  const forged = hasIndex ? [] : stateFields(mail.bytes, hasLength);
  for (const { name } of forged) note(`Its own ${name} field was dropped, since mbox gives that a meaning.`);
  const given = withoutFields(mail.bytes, forged);
  const whole = dialect === 'default' ? sevenBit(given, { domain, sender, sentAt: mail.receivedAt, note }) : given;
  const local = toLf(withLastLineEnd(whole, note), note);
  const message = escaped(local, dialect);
  if (!isReversible && message.length > local.length) note('A line that starts with "From " now starts with ">From ".');
  // A first line that starts with a blank would fold into a field before it.
  const headerEnd = leadingFields(message).at(-1)?.end ?? (isSpace(message[0]) ? [...fieldsIn(message)][0]!.end : 0);
  const state = hasIndex ? '' : writeState(message, mail.flags, note);
  const length = hasLength ? `Content-Length: ${message.length - bodyStart(message)}\n` : '';
  return Buffer.concat([
    Buffer.from(writeSeparator(sender, mail.receivedAt)),
    message.subarray(0, headerEnd),
    Buffer.from(state + length),
    message.subarray(headerEnd),
    Buffer.from('\n'),
  ]);
}

function bodyStart(message: Buffer): number {
  let at = 0;
  while (at < message.length && !isBlankLine(message, at)) at = lineAfter(message, at);
  return lineAfter(message, at);
}

function senderOf({ sender, bytes }: Mail, { dialect, domain }: MboxWriting, note: Note): string {
  const address = sender ?? returnPathOf(bytes) ?? addressesIn(fieldOf(bytes, 'from') ?? '')[0]?.address ?? '';
  const match = address.length <= 254 && ADDRESS.exec(address);
  if (match && dialect !== 'default') return address;
  if (match && isAscii(Buffer.from(address))) return match[1] ? address : `${address}@${domain}`;
  if (sender) note(`The envelope sender was lost, since a separator cannot hold it.`);
  return `MAILER-DAEMON@${domain}`;
}

import type { Instant } from '../../../platform/time/instant.ts';
import { isBlankLine, LF, lineAfter } from '../../mime/lines.ts';
import { leadingFields, returnPathOf } from '../fields.ts';
import { latin1, toLf, withLastLineEnd } from '../line-ends.ts';
import { noteLostExtras, noteLostFlags } from '../losses.ts';
import { digestOf, type Mail, type Note } from '../record.ts';
import type { SpoolHeader, SpoolOption } from './header-file.ts';
import { countOf, optionOf } from './read.ts';

const DIGITS = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const TYPES = new Map(
  Object.entries({
    bcc: 'B',
    cc: 'C',
    from: 'F',
    'message-id': 'I',
    received: 'P',
    'reply-to': 'R',
    sender: 'S',
    to: 'T',
  }),
);
// They describe the files or the hold, so they are written anew.
const RESTATED = /^(body_linecount|body_zerocount|spool_file_wireformat|frozen|N)$/;

export interface SpoolWriting {
  /** A login, a uid and a gid. */
  readonly caller: string;
  readonly now: Instant;
  /** For mail that comes from no queue. Without any, it is frozen. */
  readonly recipients: readonly string[];
}

const base62 = (value: number, length: number): string =>
  Array.from({ length }, (_, at) => DIGITS[Math.floor(value / 62 ** (length - 1 - at)) % 62]).join('');

/** The time, as in Exim's own, and then the message's identity, so that a second export finds it there. */
function idOf({ receivedAt, identity }: Mail, folder: string): string {
  const rest = base62(parseInt(digestOf(folder, identity).slice(0, 13), 16), 8);
  return `${base62(Math.floor(receivedAt / 1000), 6)}-${rest.slice(0, 6)}-${rest.slice(6)}`;
}

/** On one line, whatever it holds. */
const wire = (address: string): string => Buffer.from(address.replace(/\p{Cc}/gu, '')).toString('latin1');
const option = (name: string, value: number): SpoolOption => ({ mark: '-', name, value: String(value) });

/** A message's `-H` file, and the bytes of its `-D` file. */
export function spoolFiles(
  mail: Mail,
  folder: string,
  writing: SpoolWriting,
  note: Note,
): { header: SpoolHeader; data: Buffer } {
  noteLostFlags(mail.flags, () => false, note);
  noteLostExtras(mail, 'exim', note);
  const { spooled } = mail.queued ?? {};
  const { header, body } = spooled ? respooled(mail, spooled, writing, note) : spooledAnew(mail, folder, writing, note);
  return { header, data: Buffer.concat([latin1(`${header.id}-D\n`), body]) };
}

interface Spooled {
  readonly header: SpoolHeader;
  readonly body: Buffer;
}

/** From one spool to another, the `-H` file keeps its bytes. */
function respooled({ bytes, queued }: Mail, header: SpoolHeader, { now }: SpoolWriting, note: Note): Spooled {
  let start = 0;
  const sent = header.headers.flatMap(({ type, text }) => (type === '*' ? [] : text)).join('');
  for (let lines = countOf(latin1(sent), LF); lines >= 0; lines--) start = lineAfter(bytes, start);
  const has = (name: string): boolean => optionOf(header, name) !== undefined;
  const freezing = queued!.isHeld && !has('frozen') && !has('N') ? [option('frozen', Math.floor(now / 1000))] : [];
  return {
    header: { ...header, options: [...header.options, ...freezing] },
    body: has('spool_file_wireformat') ? bytes.subarray(start) : toLf(bytes.subarray(start), note),
  };
}

function spooledAnew(mail: Mail, folder: string, writing: SpoolWriting, note: Note): Spooled {
  const message = toLf(withLastLineEnd(mail.bytes, note), note);
  // Exim takes a NUL in a header for a damaged file.
  const nul = message.includes(0) ? message.indexOf(0) : Infinity;
  const fields = leadingFields(message).filter(({ end }) => end <= nul);
  const headerEnd = fields.at(-1)?.end ?? 0;
  const isParted = isBlankLine(message, headerEnd);
  if (!isParted) note('An empty line was added where its header ends.');
  const body = message.subarray(isParted ? lineAfter(message, headerEnd) : headerEnd);

  const recipients = mail.queued?.recipients.map(({ address }) => address) ?? writing.recipients;
  if (recipients.length === 0) note('It has no recipients, so it is frozen. Name them with --recipient, or exim -Mar.');
  const { caller = writing.caller, warnings = 0, options = [] } = mail.extras.exim ?? {};
  const zeros = countOf(body, 0);
  const header = {
    id: idOf(mail, folder),
    caller,
    sender: wire(mail.sender ?? returnPathOf(message) ?? ''),
    seconds: Math.floor(mail.receivedAt / 1000),
    warnings,
    options: [
      ...options.filter(({ name }) => !RESTATED.test(name)),
      option('body_linecount', countOf(body, LF)),
      ...(zeros > 0 ? [option('body_zerocount', zeros)] : []),
      ...(mail.queued?.isHeld || recipients.length === 0 ? [option('frozen', Math.floor(writing.now / 1000))] : []),
    ],
    done: [],
    recipients: recipients.map((address) => ({ address: wire(address) })),
    headers: fields.map(({ name, start, end }) => ({
      type: TYPES.get(name) ?? ' ',
      text: message.toString('latin1', start, end),
    })),
  };
  return { header, body };
}

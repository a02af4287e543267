import { CodecError } from './errors.ts';
import { fromEuc } from './euc-jp.ts';
import { unpadded, writeField } from './fields.ts';

// A NACCS EDI message is a header of 398 bytes and lines of fields. Its text here has a character for each byte.

const HEADER_BYTES = 398;
const LENGTH_AT = 392;
const MAX_BYTES = 700_000;

type Places = Readonly<Record<string, readonly [offset: number, width: number]>>;
type Header<P extends Places> = { readonly [Name in keyof P]: string };

/** Table 3-1-2. */
export const REQUEST = {
  procedure: [3, 5],
  userCode: [29, 5],
  identification: [34, 3],
  password: [37, 8],
  tag: [219, 26],
  reference: [253, 10],
  continuation: [263, 100],
  system: [364, 1],
} as const satisfies Places;
export type RequestHeader = Header<typeof REQUEST>;

/** Table 3-1-5, which is the one for mail. */
export const RESULT = {
  procedure: [3, 5],
  output: [8, 7],
  receivedAt: [15, 14],
  userCode: [29, 5],
  address: [51, 64],
  subject: [115, 64],
  tag: [219, 26],
  split: [245, 3],
  last: [248, 1],
  type: [249, 1],
  reference: [253, 10],
  continuation: [263, 100],
  routing: [363, 1],
} as const satisfies Places;
export type ResultHeader = Header<typeof RESULT>;

/** Writes the values over a header, or over a message that starts with one. */
export function withHeader<P extends Places>(places: P, message: string, values: Partial<Header<P>>): string {
  let header = message.slice(0, HEADER_BYTES);
  for (const [name, [offset, width]] of Object.entries(places)) {
    const value = values[name];
    if (value !== undefined)
      header = header.slice(0, offset) + writeField(value, { type: 'sn', width }, name) + header.slice(offset + width);
  }
  return header + message.slice(HEADER_BYTES);
}

/** @param body from `writeFields` */
export function writeMessage<P extends Places>(places: P, values: Partial<Header<P>>, body: string): string {
  const length = HEADER_BYTES + 2 + body.length;
  if (length > MAX_BYTES) throw new CodecError('length', 'The message', 'would be longer than 700,000 bytes');
  return `${withHeader(places, String(length).padStart(6, '0').padStart(HEADER_BYTES), values)}\r\n${body}`;
}

/** Takes anything, so that even a broken request's notice can have its tag. What is not ASCII is left out. */
export function readHeader<P extends Places>(places: P, message: string): Header<P> {
  const valueAt = ([offset, width]: Places[string]): string => {
    const bytes = unpadded(message.slice(offset, offset + width));
    return /^[ -~]*$/.test(bytes) ? bytes : '';
  };
  return Object.fromEntries(Object.entries(places).map(([name, place]) => [name, valueAt(place)])) as Header<P>;
}

/** The length field ends a message (table 3-1-2). Only blank lines may follow, which mail adds. */
export function cutToLength(text: string): string {
  const [digits, fail] = [
    text.slice(LENGTH_AT, HEADER_BYTES),
    (cause: string): CodecError => new CodecError('length', 'The length field', cause),
  ];
  if (text.search(/[\r\n]/) === HEADER_BYTES && text[HEADER_BYTES] === '\n')
    throw new CodecError('length', 'The header', 'ends with LF alone, and each line must end with CRLF');
  if (text.slice(HEADER_BYTES, HEADER_BYTES + 2) !== '\r\n')
    throw new CodecError(
      'length',
      'The header',
      `must have ${HEADER_BYTES} bytes and then CRLF, and its line has ${text.search(/\r?\n|$/)}`,
    );
  const length = /^\d{6}$/.test(digits) ? Number(digits) : 0;
  if (length < HEADER_BYTES + 2 || length > MAX_BYTES) throw fail('must be six digits from 000400 to 700000');
  const message = text.slice(0, length);
  if (message.length < length || !message.endsWith('\r\n') || /[^\r\n]/.test(text.slice(length)))
    throw fail(`says ${length} bytes, and there are ${text.length}, counting the header and each CRLF`);
  return message;
}

/** @param message from `cutToLength` */
export const linesOf = (message: string): string[] =>
  message
    .slice(HEADER_BYTES + 2)
    .split('\r\n')
    .slice(0, -1);

/** For a result that has no layout, such as a report in CSV. */
export const plainLines = (message: string): string[] =>
  linesOf(message).map((line, at) => fromEuc(line, `lines[${at}]`));

const SYSTEMS = /^[124-8]$/;

/** Reserved areas are not checked, since the centre's own package software writes in one. */
export function checkRequestHeader(message: string): void {
  const odd = message.slice(0, HEADER_BYTES).search(/[^ -~]/);
  if (odd >= 0) throw new CodecError('header', 'The header', `has what is not printable ASCII at its byte ${odd + 1}`);
  if (!SYSTEMS.test(readHeader(REQUEST, message).system))
    throw new CodecError('header', 'system', 'must be 1, 2, or from 4 to 8');
}

/** Stars out the password. In a header that has slipped it could stand anywhere, so then all of that line goes. */
export function masked(text: string): string {
  const [offset, width] = REQUEST.password;
  const isWhole = text.indexOf('\r\n') === HEADER_BYTES;
  if (!isWhole) return text.replace(/^[\r\n]*[^\r\n]*/, (line) => line.replace(/[^ \r\n]/g, '*'));
  return text.slice(0, offset) + '*'.repeat(width) + text.slice(offset + width);
}

/** Unless the text is just one message, any later line could be a header too. */
function messageOrFirstLine(text: string): string {
  try {
    return cutToLength(text);
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    return /^[\r\n]*[^\r\n]*(\r\n)?/.exec(text)![0];
  }
}

/** What may be kept of a request that could be wrong. Its password may have strayed into the reserved area behind it. */
export function forJournal(text: string): string {
  const [[start], [end], kept] = [REQUEST.password, REQUEST.tag, masked(messageOrFirstLine(text))];
  return kept.slice(0, start) + kept.slice(start, end).replace(/[^ \r\n]/g, '*') + kept.slice(end);
}

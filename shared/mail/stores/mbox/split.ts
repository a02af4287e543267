import { FIELD } from '../fields.ts';
import { StoreError } from '../record.ts';
import { MAX_SEPARATOR_BYTES, readSeparator, type Separator } from './separator.ts';
import type { Window } from './window.ts';

const FROM = Buffer.from('\nFrom ');
const USUAL_FIELD = /^(?:return-path|received|delivered-to|from|date|subject|to|message-id|x-[\w-]+):/i;
const LEAD = /^(?:\xef\xbb\xbf)?(?:[ \t]*\r?\n)*/;
const PEEK_BYTES = 2 * MAX_SEPARATOR_BYTES;

/** A separator line, and where it lies. */
export interface Opening {
  readonly start: number;
  /** Where its message starts. */
  readonly end: number;
  readonly line: string;
  /** Undefined if its date cannot be read. */
  readonly separator?: Separator;
}

/**
 * The separator at the start of a line, if it is one. An empty line before it and a header after it each speak for it,
 * and the less it looks like RFC 4155's, the more of that it needs.
 * @param needsDate where lines that start with `From ` are not escaped
 */
export async function openingAt(file: Window, start: number, needsDate: boolean): Promise<Opening | undefined> {
  const text = await file.text(start, PEEK_BYTES);
  const [line = '', first = '', second = ''] = text.split('\n', 3);
  if (!line.startsWith('From ') || line.length > MAX_SEPARATOR_BYTES) return undefined;
  const separator = readSeparator(line);
  const opening = { start, end: Math.min(start + line.length + 1, file.size), line: line.trimEnd(), separator };
  if (separator && FIELD.test(first)) return opening;
  const startsHeader = USUAL_FIELD.test(first) && (FIELD.test(second) || /^[ \t]/.test(second));
  if (separator ? separator.isWordy : needsDate || !startsHeader) return undefined;
  const before = await file.text(Math.max(0, start - 3), Math.min(3, start));
  return /\n\r?\n$|^(\r?\n|\xef\xbb\xbf)?$/.test(before) ? opening : undefined;
}

/** The first separator on a line that starts at or after an offset, which is not 0. */
export async function nextOpening(file: Window, from: number, needsDate: boolean): Promise<Opening | undefined> {
  for (let at = await file.find(FROM, from - 1); at >= 0; at = await file.find(FROM, at + 1)) {
    const opening = await openingAt(file, at + 1, needsDate);
    if (opening) return opening;
  }
  return undefined;
}

/**
 * The separator that starts a file, after any byte order mark and empty lines. Undefined if it has no more than those.
 * @throws StoreError if it is no mbox
 */
export async function firstOpening(file: Window): Promise<Opening | undefined> {
  const head = await file.text(0, 64 * 1024);
  const start = LEAD.exec(head)![0].length;
  if (start === file.size) return undefined;
  const opening = await openingAt(file, start, false);
  if (opening) return opening;
  throw new StoreError(start, whyNoMbox(head.slice(start)));
}

function whyNoMbox(head: string): string {
  if (head.startsWith('\x1f\x8b') || head.startsWith('PK\x03\x04')) return 'It is compressed. Unpack it first.';
  if (/^(\xff\xfe|\xfe\xff|F\0r\0|\0F\0r)/.test(head))
    return 'It was saved as UTF-16, and an mbox is bytes. Use the original.';
  if (/^From [^\n\r]*\r[^\n]/.test(head)) return "Its lines end in CR alone. Convert it first, with tr '\\r' '\\n'.";
  return 'An mbox starts with a separator, such as "From ana@example.org Thu Jan  1 00:00:00 2026", and this is none.';
}

/** What follows a message that claims to end here, give or take its empty line: a separator, the end, or neither. */
export async function openingAfter(file: Window, end: number): Promise<Opening | 'end' | undefined> {
  if (end > file.size) return undefined;
  const at = end + /^(\r?\n){0,2}/.exec(await file.text(end, 4))![0].length;
  if (at === file.size) return 'end';
  return (await file.text(at - 1, 1)) === '\n' ? openingAt(file, at, false) : undefined;
}

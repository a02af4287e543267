import { fieldsIn } from './lines.ts';
import type { Part } from './outline.ts';

/** What stands between the brackets of IMAP's BODY[] (RFC 3501 6.4.5). */
export interface Section {
  path: readonly number[];
  text?: 'HEADER' | 'HEADER.FIELDS' | 'HEADER.FIELDS.NOT' | 'MIME' | 'TEXT';
  fields?: readonly string[];
}

/** Where a section lies in the message, if it has it. For chosen fields it is their header: see `pickFields`. */
export function rangeOf(root: Part, { path, text }: Section): { start: number; end: number } | undefined {
  const part = partAt(root, path);
  if (!part) return undefined;
  if (text === undefined) return { start: path.length ? part.body : part.start, end: part.end };
  if (text === 'MIME') return { start: part.start, end: part.body };
  const message = path.length ? part.message : part;
  if (!message) return undefined;
  return text === 'TEXT' ? { start: message.body, end: message.end } : { start: message.start, end: message.body };
}

function partAt(root: Part, path: readonly number[]): Part | undefined {
  let part: Part | undefined = root;
  for (const [index, number] of path.entries()) {
    const holder: Part = index === 0 ? root : (part.message ?? part);
    // Whatever is no multipart has one part, which is its own body.
    const isOwnBody = !holder.parts && number === 1 && (index === path.length - 1 || holder.message !== undefined);
    part = isOwnBody ? holder : holder.parts?.[number - 1];
    if (!part) return undefined;
  }
  return part;
}

/** The named fields of a header, or all the others, and then its blank line if it has one (RFC 3501 6.4.5). */
export function pickFields(header: Buffer, fields: readonly string[], not: boolean): Buffer {
  const names = new Set(fields.map((name) => name.toLowerCase()));
  const picked = Buffer.allocUnsafe(header.length);
  let [length, last] = [0, 0];
  for (const { name, start, end } of fieldsIn(header)) {
    if (names.has(name) !== not) length += header.copy(picked, length, start, end);
    last = end;
  }
  return picked.subarray(0, length + header.copy(picked, length, last));
}

import { CR, LF } from '../mime/lines.ts';
import type { Note } from './record.ts';

/** A CRLF stays, and so does a lone CR. */
export function toCrlf(bytes: Buffer): Buffer {
  let bare = 0;
  for (let at = bytes.indexOf(LF); at >= 0; at = bytes.indexOf(LF, at + 1)) if (bytes[at - 1] !== CR) bare++;
  if (bare === 0) return bytes;
  const wire = Buffer.allocUnsafe(bytes.length + bare);
  for (let from = 0, to = 0; from < bytes.length; from++) {
    const byte = bytes[from]!;
    if (byte === LF && bytes[from - 1] !== CR) wire[to++] = CR;
    wire[to++] = byte;
  }
  return wire;
}

/** A CRLF after a lone CR stays too, since that CR would otherwise read back as part of the line end. */
export function toLf(bytes: Buffer, note: Note): Buffer {
  const local = Buffer.allocUnsafe(bytes.length);
  let [to, hasBare] = [0, false];
  for (let from = 0; from < bytes.length; from++) {
    const byte = bytes[from]!;
    if (byte === LF) {
      if (bytes[from - 1] !== CR) hasBare = true;
      else if (bytes[from - 2] !== CR) to--;
    }
    local[to++] = byte;
  }
  if (hasBare) note('A line feed without a carriage return can no longer be told from a line end.');
  return local.subarray(0, to);
}

export function withLastLineEnd(bytes: Buffer, note: Note): Buffer {
  if (bytes.length === 0 || bytes.at(-1) === LF) return bytes;
  note('Its last line had no line end, so one was added.');
  return Buffer.concat([bytes, Buffer.from('\r\n')]);
}

export const latin1 = (text: string): Buffer => Buffer.from(text, 'latin1');

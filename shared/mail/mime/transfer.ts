import { CR, isSpace, LF } from './lines.ts';

const EQUALS = 61;
const NO_DIGITS = [-1, -1] as const;
const HEX = Int8Array.from({ length: 256 }, (_, byte) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(byte).toLowerCase()),
);

/** Some programs pad each line, and Node would stop at the first padding. */
export function fromBase64(text: string): Buffer {
  const bytes = Buffer.allocUnsafe(text.length);
  let length = 0;
  // No regular expression: once V8 stops optimizing them, as in a busy process, a run of 4 MB overflows its stack.
  for (let start = 0, end: number; start < text.length; start = end + 1) {
    end = text.indexOf('=', start);
    if (end < 0) end = text.length;
    if (end > start) length += bytes.write(text.slice(start, end), length, 'base64');
  }
  return bytes.subarray(0, length);
}

/** RFC 2045 6.7. An equals sign that begins no escape stays. */
export function fromQuotedPrintable(encoded: Buffer): Buffer {
  const bytes = Buffer.allocUnsafe(encoded.length);
  let length = 0;
  for (let at = 0; at < encoded.length;) {
    const byte = encoded[at]!;
    const [high, low] = byte === EQUALS ? [HEX[encoded[at + 1] ?? 0]!, HEX[encoded[at + 2] ?? 0]!] : NO_DIGITS;
    if (high >= 0 && low >= 0) {
      bytes[length++] = high * 16 + low;
      at += 3;
    } else if (byte === EQUALS || isSpace(byte)) {
      let next = at + 1;
      while (isSpace(encoded[next])) next++;
      const lineBreak = encoded[next] === LF ? 1 : encoded[next] === CR && encoded[next + 1] === LF ? 2 : 0;
      if (lineBreak === 0 && (byte !== EQUALS || next < encoded.length))
        while (at < next) bytes[length++] = encoded[at++]!;
      else at = byte === EQUALS ? next + lineBreak : next;
    } else bytes[length++] = encoded[at++]!;
  }
  return bytes.subarray(0, length);
}

/** In lines of 76 characters, each with its CRLF. */
export const base64Lines = (bytes: Buffer): string => bytes.toString('base64').replace(/.{1,76}/g, '$&\r\n');

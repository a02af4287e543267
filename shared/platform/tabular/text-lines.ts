import { isUtf8 } from 'node:buffer';
import { fileError, TableError } from './table-error.ts';

export interface TextLine {
  line: number;
  text: string;
  /** False for a last line with no line break after it. */
  ended: boolean;
}

export interface LineBatch {
  lines: TextLine[];
  /** How much of the file has been read, from 0 to 1. */
  fraction: number;
}

export const MAX_ROW_LENGTH = 65_536;
const SLICE_BYTES = 16_384;
// Joined files bring their byte order marks along, and DOS tools end a file with Ctrl-Z.
// eslint-disable-next-line no-control-regex
const FILE_MARKS = /^(\uFEFF|ï»¿)+|\x1a$/g;

/** Decodes a file a slice at a time, so that no step is long. Blank lines are counted and left out. */
export function* textLines(bytes: Uint8Array, codePage = 'windows-1252'): Generator<LineBatch> {
  const decoder = new TextDecoder(encodingOf(bytes, codePage));
  let line = 0;
  let rest = '';
  for (let start = 0; start < bytes.length; start += SLICE_BYTES) {
    const end = Math.min(start + SLICE_BYTES, bytes.length);
    const last = end === bytes.length;
    // Without `stream`, some releases of Node 20 decode Windows-1252 as Latin-1 and lose 0x80 to 0x9F.
    const text = rest + decoder.decode(bytes.subarray(start, end), { stream: true }) + (last ? decoder.decode() : '');
    if (text.includes('\0')) throw fileError('The file is not plain text. Save it as "CSV UTF-8" and send that file.');

    // A CR that ends a slice may be the first half of a CRLF.
    const pieces = text.split(last ? /\r\n|\n|\r/ : /\r\n|\n|\r(?!$)/);
    rest = last ? '' : (pieces.pop() ?? '');
    const lines: TextLine[] = [];
    pieces.forEach((piece, index) => {
      line += 1;
      const content = piece && piece.replace(FILE_MARKS, '');
      if (content.trim() !== '') lines.push({ line, text: content, ended: !last || index < pieces.length - 1 });
    });
    if (rest.length > MAX_ROW_LENGTH) {
      const cause = `The line has over ${MAX_ROW_LENGTH} characters. Send a CSV file with one row on each line.`;
      throw new TableError([{ line: line + 1, cause }]);
    }
    yield { lines, fraction: end / bytes.length };
  }
}

function encodingOf(bytes: Uint8Array, codePage: string): string {
  const [first, second, third] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  const marked = first === 0xef && second === 0xbb && third === 0xbf;
  return marked || isUtf8(bytes) ? 'utf-8' : codePage;
}

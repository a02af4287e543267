import { pipeline, Readable } from 'node:stream';
import { createGunzip, createGzip } from 'node:zlib';
import type { FileName } from './file-names.ts';
import { REQUEST_ERROR } from './requests.ts';

/** A file of which no line may be used. */
export class UnreadableFile extends Error {
  override readonly name = 'UnreadableFile';
}

/** A response that says only `Request-File Error`. */
export class RefusedRequest extends UnreadableFile {}

export interface Line {
  /** From 1, as an editor counts. */
  readonly number: number;
  readonly text: string;
}

type Stream<T> = Iterable<T> | AsyncIterable<T>;

// Section 5.5 reckons with 6.25 million records of 45 bytes.
export const MAX_BYTES = 2 ** 30;
const MAX_LINES = 20_000_000;
const MAX_LINE = 1000;
const TRAILER = /^\s*Zeilenanzahl:\s*(\d+)/i;
// A byte order mark, read as ISO 8859-1, and the Ctrl-Z with which DOS tools end a file.
// eslint-disable-next-line no-control-regex
const FILE_MARKS = /^ï»¿|\x1a$/;

const through = (chunks: Stream<Uint8Array>, codec: NodeJS.ReadWriteStream): AsyncIterable<Buffer> =>
  // A failure reaches whoever reads.
  pipeline(Readable.from(chunks), codec, () => undefined) as AsyncIterable<Buffer>;

async function* unpacked(chunks: Stream<Uint8Array>): AsyncGenerator<Buffer> {
  try {
    yield* through(chunks, createGunzip());
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.startsWith('Z_')) throw error;
    throw new UnreadableFile('It is cut short or damaged, or is not packed by gzip as its name says.');
  }
}

/** Lines end in CR, and people's tools make that LF or CRLF. */
async function* linesIn(chunks: Stream<Uint8Array>): AsyncGenerator<string[]> {
  let [rest, bytes] = ['', 0];
  for await (const chunk of chunks) {
    if ((bytes += chunk.length) > MAX_BYTES) throw new UnreadableFile('It holds more than 1 GiB.');
    // A CR that ends a chunk may be half of a CRLF.
    const lines = (rest + Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length).toString('latin1')).split(
      /\r\n|\n|\r(?!$)/,
    );
    // A longer line is refused or ignored, and its start tells which.
    rest = lines.pop()!;
    if (rest.length > MAX_LINE + 2) rest = rest.slice(0, MAX_LINE + 1) + rest.slice(-1);
    yield lines;
  }
  yield [rest.replace(/\r$/, '')];
}

/**
 * A file's lines in batches, without blank ones and the trailer. Only its end shows whether it is whole, so nothing may
 * take effect until this has ended without an `UnreadableFile`.
 */
export async function* readLines(chunks: Stream<Uint8Array>, { kind, isGzip }: FileName): AsyncGenerator<Line[]> {
  let [number, filled, isClosed] = [0, 0, false];
  // It reads on past the trailer, since gzip's checksum comes last.
  for await (const texts of linesIn(isGzip ? unpacked(chunks) : chunks)) {
    const lines: Line[] = [];
    for (const whole of isClosed ? [] : texts) {
      const text = whole.replace(FILE_MARKS, '');
      if (++number > MAX_LINES) throw new UnreadableFile('It has more than 20 million lines.');
      if (text.includes('\0')) throw new UnreadableFile(`Line ${number} is not text. Save the file as ISO 8859-1.`);
      if (text.trim() === '') continue;
      filled++;
      const count = TRAILER.exec(text)?.[1];
      if (count !== undefined) {
        if (Number(count) !== filled && Number(count) !== number)
          throw new UnreadableFile(`Its last line counts ${Number(count)} lines, but it has ${filled}.`);
        isClosed = true;
        break;
      }
      if (text.length > MAX_LINE) throw new UnreadableFile(`Line ${number} has more than ${MAX_LINE} characters.`);
      if (kind === 'response' && filled === 1 && text.trim() === REQUEST_ERROR)
        throw new RefusedRequest('The peer answers that the request was faulty.');
      lines.push({ number, text });
    }
    if (lines.length > 0) yield lines;
  }
  if (!isClosed && kind !== 'request')
    throw new UnreadableFile('It does not end with a line "Zeilenanzahl:", so it may be cut short.');
}

export async function countLines(batches: AsyncIterable<readonly Line[]>): Promise<number> {
  let count = 0;
  for await (const lines of batches) count += lines.length;
  return count;
}

export const bytesOf = (lines: readonly string[]): Buffer =>
  Buffer.from(lines.length > 0 ? `${lines.join('\r')}\r` : '', 'latin1');

/** The last line of a file that has so many others. */
export const trailerOf = ({ kind }: FileName, count: number): Buffer =>
  bytesOf(kind === 'request' ? [] : [`Zeilenanzahl:${count + 1}${kind.startsWith('block') ? '' : ','}`]);

/** Packs a file's bytes, if its name says so. */
export const packed = (chunks: AsyncIterable<Uint8Array>, { isGzip }: FileName): AsyncIterable<Uint8Array> =>
  isGzip ? through(chunks, createGzip()) : chunks;

async function* counted(batches: Stream<readonly string[]>, name: FileName): AsyncGenerator<Buffer> {
  let count = 0;
  for await (const lines of batches) {
    count += lines.length;
    yield bytesOf(lines);
  }
  yield trailerOf(name, count);
}

export const writeLines = (batches: Stream<readonly string[]>, name: FileName): AsyncIterable<Uint8Array> =>
  packed(counted(batches, name), name);

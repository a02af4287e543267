import { XmlError } from '../../../shared/platform/xml/read-xml.ts';
import { eachKey, type Run } from '../../../shared/porting/register-pages.ts';
import { Ecc, KEY_COLUMN, lineOf, type Algorithm } from '../../../shared/porting/uk/ecc.ts';
import { KEY_DIGITS } from '../../../shared/porting/uk/numbers.ts';

// A replica holds a Section as its canonical lines, in order (section 9.2.1), and keeps them outside the heap.

const [NEWLINE, SPACE, ZERO] = [10, 32, 48];
const CHUNK_BYTES = 256 * 1024;
/** A rank times this, plus a line's place, is still exact as a double. It is room for each key several times over. */
const PLACES = 2 ** 23;

/** A number that orders the key at this place as its bytes do. */
function rankAt(bytes: Buffer, start: number): number {
  let [rank, at] = [0, start];
  for (let digit = 0; digit < KEY_DIGITS; digit++)
    rank = rank * 11 + (bytes[at] === SPACE ? 0 : bytes[at++]! - ZERO + 1);
  return rank;
}

const endOfLine = (lines: Buffer, at: number): number => lines.indexOf(NEWLINE, at) + 1;

/** The start of the first line whose key has this rank or a higher one. */
function seek(lines: Buffer, rank: number, from = 0): number {
  let [low, high] = [from, lines.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    const start = middle === 0 ? 0 : lines.lastIndexOf(NEWLINE, middle - 1) + 1;
    if (rankAt(lines, start + KEY_COLUMN) < rank) low = endOfLine(lines, start);
    else high = start;
  }
  return low;
}

const hasAt = (lines: Buffer, start: number, rank: number): boolean =>
  start < lines.length && rankAt(lines, start + KEY_COLUMN) === rank;

export function fieldsIn(lines: Buffer, key: string): string | undefined {
  const rank = rankAt(Buffer.from(`${key} `), 0);
  const start = seek(lines, rank);
  if (!hasAt(lines, start, rank)) return undefined;
  return lines.toString('latin1', start + KEY_COLUMN + key.length + 1, endOfLine(lines, start) - '\r\n'.length);
}

/** The lines of `changes`, and those of `base` whose keys they leave alone. */
export function withChanges(base: Buffer, changes: Buffer): Buffer {
  const merged = Buffer.allocUnsafe(base.length + changes.length);
  let [size, kept] = [0, 0];
  for (let start = 0, end; start < changes.length; start = end) {
    const rank = rankAt(changes, start + KEY_COLUMN);
    const place = hasAt(base, kept, rank) ? kept : seek(base, rank, kept);
    end = endOfLine(changes, start);
    size += base.copy(merged, size, kept, place);
    size += changes.copy(merged, size, start, end);
    kept = hasAt(base, place, rank) ? endOfLine(base, place) : place;
  }
  return merged.subarray(0, size + base.copy(merged, size, kept));
}

export function eccOf(lines: Buffer, algorithm: Algorithm): string {
  const ecc = new Ecc(algorithm);
  for (let start = 0, end; start < lines.length; start = end) {
    end = endOfLine(lines, Math.min(start + CHUNK_BYTES, lines.length - 1));
    ecc.add(lines.toString('latin1', start, end));
  }
  return ecc.value();
}

export function countLines(lines: Buffer): number {
  let count = 0;
  for (let start = 0; start < lines.length; start = endOfLine(lines, start)) count++;
  return count;
}

/** A download's entries, which may come in any order. Where a key comes twice, the later stands (section 4.2). */
export class Entries {
  readonly #section: string;
  readonly #starts = [0];
  #bytes = Buffer.allocUnsafe(1024);

  constructor(section: string) {
    this.#section = section;
  }

  add(run: Run): void {
    if (this.#starts.length + run.count > PLACES) throw new XmlError(`It has over ${PLACES} records in one Section.`);
    eachKey([run], (key, fields) => {
      const [line, start] = [lineOf(this.#section, key, fields), this.#starts.at(-1)!];
      if (start + line.length > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes], 2 * this.#bytes.length);
      this.#starts.push(start + this.#bytes.write(line, start, 'latin1'));
    });
  }

  lines(): Buffer {
    const [bytes, starts] = [this.#bytes, this.#starts];
    const order = new Float64Array(starts.length - 1)
      .map((_, place) => rankAt(bytes, starts[place]! + KEY_COLUMN) * PLACES + place)
      .sort();
    const lines = Buffer.allocUnsafe(starts.at(-1)!);
    let size = 0;
    order.forEach((ranked, index) => {
      const [place, isReplaced] = [
        ranked % PLACES,
        Math.floor(order[index + 1]! / PLACES) === Math.floor(ranked / PLACES),
      ];
      if (!isReplaced) size += bytes.copy(lines, size, starts[place], starts[place + 1]);
    });
    return lines.subarray(0, size);
  }
}

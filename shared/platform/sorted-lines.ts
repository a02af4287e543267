import { mkdtemp, open, rm, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const KEY_DIGITS = 10;
/** A key times this, plus a line's place, is still exact as a double. Sorting those needs no comparison of strings. */
const PLACES = 2 ** 19;
const RUN_BYTES = 32_000_000;
const MERGE_BYTES = 4_000_000;
const LEAST_READ_BYTES = 4096;
const [ZERO, NEWLINE] = [48, 10];

/** A stretch of the scratch file whose lines are in order, and those of them that have been read and not yet given. */
interface Run {
  at: number;
  readonly end: number;
  lines: string[];
}

function keyOf(line: string): number {
  let key = 0;
  for (let index = 0; index < KEY_DIGITS; index++) key = key * 10 + line.charCodeAt(index) - ZERO;
  return key;
}

/**
 * Sorts more lines than fit in memory, through a scratch file, by the ten digits that each starts with. Lines with one
 * key keep their order. A line is printable ASCII, of under 4,000 characters.
 */
export class SortedLines {
  readonly #runs: Run[] = [];
  readonly #runBytes: number;
  /** The lines that wait, as they came, and then as much room again to put them in order. It is outside the heap. */
  readonly #bytes: Buffer;
  readonly #starts = new Uint32Array(PLACES + 1);
  #count = 0;
  #scratch?: FileHandle;

  /** @param runBytes how much to sort in memory at a time */
  constructor(runBytes = RUN_BYTES) {
    this.#runBytes = runBytes;
    this.#bytes = Buffer.allocUnsafe(2 * runBytes);
  }

  /** @param lines fewer than fill a run */
  async add(lines: readonly string[]): Promise<void> {
    if (lines.length === 0) return;
    const text = lines.join('\n');
    if (text.length >= this.#runBytes || lines.length > PLACES) throw new RangeError('Add fewer lines at a time.');
    const isFull = this.#starts[this.#count]! + text.length >= this.#runBytes || this.#count + lines.length > PLACES;
    if (isFull) await this.#spill();
    let end = this.#starts[this.#count]!;
    this.#bytes.write(text, end, 'latin1');
    for (const line of lines) this.#starts[++this.#count] = end += line.length + 1;
    this.#bytes[end - 1] = NEWLINE;
  }

  /** Every line, in order, some at a time. Nothing may be added afterwards. */
  async *sorted(): AsyncGenerator<string[]> {
    await this.#spill();
    const size = Math.max(LEAST_READ_BYTES, Math.floor(MERGE_BYTES / Math.max(64, this.#runs.length)));
    for (let runs = this.#runs; runs.length > 0; runs = runs.filter(({ lines, at, end }) => lines[0] || at < end)) {
      for (const run of runs) if (run.lines.length === 0) await this.#readOn(run, size);
      // Nothing that is still in the file comes before the lowest of the last lines, or its like in an earlier run.
      const lasts = runs.map(({ lines }) => keyOf(lines.at(-1)!));
      const bound = Math.min(...lasts);
      const limiting = lasts.indexOf(bound);
      const ready = runs.flatMap(({ lines }, index) => {
        const end = lines.findIndex((line) => keyOf(line) > (index > limiting ? bound - 1 : bound));
        return lines.splice(0, end < 0 ? lines.length : end);
      });
      const order = new Float64Array(ready.map((line, place) => keyOf(line) * PLACES + place)).sort();
      yield ready.map((_, index) => ready[order[index]! % PLACES]!);
    }
  }

  async close(): Promise<void> {
    await this.#scratch?.close();
  }

  async #spill(): Promise<void> {
    if (this.#count === 0) return;
    const run = this.#inOrder();
    this.#count = 0;
    try {
      this.#scratch ??= await namelessFile();
      await this.#scratch.appendFile(run);
    } catch (error) {
      // The system's "no space left on device" does not say which device.
      (error as Error).message += `. Sorting needs a scratch file in ${tmpdir()}. Set TMPDIR to a folder with room.`;
      throw error;
    }
    const at = this.#runs.at(-1)?.end ?? 0;
    this.#runs.push({ at, end: at + run.length, lines: [] });
  }

  #inOrder(): Buffer {
    const [bytes, starts, order] = [this.#bytes, this.#starts, new Float64Array(this.#count)];
    for (let place = 0; place < order.length; place++) {
      let key = 0;
      for (let index = 0; index < KEY_DIGITS; index++) key = key * 10 + bytes[starts[place]! + index]! - ZERO;
      order[place] = key * PLACES + place;
    }
    let end = this.#runBytes;
    for (const keyed of order.sort()) {
      const place = keyed % PLACES;
      bytes.copyWithin(end, starts[place]!, starts[place + 1]);
      end += starts[place + 1]! - starts[place]!;
    }
    return bytes.subarray(this.#runBytes, end);
  }

  async #readOn(run: Run, size: number): Promise<void> {
    const { bytesRead } = await this.#scratch!.read(this.#bytes, 0, Math.min(size, run.end - run.at), run.at);
    const end = this.#bytes.subarray(0, bytesRead).lastIndexOf(NEWLINE);
    if (end < 0) throw new Error('A line is too long to sort, or the scratch file was cut short.');
    run.lines = this.#bytes.toString('latin1', 0, end).split('\n');
    run.at += end + 1;
  }
}

/** Its name is removed at once, so that the system frees it however the process ends. */
async function namelessFile(): Promise<FileHandle> {
  const directory = await mkdtemp(join(tmpdir(), 'portico-sort-'));
  try {
    return await open(join(directory, 'lines'), 'a+');
  } finally {
    await rm(directory, { recursive: true });
  }
}

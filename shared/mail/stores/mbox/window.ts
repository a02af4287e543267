import type { OpenFile } from '../../../platform/files.ts';
import { StoreError } from '../record.ts';

export type Readable = Pick<OpenFile, 'size' | 'read'>;

export const inMemory = (bytes: Buffer): Readable => ({
  size: bytes.length,
  read: async (start, length) => bytes.subarray(start, start + length),
});

const [WINDOW_BYTES, GLANCE_BYTES] = [1024 * 1024, 1024];

/** Looks at a file of any size through a little memory. */
export class Window {
  readonly size: number;
  readonly #file: Readable;
  readonly #least: number;
  #start = 0;
  #bytes: Buffer = Buffer.alloc(0);

  /** @param least the bytes of each read */
  constructor(file: Readable, least = WINDOW_BYTES) {
    this.#least = least;
    this.#file = file;
    this.size = file.size;
  }

  /** For a glance far off, after which this one is still where it was. */
  aside(): Window {
    return new Window(this.#file, GLANCE_BYTES);
  }

  /** Less at the end of the file. */
  async slice(start: number, end: number): Promise<Buffer> {
    end = Math.min(end, this.size);
    if (end <= start) return Buffer.alloc(0);
    if (start < this.#start || end > this.#start + this.#bytes.length) {
      const length = Math.min(Math.max(end - start, this.#least), this.size - start);
      const bytes = await this.#file.read(start, length);
      if (bytes?.length !== length) throw new StoreError(start, 'The file became shorter while it was read.');
      [this.#start, this.#bytes] = [start, bytes];
    }
    return this.#bytes.subarray(start - this.#start, end - this.#start);
  }

  async text(start: number, length: number): Promise<string> {
    return (await this.slice(start, start + length)).toString('latin1');
  }

  /** The offset of the next match, or -1. */
  async find(needle: Buffer, from: number): Promise<number> {
    for (let at = from; at + needle.length <= this.size; at = this.#start + this.#bytes.length - needle.length + 1) {
      await this.slice(at, at + needle.length);
      const found = this.#bytes.indexOf(needle, at - this.#start);
      if (found >= 0) return this.#start + found;
    }
    return -1;
  }
}

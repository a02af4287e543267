import { Problem } from '../../shared/platform/http/problem.ts';
import type { Place } from '../../shared/platform/tree.ts';
import type { Allowance } from './allowance.ts';
import type { FileFacts } from './attributes.ts';

const PAGE_BYTES = 64 * 1024;
const MAX_GAPS = 1024;

export const tooLarge = (room: number): Problem =>
  new Problem(413, `A file here has at most ${room} bytes. Nothing was stored.`);

/** A file that a client is writing, in any order. It stays in memory until it is whole. */
export class Upload {
  readonly place: Place;
  readonly #room: number;
  readonly #memory: Allowance;
  readonly #pages = new Map<number, Buffer>();
  /** The stretches that have been written. None touches another. */
  #written: { start: number; end: number }[] = [];
  #size = 0;
  #failure: Error | undefined;

  constructor(place: Place, room: number, memory: Allowance) {
    this.place = place;
    this.#room = room;
    this.#memory = memory;
  }

  get facts(): FileFacts {
    return { size: this.#size, modifiedAt: Date.now() };
  }

  /** One failure spoils the upload, since some clients write on and close without reading the answers. */
  write(offset: number, data: Buffer): void {
    if (this.#failure) throw this.#failure;
    if (data.length === 0) return;
    try {
      if (offset + data.length > this.#room) throw tooLarge(this.#room);
      this.#note(offset, offset + data.length);
      for (let done = 0; done < data.length;) {
        const at = offset + done;
        done += data.copy(this.#page(Math.floor(at / PAGE_BYTES)), at % PAGE_BYTES, done);
      }
    } catch (error) {
      this.#failure = error as Error;
      this.#pages.clear();
      this.#memory.giveBack();
      throw error;
    }
  }

  /** Ends the upload, and gives its bytes. */
  finish(): Buffer {
    if (this.#failure) throw this.#failure;
    if (this.#written.some(({ start }) => start > 0))
      throw new Problem(400, 'Part of the file was never sent, so nothing was stored. Send it whole: none is resumed.');
    const content = Buffer.alloc(this.#size);
    for (const [index, page] of this.#pages) page.copy(content, index * PAGE_BYTES);
    this.#pages.clear();
    return content;
  }

  #note(start: number, end: number): void {
    const joined = { start, end };
    this.#written = this.#written.filter((stretch) => {
      if (stretch.end < start || stretch.start > end) return true;
      joined.start = Math.min(joined.start, stretch.start);
      joined.end = Math.max(joined.end, stretch.end);
      return false;
    });
    if (this.#written.push(joined) > MAX_GAPS)
      throw new Problem(400, `The writes leave more than ${MAX_GAPS} gaps at once. Nothing was stored.`);
    this.#size = Math.max(this.#size, end);
  }

  #page(index: number): Buffer {
    if (!this.#pages.has(index)) {
      this.#memory.take(PAGE_BYTES);
      this.#pages.set(index, Buffer.alloc(PAGE_BYTES));
    }
    return this.#pages.get(index)!;
  }
}

import type { OpenFile } from '../../shared/platform/files.ts';
import { Problem } from '../../shared/platform/http/problem.ts';
import type { FileFacts } from './attributes.ts';

const BLOCK_BYTES = 1024 * 1024;
const BLOCKS_AHEAD = 2;
// With the one being read, and the one before it for requests that come a little out of order.
const BLOCKS_KEPT = BLOCKS_AHEAD + 2;
// OpenSSH takes packets of up to 256 KB. A client asks again for what a short answer lacks.
const MAX_READ_BYTES = 255 * 1024;

/** The most memory that a download of this size holds. */
export const bytesHeldFor = (size: number): number => Math.min(size, BLOCKS_KEPT * BLOCK_BYTES);

/** A file that a client is reading. Clients ask for 32 KB at a time, so the store is asked for larger blocks, and early. */
export class Download {
  readonly facts: FileFacts;
  readonly #file: OpenFile;
  readonly #blocks = new Map<number, Promise<Buffer | undefined>>();
  #current = -1;

  constructor(file: OpenFile, modifiedAt: number) {
    this.#file = file;
    this.facts = { size: file.size, modifiedAt };
  }

  /** Undefined at the end of the file. */
  async read(offset: number, length: number): Promise<Buffer | undefined> {
    if (offset >= this.#file.size) return undefined;
    const end = Math.min(offset + Math.min(length, MAX_READ_BYTES), this.#file.size);
    const pieces: Buffer[] = [];
    for (let index = Math.floor(offset / BLOCK_BYTES); index * BLOCK_BYTES < end; index++) {
      const start = index * BLOCK_BYTES;
      pieces.push((await this.#block(index)).subarray(Math.max(offset - start, 0), end - start));
    }
    return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
  }

  async close(): Promise<void> {
    await Promise.allSettled(this.#blocks.values());
    await this.#file.close();
  }

  async #block(index: number): Promise<Buffer> {
    const wanted = this.#fetch(index);
    if (index === this.#current + 1) {
      for (let next = index + 1; next <= index + BLOCKS_AHEAD && next * BLOCK_BYTES < this.#file.size; next++)
        void this.#fetch(next);
    }
    this.#current = index;
    for (const [kept, block] of this.#blocks) {
      if (kept >= index - 1 && kept <= index + BLOCKS_AHEAD) continue;
      // One that is still on its way holds memory too.
      await Promise.allSettled([block]);
      this.#blocks.delete(kept);
    }
    const block = await wanted;
    if (!block) throw new Problem(409, 'The file was replaced or removed while it was being read. Fetch it afresh.');
    return block;
  }

  #fetch(index: number): Promise<Buffer | undefined> {
    let block = this.#blocks.get(index);
    if (!block) {
      const start = index * BLOCK_BYTES;
      block = this.#file.read(start, Math.min(BLOCK_BYTES, this.#file.size - start));
      this.#blocks.set(index, block);
      // A block that failed is asked for again, if a request needs it.
      block.catch(() => this.#blocks.delete(index));
    }
    return block;
  }
}

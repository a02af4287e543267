import { Problem } from '../../shared/platform/http/problem.ts';
import type { TreeEntry } from '../../shared/platform/tree.ts';
import type { Allowance } from './allowance.ts';
import { Download } from './download.ts';
import type { Upload } from './upload.ts';

/** A directory's handle holds the entries that are still to be sent. */
export type Opened = Download | Upload | TreeEntry[];

/** What one channel has open, each with the memory that it holds. */
export class Handles {
  readonly #open = new Map<string, { opened: Opened; memory: Allowance }>();
  readonly #most: number;
  readonly #memory: Allowance;
  #last = 0;

  constructor(most: number, memory: Allowance) {
    this.#most = most;
    this.#memory = memory;
  }

  async add(open: (memory: Allowance) => Promise<Opened>): Promise<string> {
    if (this.#open.size >= this.#most) throw new Problem(429, `At most ${this.#most} files may be open. Close some.`);
    const memory = this.#memory.part();
    try {
      const opened = await open(memory);
      this.#open.set(String(++this.#last), { opened, memory });
      return String(this.#last);
    } catch (error) {
      memory.giveBack();
      throw error;
    }
  }

  get(handle: string): Opened {
    const found = this.#open.get(handle);
    if (!found) throw new Problem(400, 'That handle is not open.');
    return found.opened;
  }

  async release(handle: string): Promise<void> {
    const found = this.#open.get(handle);
    this.#open.delete(handle);
    found?.memory.giveBack();
    if (found?.opened instanceof Download) await found.opened.close();
  }

  async releaseAll(): Promise<void> {
    await Promise.all([...this.#open.keys()].map((handle) => this.release(handle)));
  }
}

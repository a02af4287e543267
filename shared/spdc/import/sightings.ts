import { hash } from 'node:crypto';

/** Where a name was first seen. */
export interface Sighting {
  readonly line: number;
  readonly hasSameContent: boolean;
}

// A slot is a name's hash of 64 bits, its line, and a hash of its content. No row is on line 0.
const [HIGH, LOW, LINE, CONTENT, SLOT] = [0, 1, 2, 3, 4];
const FIRST_SLOTS = 1024;
const MOST_FULL = 0.75;

const digestOf = (text: string): Buffer => hash('sha256', text, 'buffer');

/** Finds repeats among millions of names. A `Map` of them would outgrow the heap, so this is a hash table outside it. */
export class Sightings {
  #slots = new Uint32Array(FIRST_SLOTS * SLOT);
  #count = 0;

  /** Notes a name, unless it has been seen before. */
  see(name: string, line: number, content?: string): Sighting | undefined {
    const digest = digestOf(name);
    const [high, low] = [digest.readUInt32BE(0), digest.readUInt32BE(4)];
    const summary = content === undefined ? 0 : digestOf(content).readUInt32BE(0);
    const at = this.#place(high, low);
    const first = this.#slots[at + LINE];
    if (first) return { line: first, hasSameContent: this.#slots[at + CONTENT] === summary };
    this.#slots.set([high, low, line, summary], at);
    if (++this.#count * SLOT > this.#slots.length * MOST_FULL) this.#grow();
    return undefined;
  }

  /** The slot that has this hash, or else the free one that it belongs in. */
  #place(high: number, low: number): number {
    const slots = this.#slots;
    let at = (low % (slots.length / SLOT)) * SLOT;
    while (slots[at + LINE] && (slots[at + HIGH] !== high || slots[at + LOW] !== low)) at = (at + SLOT) % slots.length;
    return at;
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Uint32Array(old.length * 2);
    for (let from = 0; from < old.length; from += SLOT) {
      if (!old[from + LINE]) continue;
      const to = this.#place(old[from + HIGH]!, old[from + LOW]!);
      for (let word = 0; word < SLOT; word++) this.#slots[to + word] = old[from + word]!;
    }
  }
}

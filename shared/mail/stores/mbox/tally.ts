/** Counts how often each digest has come. It keeps off the heap, since a file can hold millions of messages. */
export class Tally {
  /** Pairs of a key and its count, by open addressing. */
  #slots = new Float64Array(2 * 1024);
  #keys = 0;

  /** Gives how many came before it. Two digests that share 48 bits count as one, which only skips a number. */
  add(digest: string): number {
    if (4 * this.#keys > this.#slots.length) this.#grow();
    const key = parseInt(digest.slice(0, 12), 16);
    const at = this.#slotOf(key);
    if (this.#slots[at + 1] === 0) this.#keys++;
    this.#slots[at] = key;
    return this.#slots[at + 1]!++;
  }

  #slotOf(key: number): number {
    const slots = this.#slots;
    let at = (2 * key) % slots.length;
    while (slots[at + 1] !== 0 && slots[at] !== key) at = (at + 2) % slots.length;
    return at;
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Float64Array(2 * old.length);
    for (let at = 0; at < old.length; at += 2)
      if (old[at + 1] !== 0) this.#slots.set(old.subarray(at, at + 2), this.#slotOf(old[at]!));
  }
}

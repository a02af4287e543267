const BLOCK_BYTES = 16 * 1024;

/** A message on its way in. Its pieces are copied into blocks, since millions of tiny ones would each cost an object. */
export class Gathering {
  readonly #hold: (bytes: number) => (() => void) | undefined;
  #blocks: Buffer[] | undefined = [];
  #length = 0;
  readonly #frees: (() => void)[] = [];

  constructor(hold: (bytes: number) => (() => void) | undefined) {
    this.#hold = hold;
  }

  add(piece: Buffer): void {
    for (let at = 0; this.#blocks && at < piece.length;) {
      const filled = this.#length % BLOCK_BYTES;
      if (filled === 0) {
        const free = this.#hold(BLOCK_BYTES);
        if (!free) return this.drop();
        this.#frees.push(free);
        this.#blocks.push(Buffer.allocUnsafe(BLOCK_BYTES));
      }
      const copied = piece.copy(this.#blocks.at(-1)!, filled, at);
      at += copied;
      this.#length += copied;
    }
  }

  /** Undefined if there was no room for it. Its room stays held until `drop`. */
  take(): Buffer | undefined {
    return this.#blocks && Buffer.concat(this.#blocks.splice(0), this.#length);
  }

  drop(): void {
    this.#blocks = undefined;
    for (const free of this.#frees.splice(0)) free();
  }
}

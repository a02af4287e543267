import { Problem } from '../../shared/platform/http/problem.ts';

/** Bytes of memory that may be held. What is taken from it is also taken from the allowance that it is part of. */
export class Allowance {
  readonly #most: number;
  readonly #whole: Allowance | undefined;
  #held = 0;

  constructor(most: number, whole?: Allowance) {
    this.#most = most;
    this.#whole = whole;
  }

  /** For one holder, which can then give back all that it took. */
  part(): Allowance {
    return new Allowance(Infinity, this);
  }

  take(bytes: number): void {
    if (this.#held + bytes > this.#most)
      throw new Problem(503, 'Too many transfers are under way. Finish some, or try again later.');
    this.#whole?.take(bytes);
    this.#held += bytes;
  }

  giveBack(bytes = this.#held): void {
    this.#held -= bytes;
    this.#whole?.giveBack(bytes);
  }
}

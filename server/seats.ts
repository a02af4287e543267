/** Counts holders by name, up to a limit for each. */
export class Seats {
  readonly #taken = new Map<string, number>();
  readonly #most: number;

  constructor(most = Infinity) {
    this.#most = most;
  }

  /** Gives the way to leave, which works once. Undefined if the name has no seat left. */
  take(name: string, most = this.#most, count = 1): (() => void) | undefined {
    const taken = this.#taken.get(name) ?? 0;
    if (taken + count > most) return undefined;
    this.#taken.set(name, taken + count);
    let seated = true;
    return () => {
      if (!seated) return;
      seated = false;
      const others = (this.#taken.get(name) ?? 0) - count;
      if (others > 0) this.#taken.set(name, others);
      else this.#taken.delete(name);
    };
  }
}

/** Counts holders by name, up to a limit for each. */
export class Seats {
  readonly #taken = new Map<string, number>();
  readonly #most: number;

  constructor(most: number) {
    this.#most = most;
  }

  /** Gives the way to leave, which works once. Undefined if the name has no seat left. */
  take(name: string): (() => void) | undefined {
    const taken = this.#taken.get(name) ?? 0;
    if (taken >= this.#most) return undefined;
    this.#taken.set(name, taken + 1);
    let seated = true;
    return () => {
      if (!seated) return;
      seated = false;
      const others = this.#taken.get(name)! - 1;
      if (others > 0) this.#taken.set(name, others);
      else this.#taken.delete(name);
    };
  }
}

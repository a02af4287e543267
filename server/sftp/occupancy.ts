import { Allowance } from './allowance.ts';
import type { Limits } from './limits.ts';

/** Counts holders by name, up to a limit for each. */
class Seats {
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

/** Shares the listener out, so that no one address or party can take all of it. */
export class Occupancy {
  /** By address. */
  readonly strangers: Seats;
  /** By user. */
  readonly parties: Seats;
  readonly #bytesAParty: number;
  readonly #memory: Allowance;
  readonly #shares = new Map<string, Allowance>();

  constructor(limits: Limits) {
    this.strangers = new Seats(limits.strangersAnAddress);
    this.parties = new Seats(limits.connectionsAParty);
    this.#bytesAParty = limits.bufferedBytesAParty;
    this.#memory = new Allowance(limits.bufferedBytes);
  }

  memoryOf(user: string): Allowance {
    if (!this.#shares.has(user)) this.#shares.set(user, new Allowance(this.#bytesAParty, this.#memory));
    return this.#shares.get(user)!;
  }
}

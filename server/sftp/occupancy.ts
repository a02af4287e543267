import { Seats } from '../seats.ts';
import { Allowance } from './allowance.ts';
import type { Limits } from './limits.ts';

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

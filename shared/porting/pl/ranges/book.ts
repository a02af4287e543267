import type { Instant } from '../../../platform/time/instant.ts';
import { layersOf, type Agreement, type Layers } from './layers.ts';

const KEPT_VIEWS = 3;

/**
 * One provider's agreements, in the order in which they were agreed. Two that share a number take effect in that order
 * too, so the layers at any instant follow from those that had taken effect by then.
 */
export class Book {
  readonly agreements: readonly Agreement[];
  /** By how many agreements had taken effect. */
  readonly #views = new Map<number, Layers>();

  constructor(agreements: readonly Agreement[]) {
    this.agreements = agreements;
  }

  layersAt(at: Instant): Layers {
    const inForce = this.agreements.filter(({ terms }) => terms.since <= at);
    const layers = this.#views.get(inForce.length) ?? layersOf(inForce);
    this.#views.delete(inForce.length);
    this.#views.set(inForce.length, layers);
    if (this.#views.size > KEPT_VIEWS) this.#views.delete(this.#views.keys().next().value!);
    return layers;
  }

  /** The agreements that take effect after an instant. */
  aheadOf(at: Instant): Agreement[] {
    return this.agreements.filter(({ terms }) => terms.since > at);
  }

  /** The book as it was when it had so many agreements. */
  upTo(count: number): Book {
    return count === this.agreements.length ? this : new Book(this.agreements.slice(0, count));
  }
}

export const EMPTY_BOOK: Book = new Book([]);

import type { Report } from '../../../shared/mail/stores/record.ts';
import { counted, figure } from '../../api.ts';
import { harmless } from '../../daily/print.ts';

const SHOWN_PLACES = 20;
// A note may quote a store's own text, so a damaged store could have a kind for each message.
const MAX_KINDS = 1000;

interface Kind {
  count: number;
  readonly places: string[];
}

/** Prints each fault as it comes, and gathers the notes by what they say. */
export class Findings implements Report {
  faults = 0;
  readonly #kinds = new Map<string, Kind>();
  readonly #isWhole: boolean;

  /** @param isWhole keeps every place, and not only the first few of each note */
  constructor(isWhole = false) {
    this.#isWhole = isWhole;
  }

  fault(place: string, cause: string): void {
    this.faults++;
    console.error(harmless(`${place}: ${cause}`));
  }

  note(place: string, what: string): void {
    if (!this.#kinds.has(what) && this.#kinds.size >= MAX_KINDS) return console.error(harmless(`${place}: ${what}`));
    const kind = this.#kinds.get(what) ?? { count: 0, places: [] };
    this.#kinds.set(what, kind);
    if (kind.places.at(-1) === place) return;
    if (kind.count++ < SHOWN_PLACES || this.#isWhole) kind.places.push(place);
  }

  get notes(): (Kind & { what: string })[] {
    return [...this.#kinds].map(([what, kind]) => ({ what, ...kind }));
  }

  get text(): string {
    return this.notes
      .flatMap(({ what, count, places }) => [
        `${harmless(what)}${count > 1 ? ` (${counted(count, 'time')})` : ''}`,
        ...places.map((place) => `  ${harmless(place)}`),
        ...(count > places.length ? [`  and ${figure(count - places.length)} more, which --all lists`] : []),
      ])
      .join('\n');
  }
}

import { MINUTE } from '../../shared/platform/time/instant.ts';
import type { Place } from '../../shared/platform/tree.ts';
import type { FileFacts } from './attributes.ts';
import { pathOf } from './place.ts';

const MOST = 100;

/** Clients such as paramiko confirm an upload by one stat, and by then the hub may have taken the file away. */
export class RecentUploads {
  readonly #facts = new Map<string, FileFacts>();

  add(place: Place, size: number): void {
    this.#facts.set(pathOf(place), { size, modifiedAt: Date.now() });
    if (this.#facts.size > MOST) this.#facts.delete(this.#facts.keys().next().value!);
  }

  /** Tells of an upload once, so that a client which waits for it to go sees it go. */
  take(place: Place): FileFacts | undefined {
    const facts = this.#facts.get(pathOf(place));
    this.#facts.delete(pathOf(place));
    return facts && Date.now() - facts.modifiedAt < MINUTE ? facts : undefined;
  }
}

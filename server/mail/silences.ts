import type { Platform } from '../../shared/platform/platform.ts';
import type { Instant } from '../../shared/platform/time/instant.ts';

/** How long one client has been silent. */
export interface Silence {
  /** How long it may be. */
  allowMs: number;
  /** Bytes have moved. */
  stir(): void;
  /** A command has come. False if it came too late, even though no check had found that yet. */
  hear(): Promise<boolean>;
  end(): void;
}

interface Watched extends Silence {
  heardAt: Instant;
  heardAtByHub: Instant;
  expire(): void;
}

const CHECK_MS = 250;

/** Ends silent sessions. A silence runs on real time, and in a sandbox also by the clock, so that tests need not wait. */
export class Silences {
  readonly #platform: Platform;
  readonly #watched = new Set<Watched>();
  readonly #timer = setInterval(() => void this.#check().catch(() => undefined), CHECK_MS).unref();

  constructor(platform: Platform) {
    this.#platform = platform;
  }

  async watch(allowMs: number, expire: () => void): Promise<Silence> {
    const { clock, sandbox } = this.#platform;
    const silence: Watched = {
      ...{ allowMs, expire, heardAt: Date.now(), heardAtByHub: await clock.now() },
      stir: () => void (silence.heardAt = Date.now()),
      async hear() {
        const now = sandbox ? await clock.now() : silence.heardAtByHub;
        if (now - silence.heardAtByHub >= silence.allowMs) return (expire(), false);
        [silence.heardAt, silence.heardAtByHub] = [Date.now(), now];
        return true;
      },
      end: () => void this.#watched.delete(silence),
    };
    this.#watched.add(silence);
    return silence;
  }

  close(): void {
    clearInterval(this.#timer);
  }

  async #check(): Promise<void> {
    const { clock, sandbox } = this.#platform;
    const byHub = sandbox && this.#watched.size > 0 ? await clock.now() : -Infinity;
    for (const silence of this.#watched) {
      if (Math.max(Date.now() - silence.heardAt, byHub - silence.heardAtByHub) < silence.allowMs) continue;
      silence.end();
      silence.expire();
    }
  }
}

import { linkArea } from '../../shared/platform/link.ts';
import type { Platform } from '../../shared/platform/platform.ts';
import { ConflictError, put, remove, unchanged, type Key, type Revision } from '../../shared/platform/store/store.ts';
import { isHeld, newLease, type Lease } from '../../shared/platform/tasks/lease.ts';
import type { Limits } from './limits.ts';

/** A party may have several connections, on several processes. One at a time gets its mail, which so stays in order. */
export class MailTurn {
  readonly #platform: Platform;
  readonly #key: Key<Lease>;
  readonly #limits: Limits;
  #held?: { readonly revision: Revision; readonly since: number };

  constructor(platform: Platform, service: string, party: string, limits: Limits) {
    this.#platform = platform;
    this.#key = { pk: linkArea(service), sk: party };
    this.#limits = limits;
  }

  /** Takes the turn if it is free, or keeps it. Once true, it holds for as long as a window's receipts may take. */
  async claim(): Promise<boolean> {
    const { store, host } = this.#platform;
    const { renewalMs, receiptMs } = this.#limits;
    if (this.#held && Date.now() - this.#held.since < renewalMs) return true;
    const row = await store.get(this.#key);
    const isOwn = row !== undefined && row.revision === this.#held?.revision;
    this.#held = undefined;
    if (!isOwn && isHeld(host, row?.data)) return false;
    const since = Date.now();
    try {
      const revision = await store.write([put(this.#key, newLease(host, 2 * renewalMs + receiptMs), unchanged(row))]);
      this.#held = { revision, since };
      return true;
    } catch (error) {
      if (error instanceof ConflictError) return false;
      throw error;
    }
  }

  async release(): Promise<void> {
    if (!this.#held) return;
    await this.#platform.store.write([remove(this.#key, this.#held.revision)]).catch((error: unknown) => {
      if (!(error instanceof ConflictError)) throw error;
    });
  }
}

import type { Platform } from '../../shared/platform/platform.ts';
import { SECOND } from '../../shared/platform/time/instant.ts';
import { Seats } from '../seats.ts';
import type { Limits } from './limits.ts';
import { Silences } from './silences.ts';
import type { MailTls } from './tls.ts';

/** What one process's sessions share. */
export class Office {
  readonly platform: Platform;
  readonly limits: Limits;
  readonly tls: MailTls;
  readonly silences: Silences;
  readonly seats = new Seats();
  #second = { at: 0, commands: 0 };

  constructor(platform: Platform, limits: Limits, tls: MailTls) {
    this.platform = platform;
    this.limits = limits;
    this.tls = tls;
    this.silences = new Silences(platform);
  }

  /** Room in memory for messages. Gives the way to free it, or undefined if there is none, in all or for this holder. */
  hold(way: 'in' | 'out', holder: string, bytes: number): (() => void) | undefined {
    const own = this.seats.take(`${way} ${holder}`, this.limits.heldBytesAHolder, bytes);
    const shared = own && this.seats.take(way, this.limits.heldBytes, bytes);
    return shared ? () => (own(), shared()) : void own?.();
  }

  /** Counts a command on docomo's port, and gives how many this second has had. */
  countCommand(): number {
    if (Date.now() - this.#second.at >= SECOND) this.#second = { at: Date.now(), commands: 0 };
    return ++this.#second.commands;
  }
}

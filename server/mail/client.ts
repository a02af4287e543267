import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Content } from '../../shared/mail/contents.ts';
import type { Login } from '../../shared/mail/logins.ts';
import type { Settings } from '../../shared/mail/settings.ts';
import type { Office } from './office.ts';
import type { Silence } from './silences.ts';
import { Hangup, Wire } from './wire.ts';

/** A connection that has been let in, by any protocol. */
export interface Visit {
  readonly office: Office;
  /** As they were when it came. */
  readonly settings: Settings;
  readonly socket: Socket;
  readonly address: string;
  /** Gives up its place among its address's strangers. */
  readonly onLogin: () => void;
  /** Aborts when the listener closes. */
  readonly closing: AbortSignal;
}

// So little is read without asking for room.
const SMALL_BYTES = 256 * 1024;
const ROOM_POLL_MS = 50;

export const isLoopback = (address: string): boolean => /^(::1$|(::ffff:)?127\.)/.test(address);

/** What IMAP's and POP3's sessions have in common: the wire, its silence, and the login. */
export class Client {
  readonly visit: Visit;
  readonly wire: Wire;
  login?: Login;
  #silence!: Silence;
  #leave?: () => void;
  #provenAt = 0;
  #failures = 0;
  #commands = 0;

  private constructor(visit: Visit) {
    this.visit = visit;
    this.wire = new Wire(visit.socket, () => this.#silence?.stir());
  }

  /** @param farewell the last line, for a session that the hub ends */
  static async serve(
    visit: Visit,
    converse: (client: Client) => Promise<void>,
    farewell: (reason: string) => string,
  ): Promise<void> {
    const { office, closing } = visit;
    const client = new Client(visit);
    const { wire } = client;
    const stop = (): void => wire.hangUp('The server is stopping.');
    closing.addEventListener('abort', stop);
    try {
      client.#silence = await office.silences.watch(office.limits.beforeLoginMs, () =>
        wire.hangUp('You were silent for too long.'),
      );
      if (!closing.aborted) await converse(client);
    } catch (error) {
      if (!(error instanceof Hangup)) office.platform.log.error('A mail session failed', { error });
      if (!(error instanceof Hangup) || error.isOurs)
        wire.write(farewell(error instanceof Hangup ? error.message : 'The hub failed. Connect again.'));
    } finally {
      closing.removeEventListener('abort', stop);
      client.#silence?.end();
      client.#leave?.();
      wire.close();
    }
  }

  /** A password never crosses a network in the clear. */
  get mayLogIn(): boolean {
    return this.wire.isSecure || isLoopback(this.visit.address);
  }

  allowSilence(ms: number): void {
    this.#silence.allowMs = ms;
  }

  /** A command's first line. */
  async command(mostBytes: number): Promise<string> {
    const line = await this.wire.line(mostBytes);
    if (!(await this.#silence.hear())) throw new Hangup('You were silent for too long.');
    if (!this.login && ++this.#commands > this.visit.office.limits.commandsBeforeLogin)
      throw new Hangup('There were too many commands before a login.');
    await this.renew();
    return line;
  }

  /** Ends a session whose secret has been replaced, or whose mailbox has been disabled. */
  async renew(): Promise<void> {
    if (!this.login || Date.now() - this.#provenAt < this.visit.office.limits.renewalMs) return;
    if (!(await this.login.stillHolds())) throw new Hangup('Your login is no longer valid.');
    this.#provenAt = Date.now();
  }

  /** Waits for room in memory, and holds it while the work reads these messages and the client takes them. */
  async holding<T>(messages: readonly Pick<Content, 'size'>[], work: () => Promise<T>): Promise<T> {
    const { office } = this.visit;
    const wanted = messages.reduce((sum, { size }) => sum + size, 0);
    // More than there is would never come.
    const bytes = Math.min(wanted, office.limits.heldBytes, office.limits.heldBytesAHolder);
    if (bytes <= SMALL_BYTES) return work();
    for (;;) {
      const free = office.hold('out', this.login!.mailbox.address, bytes);
      if (free) return work().finally(free);
      await this.wire.flush();
      await sleep(ROOM_POLL_MS);
      this.wire.check();
    }
  }

  /** Takes the result of a try to log in. */
  admit(login: Login | undefined): login is Login {
    const { office, settings, address, onLogin } = this.visit;
    if (!login) {
      office.platform.log.info('A mail login failed', { address });
      if (++this.#failures >= office.limits.failedLogins) this.wire.hangUp('There were too many failed logins.');
      return false;
    }
    this.#leave?.();
    this.#leave = office.seats.take(`mailbox ${login.mailbox.address}`, settings.connectionsAMailbox);
    if (!this.#leave) throw new Hangup(`A mailbox may have ${settings.connectionsAMailbox} connections.`);
    [this.login, this.#provenAt] = [login, Date.now()];
    onLogin();
    return true;
  }

  startTls(): Promise<void> {
    const { tls, limits } = this.visit.office;
    return this.wire.upgrade((socket) => tls.secure(socket, 'standard', limits.handshakeMs));
  }
}

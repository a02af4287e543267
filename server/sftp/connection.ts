import type { Socket } from 'node:net';
import type { AuthContext, Connection as Ssh, Session, SFTPWrapper } from 'ssh2';
import type { Log } from '../../shared/platform/log.ts';
import { endWell, takesAnswers } from './channel.ts';
import { FileSystem, type Visitor } from './file-system.ts';
import type { Limits } from './limits.ts';
import type { Login } from './login.ts';
import type { Occupancy } from './occupancy.ts';
import { RequestQueue } from './request-queue.ts';
import { answerRequests } from './requests.ts';

export interface Listener {
  readonly login: Login;
  readonly occupancy: Occupancy;
  readonly limits: Limits;
  readonly log: Log;
}

/** One client, from its first byte. ssh2 refuses whatever has no handler here: shells, commands and forwarding. */
export class Connection {
  /** Resolves when the socket has closed, and no request of it still touches the store. */
  readonly ended: Promise<void>;
  readonly #socket: Socket;
  readonly #address: string;
  readonly #listener: Listener;
  readonly #channels = new Set<Promise<void>>();
  #judging: Promise<void> = Promise.resolve();
  #leaveSeat: (() => void) | undefined;
  #patience: NodeJS.Timeout;
  #visitor: Visitor | undefined;
  #guesses = 0;
  #sessions = 0;

  constructor(socket: Socket, listener: Listener) {
    const { limits, occupancy } = listener;
    this.#socket = socket;
    this.#address = socket.remoteAddress ?? '';
    this.#listener = listener;
    this.#patience = setTimeout(() => this.#drop('It did not log in in time'), limits.loginMs);
    this.#leaveSeat = occupancy.strangers.take(this.#address);
    this.ended = new Promise((resolve) => socket.once('close', resolve)).then(async () => {
      clearTimeout(this.#patience);
      this.#leaveSeat?.();
      await Promise.all([this.#judging, ...this.#channels]);
    });
    // Each channel may wait on the socket.
    socket.setMaxListeners(10 + 2 * limits.channelsAConnection);
    if (!this.#leaveSeat) this.#drop('Its address has too many connections that have not logged in');
  }

  /** Called once the client has named its protocol. */
  speak(ssh: Ssh): void {
    const { limits, log } = this.#listener;
    this.#socket.on('data', () => {
      if (!this.#visitor && this.#socket.bytesRead > limits.bytesBeforeLogin) this.#drop('It sent too much to log in');
      if (this.#socket.writableLength > limits.unsentBytes) this.#drop('It does not read its answers');
    });
    ssh.on('error', ({ level }: Error & { level?: string }) => {
      // The error's text can be the client's own.
      log.debug('An SFTP connection broke', { address: this.#address, user: this.#visitor?.user, kind: level });
      this.#socket.destroySoon();
    });
    ssh.on('authentication', (attempt) => {
      this.#judging = this.#judge(ssh, attempt).catch((error: unknown) => {
        log.error('An SFTP login failed', { address: this.#address, error });
        this.#socket.destroy();
      });
    });
    ssh.on('session', (accept, reject) =>
      this.#sessions < limits.channelsAConnection ? this.#offerSftp(accept()) : reject(),
    );
  }

  close(): void {
    this.#socket.destroy();
  }

  async #judge(ssh: Ssh, attempt: AuthContext): Promise<void> {
    const { login, limits, log } = this.#listener;
    const outcome = await login(attempt);
    if (!this.#socket.writable) return;
    if (outcome === 'sign') return attempt.accept();
    if (outcome) return this.#admit(outcome, attempt);
    // Clients start with the method `none`, to learn of the others.
    if (attempt.method !== 'none') {
      // Without the user's name, which is sometimes a secret typed in the wrong place.
      log.info('Refused an SFTP login', { address: this.#address, method: attempt.method });
      if (++this.#guesses >= limits.guesses) return void ssh.end();
    }
    attempt.reject(['publickey', 'password']);
  }

  #admit(visitor: Visitor, attempt: AuthContext): void {
    const { occupancy, limits, log } = this.#listener;
    this.#visitor = visitor;
    this.#leaveSeat?.();
    this.#leaveSeat = occupancy.parties.take(visitor.user);
    if (!this.#leaveSeat) return this.#drop('Its user has too many connections');
    clearTimeout(this.#patience);
    this.#patience = setTimeout(() => this.#drop('It was idle'), limits.idleMs);
    log.info('An SFTP user logged in', { address: this.#address, user: visitor.user, method: attempt.method });
    attempt.accept();
  }

  #offerSftp(session: Session): void {
    this.#sessions++;
    session.once('close', () => this.#sessions--);
    session.on('sftp', (accept) => {
      // Undefined if the session already has its subsystem.
      const sftp = accept() as SFTPWrapper | undefined;
      if (!sftp) return;
      if (!takesAnswers(sftp)) return sftp.end();
      const served = this.#serve(sftp, this.#visitor!)
        .catch((error: unknown) => this.#listener.log.error('An SFTP channel failed', { error }))
        .finally(() => this.#channels.delete(served));
      this.#channels.add(served);
    });
  }

  async #serve(sftp: SFTPWrapper, visitor: Visitor): Promise<void> {
    const { occupancy, limits, log } = this.#listener;
    const [socket, { user }] = [this.#socket, visitor];
    const memory = occupancy.memoryOf(user);
    const system = new FileSystem(visitor, limits.handlesAChannel, memory, log);
    const onAnswer = (): void => void (socket.destroyed || this.#patience.refresh());
    const queue = new RequestQueue({ sftp, socket, user, memory, log, onAnswer });
    answerRequests(sftp, queue, system);
    sftp.on('error', () => this.#drop('It sent a malformed request'));

    await new Promise<void>((resolve) => {
      const end = (): void => (socket.off('close', end), resolve());
      sftp.once('end', end);
      socket.once('close', end);
    });
    await queue.drained();
    await system.leave();
    endWell(sftp, socket);
  }

  #drop(reason: string): void {
    if (this.#socket.destroyed) return;
    this.#listener.log.info('Dropped an SFTP connection', {
      address: this.#address,
      user: this.#visitor?.user,
      reason,
    });
    this.#socket.destroy();
  }
}

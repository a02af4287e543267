import type { Socket } from 'node:net';
import ssh2, { type SFTPWrapper } from 'ssh2';
import { Problem } from '../../shared/platform/http/problem.ts';
import type { Log } from '../../shared/platform/log.ts';
import type { Allowance } from './allowance.ts';
import { isOpen, roomToAnswer } from './channel.ts';

const { NO_SUCH_FILE, PERMISSION_DENIED, FAILURE, OP_UNSUPPORTED } = ssh2.utils.sftp.STATUS_CODE;
const CODES: Record<number, number> = { 403: PERMISSION_DENIED, 404: NO_SUCH_FILE, 501: OP_UNSUPPORTED };
// About what a waiting request holds. paramiko asks for the whole of a file before it reads an answer.
const REQUEST_BYTES = 512;

export interface Line {
  readonly sftp: SFTPWrapper;
  readonly socket: Socket;
  readonly user: string;
  readonly memory: Allowance;
  readonly log: Log;
  readonly onAnswer: () => void;
}

/** Answers a channel's requests in their order, and no faster than the client reads. */
export class RequestQueue {
  readonly #line: Line;
  #last: Promise<void> = Promise.resolve();

  constructor(line: Line) {
    this.#line = line;
  }

  /** @param bytes what the request carries */
  add(id: number, bytes: number, answer: () => Promise<void> | void): void {
    const { sftp, socket, user, memory, log, onAnswer } = this.#line;
    if (!isOpen(sftp, socket)) return;
    try {
      memory.take(REQUEST_BYTES + bytes);
    } catch {
      // A refusal would overtake the requests before it, and a write that is left out must not go unnoticed.
      log.warn('Dropped an SFTP connection, for want of memory for its requests', { user });
      socket.destroy();
      return;
    }
    this.#last = this.#last.then(async () => {
      try {
        await roomToAnswer(sftp, socket);
        if (isOpen(sftp, socket)) await answer();
      } catch (error) {
        this.#refuse(id, error);
      }
      memory.giveBack(REQUEST_BYTES + bytes);
      onAnswer();
    });
  }

  /** Resolves when every request so far has been answered or dropped. */
  drained(): Promise<void> {
    return this.#last;
  }

  #refuse(id: number, error: unknown): void {
    const { sftp, socket, user, log } = this.#line;
    if (!(error instanceof Problem)) log.error('An SFTP request failed', { user, error });
    if (!isOpen(sftp, socket)) return;
    if (error instanceof Problem) sftp.status(id, CODES[error.status] ?? FAILURE, error.message);
    else sftp.status(id, FAILURE, 'The hub failed. It is safe to try again.');
  }
}

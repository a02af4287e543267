import type { Socket } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { TLSSocket } from 'node:tls';

/** The connection has ended, or must. */
export class Hangup extends Error {
  override readonly name = 'Hangup';
  /** Whether the client can still be told why. */
  readonly isOurs: boolean;

  constructor(reason?: string) {
    super(reason);
    this.isOurs = reason !== undefined;
  }
}

// Past this much that nobody has asked for, the client is left to wait.
const READ_AHEAD_BYTES = 512 * 1024;
const WRITE_BYTES = 64 * 1024;
const PIECE_BYTES = 1024 * 1024;
const LINGER_MS = 2000;
const TURN_MS = 10;

/** A connection as lines and counted bytes, which neither side can flood. Its text has a character for each byte. */
export class Wire {
  /** Drops the commands that a client has sent ahead, once it has closed its side. */
  dropsQueued = false;
  #socket!: Socket;
  #input: Buffer = Buffer.alloc(0);
  #searched = 0;
  #output: Buffer[] = [];
  #text = '';
  #waiting = 0;
  #turnEndsAt = 0;
  #hasEnded = false;
  #hangup?: Hangup;
  #wake?: () => void;
  readonly #onProgress: () => void;

  /** @param onProgress hears that a transfer has moved on, either way */
  constructor(socket: Socket, onProgress: () => void) {
    this.#onProgress = onProgress;
    this.#attach(socket);
  }

  get isSecure(): boolean {
    return 'encrypted' in this.#socket;
  }

  /** False while `line` would wait. */
  get hasLine(): boolean {
    return this.#hasEnded || this.#hangup !== undefined || this.#input.includes(10) || this.#input.length > WRITE_BYTES;
  }

  /** Makes whoever waits on the wire throw, now or when they next do. */
  hangUp(reason?: string): void {
    this.#hangup ??= new Hangup(reason);
    this.nudge();
  }

  /** For long work, which should not outlast its connection. */
  check(): void {
    if (this.#hangup) throw this.#hangup;
  }

  readonly nudge = (): void => this.#wake?.();

  /** Resolves at anything new on the connection, or at a nudge. */
  wait(): Promise<void> {
    return new Promise((resolve) => (this.#wake = resolve));
  }

  /** Without its line end, which may be a bare LF. */
  async line(mostBytes: number): Promise<string> {
    for (;;) {
      this.check();
      if (this.#hasEnded && this.dropsQueued) throw new Hangup();
      const end = this.#input.indexOf(10, this.#searched);
      if ((end < 0 ? this.#input.length : end) > mostBytes)
        throw new Hangup(`A line may have ${mostBytes} bytes here.`);
      const length = this.#input[end - 1] === 13 ? end - 1 : end;
      if (end >= 0) return this.#take(end + 1).toString('latin1', 0, length);
      this.#searched = this.#input.length;
      await this.#more();
    }
  }

  /** @param keep false only reads past them */
  async bytes(count: number, keep = true): Promise<Buffer> {
    const chunks: Buffer[] = [];
    for (let left = count; left > 0;) {
      this.check();
      if (this.#input.length === 0) await this.#more();
      const chunk = this.#take(Math.min(left, this.#input.length));
      if (chunk.length > 0) this.#onProgress();
      if (keep) chunks.push(chunk);
      left -= chunk.length;
    }
    return Buffer.concat(chunks);
  }

  /** It leaves at the next `flush`, or once the client is waited for. */
  write(data: string | Buffer): void {
    this.#waiting += data.length;
    if (typeof data === 'string') this.#text += data;
    else this.#output.push(Buffer.from(this.#text, 'latin1'), data);
    if (typeof data !== 'string') this.#text = '';
  }

  /** A piece at a time, so that it is never copied whole, and a slow client is not taken for a silent one. */
  async pour(bytes: Buffer): Promise<void> {
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
      this.write(bytes.subarray(at, at + PIECE_BYTES));
      await this.keepUp();
    }
  }

  /** Whether other connections should have their turn. The embedded store answers at once, so awaiting it gives none. */
  get isTurnOver(): boolean {
    return performance.now() >= this.#turnEndsAt;
  }

  /** Sends what has been written if it is much, waits while the client is behind, and lets others have their turn. */
  async keepUp(): Promise<void> {
    if (this.#waiting >= WRITE_BYTES) await this.flush();
    if (!this.isTurnOver) return;
    await nextTurn();
    this.#turnEndsAt = performance.now() + TURN_MS;
  }

  async flush(): Promise<void> {
    this.#send();
    while (this.#socket.writableNeedDrain && !this.#hangup) await this.wait();
    if (this.#socket.writableNeedDrain || this.#socket.destroyed) throw new Hangup();
  }

  /** What the client sent ahead in the clear is dropped, or it would pass for protected. */
  async upgrade(secure: (socket: Socket) => Promise<TLSSocket | undefined>): Promise<void> {
    const plain = this.#socket.removeAllListeners('data').pause();
    this.#take(this.#input.length);
    while (plain.read() !== null);
    await this.flush();
    const secured = await secure(plain);
    if (!secured) throw new Hangup();
    this.#attach(secured);
  }

  close(): void {
    this.#send();
    const socket = this.#socket.removeAllListeners('data').resume().end();
    const impatience = setTimeout(() => socket.destroy(), LINGER_MS).unref();
    socket.on('close', () => clearTimeout(impatience));
  }

  #attach(socket: Socket): void {
    this.#socket = socket;
    if (socket.destroyed) this.hangUp();
    this.#hasEnded = socket.readableEnded;
    socket
      .on('data', (chunk: Buffer) => {
        this.#input = this.#input.length === 0 ? chunk : Buffer.concat([this.#input, chunk]);
        if (this.#input.length > READ_AHEAD_BYTES) socket.pause();
        this.nudge();
      })
      .on('drain', () => (this.#onProgress(), this.nudge()))
      .on('end', () => ((this.#hasEnded = true), this.nudge()))
      .on('error', () => this.hangUp())
      .on('close', () => this.hangUp())
      .resume();
  }

  async #more(): Promise<void> {
    const had = this.#input.length;
    await this.flush();
    while (this.#input.length === had) {
      this.check();
      if (this.#hasEnded) throw new Hangup();
      this.#socket.resume();
      await this.wait();
    }
  }

  #take(count: number): Buffer {
    const taken = this.#input.subarray(0, count);
    [this.#input, this.#searched] = [this.#input.subarray(count), 0];
    return taken;
  }

  #send(): void {
    if (this.#waiting === 0) return;
    const last = Buffer.from(this.#text, 'latin1');
    const bytes = this.#output.length === 0 ? last : Buffer.concat([...this.#output, last]);
    [this.#output, this.#text, this.#waiting] = [[], '', 0];
    if (this.#socket.writable) this.#socket.write(bytes);
  }
}

import { EventEmitter, once } from 'node:events';
import type { Duplex } from 'node:stream';
import { pastLineEnds } from '../../shared/platform/frames.ts';
import type { Link } from '../../shared/platform/link.ts';
import type { Limits } from './limits.ts';
import type { MailTurn } from './mail-turn.ts';

/** ASCII's ACK. No frame begins with it. */
const RECEIPT = 0x06;

export interface Seat {
  readonly party: string;
  /** Whether each side answers every frame with a receipt, once it is safe. */
  readonly receipts: boolean;
  readonly link: Link;
  readonly turn: MailTurn;
  readonly limits: Limits;
  readonly isStillAdmitted: () => Promise<boolean>;
  /** Tells this process's connections of these parties that they have mail. */
  readonly ring: (parties: readonly string[]) => void;
}

/** One party's connection after its login: frames in, and its mailbox out. */
export class Session {
  readonly #socket: Duplex;
  readonly #seat: Seat;
  readonly #bell = new EventEmitter();
  /** Frames sent whose receipts have not come. */
  #owed = 0;
  /** Their ids, once no receipt can come. They wait for the next connection. */
  #stranded: readonly string[] = [];
  #taken = 0;
  #isRung = false;
  /** `broken`: no further frame can be found in the stream, but the client still listens. */
  #inbound: 'open' | 'broken' | 'ended' = 'open';

  constructor(socket: Duplex, seat: Seat) {
    this.#socket = socket;
    this.#seat = seat;
  }

  ring(): void {
    this.#isRung = true;
    this.#bell.emit('ring');
  }

  /** Resolves when nothing more will be stored for this connection. */
  async run(chunks: AsyncIterable<Buffer>): Promise<void> {
    const drop = (error: unknown): never => {
      this.#socket.destroy();
      throw error;
    };
    const ends = await Promise.allSettled([this.#receive(chunks).catch(drop), this.#deliver().catch(drop)]);
    await this.#seat.turn.release();
    for (const end of ends) if (end.status === 'rejected') throw end.reason;
  }

  async #receive(chunks: AsyncIterable<Buffer>): Promise<void> {
    let pending: Buffer = Buffer.alloc(0);
    try {
      for await (const chunk of chunks)
        if (this.#inbound === 'open') pending = await this.#takeFrom(Buffer.concat([pending, chunk]));
    } finally {
      // A frame that the end cut short has no receipt, and its sender knows that.
      this.#inbound = 'ended';
      this.ring();
    }
  }

  /** Gives what is left of a frame that has not all come. */
  async #takeFrom(bytes: Buffer): Promise<Buffer> {
    const { party, link, receipts, ring } = this.#seat;
    for (bytes = pastLineEnds(bytes); bytes.length > 0 && !this.#socket.destroyed; bytes = pastLineEnds(bytes)) {
      if (bytes[0] === RECEIPT && this.#owed > 0) {
        this.#owed--;
        this.#bell.emit('ring');
        bytes = bytes.subarray(1);
        continue;
      }
      const end = link.frameEnd(bytes);
      if (end === 'more' && bytes.length <= link.maxFrameBytes) break;
      const frame = bytes.subarray(0, typeof end === 'number' ? end : link.maxFrameBytes);
      ring(await link.take(party, frame));
      this.#taken++;
      if (typeof end !== 'number') {
        this.#inbound = 'broken';
        this.ring();
        return Buffer.alloc(0);
      }
      if (receipts && this.#socket.writable) this.#socket.write(Buffer.of(RECEIPT));
      bytes = bytes.subarray(end);
    }
    return bytes;
  }

  async #deliver(): Promise<void> {
    const { turn, limits, isStillAdmitted } = this.#seat;
    let [restMs, provenAt] = [limits.soonestLookMs, Date.now()];
    for (let inbound = this.#inbound; inbound !== 'ended'; inbound = this.#inbound) {
      if (Date.now() - provenAt > limits.renewalMs) {
        if (!(await isStillAdmitted())) return void this.#socket.destroy();
        provenAt = Date.now();
      }
      const wasRung = this.#isRung;
      this.#isRung = false;
      const sent = (await turn.claim()) ? await this.#sendWindow() : 0;
      // That look found the refusal of the broken frame.
      if (inbound === 'broken' || this.#socket.destroyed) break;
      restMs = sent > 0 || wasRung ? limits.soonestLookMs : Math.min(2 * restMs, limits.latestLookMs);
      if (sent < limits.window) await this.#waitUntil(() => this.#isRung, restMs);
    }
    this.#socket.end();
    await this.#waitUntil(() => this.#inbound === 'ended', limits.receiptMs);
    if (this.#inbound !== 'ended') this.#socket.destroy();
  }

  async #sendWindow(): Promise<number> {
    const { party, link, receipts, turn, limits } = this.#seat;
    const frames = (await link.waiting(party, limits.window)).filter(({ id }) => !this.#stranded.includes(id));
    if (frames.length === 0 || this.#inbound === 'ended' || !this.#socket.writable) return 0;
    let isWritten = false;
    if (receipts) this.#owed = frames.length;
    this.#socket.write(Buffer.concat(frames.map(({ bytes }) => bytes)), (error) => {
      isWritten = !error;
      this.#bell.emit('ring');
    });
    // No receipt can be told apart in a broken stream, so those frames wait for the next connection too.
    const isOver = (): boolean =>
      this.#inbound === 'ended' || (isWritten && (this.#owed === 0 || this.#inbound === 'broken'));
    // Receipts queue behind the client's own frames, so the wait starts again while those keep coming.
    for (let before = -1; !isOver() && this.#taken > before && (await turn.claim());) {
      before = this.#taken;
      await this.#waitUntil(isOver, limits.receiptMs);
    }
    if (!isOver()) this.#socket.destroy();
    const safe = receipts ? frames.length - this.#owed : isWritten ? frames.length : 0;
    const ids = frames.map(({ id }) => id);
    this.#stranded = ids.slice(safe);
    await link.acknowledge(party, ids.slice(0, safe));
    return safe;
  }

  async #waitUntil(isSo: () => boolean, mostMs: number): Promise<void> {
    let isLate = false;
    const timer = setTimeout(() => ((isLate = true), this.#bell.emit('ring')), mostMs);
    while (!isSo() && !isLate) await once(this.#bell, 'ring');
    clearTimeout(timer);
  }
}

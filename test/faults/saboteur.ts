import { buffer } from 'node:stream/consumers';

/** A read can only fail. An effect can also happen and still report a failure, or happen twice. */
export const FAULTS = ['read fails', 'effect fails', 'answer is lost', 'effect is repeated'] as const;
export type Fault = (typeof FAULTS)[number];

/** A request, a sweep or a task, with its tries. `reads` and `effects` count those of this try, from 1. */
export interface Work {
  reads: number;
  effects: number;
  faults: number;
}

/** Says what becomes of the operation that has just been counted. */
export type Plan = (work: Work, isRead: boolean) => Fault | undefined;

export const noFaults: Plan = () => undefined;

/** One fault for each piece of work, at its nth operation of that kind. */
export const atNth =
  (fault: Fault, nth: number): Plan =>
  (work, isRead) =>
    work.faults === 0 && isRead === (fault === 'read fails') && (isRead ? work.reads : work.effects) === nth
      ? fault
      : undefined;

/** Up to three faults for each piece of work, so that recovery meets them too. */
export const atRandom =
  (random): Plan =>
  (work, isRead) => {
    if (work.faults >= 3 || !random.chance(isRead ? 0.03 : 0.25)) return undefined;
    return isRead ? 'read fails' : random.pick(FAULTS.slice(1));
  };

/** Stands between the handlers and a platform's store, files and queue. */
export class Saboteur {
  /** The operations that were struck, such as `files.write: answer is lost`. */
  readonly struck: string[] = [];
  readonly #plan: Plan;
  #work?: Work;

  constructor(plan: Plan, { store, files, wakeups }) {
    this.#plan = plan;
    for (const method of ['get', 'getMany', 'query']) this.#wrap('store', store, method, true);
    for (const method of ['read', 'stream', 'size', 'list', 'describe']) this.#wrap('files', files, method, true);
    this.#wrap('store', store, 'write', false);
    this.#wrap('files', files, 'write', false);
    this.#wrap('files', files, 'delete', false);
    this.#wrap('queue', wakeups, 'send', false);

    // Content that is streamed can be written only once.
    const { write, stream } = files;
    files.write = async (path, content) => write(path, content instanceof Uint8Array ? content : await buffer(content));
    files.stream = async (path) => {
      const chunks = await stream(path);
      return chunks && this.#halves(chunks);
    };
  }

  /** Outside this, nothing is struck. */
  async during<T>(work: Work, run: () => Promise<T>): Promise<T> {
    this.#work = Object.assign(work, { reads: 0, effects: 0 });
    try {
      return await run();
    } finally {
      // The relay follows a commit without being waited for.
      await new Promise(setImmediate);
      this.#work = undefined;
    }
  }

  #strike(operation: string, isRead: boolean) {
    const work = this.#work;
    if (!work) return undefined;
    work[isRead ? 'reads' : 'effects']++;
    const fault = this.#plan(work, isRead);
    if (!fault) return undefined;
    work.faults++;
    this.struck.push(`${operation}: ${fault}`);
    return fault;
  }

  #wrap(port: string, adapter, method: string, isRead: boolean) {
    const real = adapter[method].bind(adapter);
    adapter[method] = async (...args) => {
      const fault = this.#strike(`${port}.${method}`, isRead);
      if (fault === 'answer is lost' || fault === 'effect is repeated') await real(...args);
      if (fault && fault !== 'effect is repeated') throw new Error(`Injected: ${fault}.`);
      return real(...args);
    };
  }

  async *#halves(chunks) {
    const bytes = await buffer(chunks);
    yield bytes.subarray(0, bytes.length >> 1);
    if (this.#strike('files.stream, midway', true)) throw new Error('Injected: the stream broke.');
    yield bytes.subarray(bytes.length >> 1);
  }
}

import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { Worker } from 'node:worker_threads';
import type { Json } from './template.ts';

const MAX_PAYLOAD_BYTES = 6 * 1024 * 1024;
const FINISH_MS = 500;

export class EventTooLargeError extends Error {}

type Outcome = { answer?: string; error?: string };

/** A function of the template. Its bundle runs in a thread of its own, which starts at the first call. */
export class Lambda {
  readonly name: string;
  variables: Record<string, string>;
  /** What it writes to its standard output. */
  readonly log = new PassThrough().resume();
  readonly #module: string;
  readonly #exported: string;
  readonly #timeoutMs: number;
  readonly #onInvoke: (event: Json) => void;
  readonly #calls = new Map<number, (outcome: Outcome) => void>();
  #thread?: Worker;
  #startedWith?: Record<string, string>;
  #lastCall = 0;
  #stopped = false;

  constructor(
    assembly: string,
    name: string,
    { Code, Handler, Timeout }: Json,
    variables: Record<string, string>,
    onInvoke: (event: Json) => void,
  ) {
    this.#onInvoke = onInvoke;
    const [file, exported] = Handler.split('.');
    this.name = name;
    this.variables = variables;
    this.#module = pathToFileURL(join(assembly, `asset.${Code.S3Key.replace(/\.zip$/, '')}`, `${file}.mjs`)).href;
    this.#exported = exported;
    this.#timeoutMs = Timeout * 1000;
  }

  async invoke(payload: unknown): Promise<Json> {
    const event = JSON.stringify(payload);
    if (Buffer.byteLength(event) > MAX_PAYLOAD_BYTES) throw new EventTooLargeError();
    if (this.#stopped) throw new Error(`${this.name} has been stopped.`);
    this.#onInvoke(payload);
    const id = ++this.#lastCall;
    const outcome = new Promise<Outcome>((resolve) => this.#calls.set(id, resolve));
    // As on Lambda, a function that times out is ended.
    const timer = setTimeout(() => (this.#calls.get(id)?.({ error: 'It timed out.' }), this.end()), this.#timeoutMs);
    (this.#thread ??= this.#start()).postMessage({ id, event, deadline: Date.now() + this.#timeoutMs });
    const { answer, error } = await outcome;
    clearTimeout(timer);
    this.#calls.delete(id);
    if (answer === undefined) throw new Error(`${this.name} failed. ${error}`);
    if (Buffer.byteLength(answer) > MAX_PAYLOAD_BYTES) throw new Error(`${this.name} answered with more than 6 MB.`);
    return JSON.parse(answer);
  }

  get isBusy() {
    return this.#calls.size > 0;
  }

  /** Takes no more calls. It stays warm only if nothing is left running, which could touch the next hub's data. */
  async pause() {
    this.#stopped = true;
    for (let waited = 0; this.isBusy && waited < FINISH_MS; waited += 10) await sleep(10);
    if (this.isBusy) await this.end();
  }

  /** Only the sandbox's first instant can differ, and only a setup reads it: see `startHub`. */
  resume(variables: Record<string, string>) {
    this.variables = variables;
    this.#stopped = false;
  }

  /** Whether its thread runs with other variables than it now has. */
  get isStale() {
    return this.#thread !== undefined && !isDeepStrictEqual(this.#startedWith, this.variables);
  }

  async end() {
    await this.#thread?.terminate();
  }

  #start() {
    this.#startedWith = this.variables;
    const thread = new Worker(new URL('runtime.js', import.meta.url), {
      workerData: { module: this.#module, exported: this.#exported, functionName: this.name },
      env: this.variables,
      execArgv: ['--no-warnings'],
      stdout: true,
    });
    // Warnings and errors go to the other stream, and are shown.
    thread.stdout.pipe(this.log, { end: false });
    let error = 'Its thread ended.';
    thread.on('message', ({ id, ...outcome }) => this.#calls.get(id)?.(outcome));
    thread.on('error', (crash) => (error = crash.stack));
    thread.on('exit', () => {
      this.#thread = undefined;
      for (const settle of this.#calls.values()) settle({ error });
    });
    return thread;
  }
}

import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { manifest } from '../../functions/manifest.ts';
import { serve } from '../../server/serve.ts';
import { restrict } from '../../shared/platform/access.ts';
import { ownerOf } from '../../shared/platform/credentials.ts';
import { sandboxTimeKey } from '../../shared/platform/data-set.ts';
import { take } from '../../shared/platform/store/scan.ts';
import { put } from '../../shared/platform/store/store.ts';
import { dueOf, dueRows } from '../../shared/platform/tasks/due-rows.ts';
import type { Random } from '../model/random.ts';
import { removeDirectory, scratchDirectory } from '../support/embedded-home.ts';
import { UNSCHEDULED } from '../support/unscheduled.ts';
import { Saboteur, type Plan, type Work } from './saboteur.ts';

// Past every lease and back-off.
const PATIENCE_MS = 16 * 60_000;
const MOST_TRIES = 20;

const SWEEPS = manifest.flatMap(({ functions }) => functions.filter(({ name }) => name.endsWith('-sweep')));

/**
 * An embedded hub that does one thing at a time, so that a seed repeats a run. While it is open, `fetch` is a client
 * that repeats a failed request, and returns once the hub has nothing left to do. Timers go by the sweep and the queue,
 * as in production, and real time leaps over leases and back-offs.
 */
export class Rig {
  hub;
  platform;
  saboteur: Saboteur;
  /** Each message that a mailbox showed, by its reader and its id. */
  readonly mail = new Map<string, object>();
  /** The partitions that were written. */
  readonly partitions = new Set<string>();
  readonly #real = { fetch, now: Date.now };
  readonly #queue = [];
  readonly #workers = new Map();
  readonly #works = new Map<string, Work>();
  readonly #enrolled = new Set<string>();
  #services: string[];
  #random: Random;
  #data: string;
  #leapt = 0;

  static async open(clock: string, plan: Plan, random: Random, service: string) {
    const rig = new Rig();
    rig.#services = ['platform', service];
    const services = UNSCHEDULED.filter(({ name }) => rig.#services.includes(name));
    rig.#random = random;
    rig.#data = await scratchDirectory();
    // PINs come from this key, and must be the same in every run.
    await mkdir(join(rig.#data, 'secrets'));
    await writeFile(join(rig.#data, 'secrets', 'data-key'), 'ab'.repeat(32));
    rig.hub = await serve({
      ...{ data: rig.#data, port: 0, clock: Date.parse(clock), services, logLevel: 'silent' },
      prepare: async (platform) => rig.#takeOver(platform, plan),
    });
    Date.now = () => rig.#real.now() + rig.#leapt;
    globalThis.fetch = (url, init) => rig.#fetch(new URL(url), init);
    return rig;
  }

  async close() {
    [globalThis.fetch, Date.now] = [this.#real.fetch, this.#real.now];
    await this.hub.close();
    await removeDirectory(this.#data);
  }

  /** For a request that `fetch` does not make. `send` gives whether it need not be repeated. */
  async repeat(send: () => Promise<boolean>) {
    this.#works.clear();
    for (let tries = 1; tries <= MOST_TRIES; tries++) {
      const isDone = await this.#do('request', send);
      await this.#settle();
      if (isDone) return;
    }
    throw new Error('A request kept failing.');
  }

  #takeOver(platform, plan: Plan) {
    const { store, wakeups } = (this.platform = platform);
    const write = store.write.bind(store);
    store.write = (writes) => (writes.forEach(({ key }) => this.partitions.add(key.pk)), write(writes));
    wakeups.listen = (service, worker) => this.#workers.set(service, worker);
    wakeups.send = async (service, sent) => void this.#queue.push(...sent.map((wakeup) => ({ service, wakeup })));
    this.saboteur = new Saboteur(plan, platform);
  }

  async #fetch(url: URL, init) {
    this.#works.clear();
    if (url.pathname === '/sandbox/clock') return this.#moveClock(JSON.parse(init.body).to);
    for (let tries = 1; tries <= MOST_TRIES; tries++) {
      const answer = await this.#do('request', async () => {
        const response = await this.#real.fetch(url, init);
        return { status: response.status, headers: response.headers, bytes: Buffer.from(await response.arrayBuffer()) };
      });
      await this.#settle();
      // SOAP gives every fault the status 500, and only the server's own are worth another try.
      if (answer && (answer.status < 500 || /faultcode>[^<]*Client/.test(answer.bytes))) {
        if (url.pathname.endsWith('/mailbox'))
          for (const message of JSON.parse(answer.bytes).messages)
            this.mail.set(`${ownerOf(init.headers.authorization.split(' ')[1])?.id} ${message.id}`, message);
        if (this.#missedSecret(url, init, answer))
          return this.#fetch(new URL(`${url}/secret`), { ...init, method: 'POST', body: '{}' });
        return new Response(answer.bytes.length > 0 ? answer.bytes : null, answer);
      }
      this.#leapt += 3 * 60_000;
    }
    throw new Error(`${url.pathname} kept failing.`);
  }

  /** A new participant's secret is shown once, so an administrator who misses it makes another. */
  #missedSecret({ pathname }: URL, { method }, { status, bytes }) {
    if (pathname.startsWith('/mail/')) return false;
    if (method !== 'PUT' || status !== 200 || !/\/participants\/[^/]+$/.test(pathname) || this.#enrolled.has(pathname))
      return false;
    this.#enrolled.add(pathname);
    return !JSON.parse(bytes).secret;
  }

  async #moveClock(to?: string) {
    const { store, clock } = this.platform;
    const target = to ? Date.parse(to) : await clock.now();
    for (let next; next !== target;) {
      next = (await this.#due('hub', target))[0]?.at ?? target;
      await store.write([put(sandboxTimeKey, next)]);
      this.#works.clear();
      await this.#settle();
    }
    return Response.json({});
  }

  async #settle() {
    for (let tries = 1; tries <= MOST_TRIES; tries++) {
      await this.#drain();
      const left = [...(await this.#due('hub', await this.platform.clock.now())), ...(await this.#due('real', 1e14))];
      if (left.length === 0) return;
      if (tries === MOST_TRIES) throw new Error(`Work is stuck: ${JSON.stringify(left)}`);
      // A mail's file that a failed write left unclaimed is discarded a day later.
      this.#leapt += tries === MOST_TRIES / 2 ? 24 * 60 * 60_000 : PATIENCE_MS;
      for (const { name, access, run } of SWEEPS.filter(({ name }) => this.#services.includes(name.split('-')[0])))
        await this.#do(name, () => run(restrict(this.platform, access)));
    }
  }

  /** A queue keeps no order. */
  async #drain() {
    while (this.#queue.length > 0) {
      const [{ service, wakeup }] = this.#queue.splice(this.#random.between(0, this.#queue.length - 1), 1);
      const { kind, id } = dueOf(wakeup.key);
      await this.#do(`${kind} ${id.split('#')[0]}`, () => this.#workers.get(service)(wakeup));
    }
  }

  async #due(lane, by: number) {
    const rows = await take(dueRows(this.platform.store, this.#services, lane, by), 10);
    return rows.map(({ key, data }) => ({ ...dueOf(key), failure: data.failure }));
  }

  /** Gives undefined if the work failed. */
  #do<T>(name: string, run: () => Promise<T>) {
    if (!this.#works.has(name)) this.#works.set(name, { reads: 0, effects: 0, faults: 0 });
    return this.saboteur.during(this.#works.get(name), run).catch(() => undefined);
  }
}

import { randomUUID } from 'node:crypto';
import { inTurn, type Platform } from '../../../platform/platform.ts';
import { decrypt, encrypt } from '../../../platform/secrets.ts';
import { pack, unpack, type Packed } from '../../../platform/store/packed.ts';
import { retryOnConflict } from '../../../platform/store/retry.ts';
import { keyText, put, remove, unchanged, type Key, type Write } from '../../../platform/store/store.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import { alarmRemoval, alarmWrite, type Trouble } from '../alarms.ts';
import { DE } from '../service.ts';
import { DESK_AREA } from './areas.ts';

/** A value that is encrypted with the data key. `T` exists only for the compiler. */
export type Sealed<T> = Packed<string> & { readonly holds?: T };

export const deskKey = <T>(operator: string, part: string, sk: string): Key<T> => ({
  pk: `${DESK_AREA}#${operator}#${part}`,
  sk,
});

export const unsealed = async <T>({ files, secrets }: Platform, sealed: Sealed<T>): Promise<T> =>
  decrypt<T>(await secrets.get('data-key'), await unpack<string>(files, sealed));

export async function readSealed<T>(platform: Platform, key: Key<Sealed<T>>): Promise<T | undefined> {
  const row = await platform.store.get(key);
  return row && unsealed(platform, row.data);
}

type Counter = 'order' | 'bracket' | 'file' | 'change' | 'queued';

/** Every change to an operator's rows expects this one unchanged, so none needs a condition of its own. */
interface Head {
  readonly counters: Partial<Record<Counter, number>>;
  /** The last commits' own ids, by which one whose answer was lost knows that it was made. */
  readonly commits: readonly string[];
}

/** One step adds fewer writes than this leaves of a transaction's 100. */
const FULL = 80;

/** One transaction on a hosted operator's orders and files. It reads what it has written. */
export class Desk {
  readonly platform: Platform;
  readonly operator: string;
  readonly now: Instant;
  readonly #counters: Head['counters'];
  readonly #sealing = new Map<string, { key: Key; value: unknown }>();
  readonly #writes = new Map<string, Write>();
  readonly #changes = new Map<string, number>();

  private constructor(platform: Platform, operator: string, now: Instant, counters: Head['counters']) {
    this.platform = platform;
    this.operator = operator;
    this.now = now;
    this.#counters = { ...counters };
  }

  /** Commits what `work` did, all or nothing. It is run again if another writer came first. */
  static transact<T>(platform: Platform, operator: string, work: (desk: Desk) => Promise<T>): Promise<T> {
    const [{ store, clock, host }, key, commit] = [platform, deskKey<Head>(operator, 'head', 'head'), randomUUID()];
    let result: T;
    return inTurn(host, key.pk, () =>
      retryOnConflict(async () => {
        const row = await store.get(key);
        const { counters = {}, commits = [] } = row?.data ?? {};
        if (commits.includes(commit)) return result;
        const desk = new Desk(platform, operator, await clock.now(), counters);
        result = await work(desk);
        const writes = await desk.#allWrites();
        const head = { counters: desk.#counters, commits: [commit, ...commits.slice(0, 15)] };
        if (writes.length > 0) await store.write([put(key, head, unchanged(row)), ...writes]);
        return result;
      }),
    );
  }

  get isFull(): boolean {
    return this.#sealing.size + this.#writes.size >= FULL;
  }

  next(counter: Counter): number {
    return (this.#counters[counter] = (this.#counters[counter] ?? 0) + 1);
  }

  /** The same for one piece of work throughout a transaction, so that a bracket moves in the lists once. */
  nextChange(work: string): number {
    if (!this.#changes.has(work)) this.#changes.set(work, this.next('change'));
    return this.#changes.get(work)!;
  }

  async get<T>(key: Key<Sealed<T>>): Promise<T | undefined> {
    return (this.#sealing.get(keyText(key))?.value as T | undefined) ?? readSealed(this.platform, key);
  }

  set<T>(key: Key<Sealed<T>>, value: NoInfer<T>): void {
    this.#sealing.set(keyText(key), { key, value });
  }

  /** Adds writes of plain rows. A later one to the same row replaces an earlier. */
  add(...writes: Write[]): void {
    for (const write of writes) this.#writes.set(keyText(write.key), write);
  }

  remove(key: Key): void {
    this.add(remove(key));
  }

  /** Raises one of the operator's alarms with this text, or ends it if there is none. */
  async alarm(about: Omit<Trouble, 'operator'>, text?: string): Promise<void> {
    const trouble = { ...about, operator: this.operator };
    this.add(text ? await alarmWrite(this.platform, trouble, text) : alarmRemoval(trouble));
  }

  async #allWrites(): Promise<Write[]> {
    const { files, secrets } = this.platform;
    const writes = [...this.#writes.values()];
    for (const { key, value } of this.#sealing.values())
      writes.push(put(key, await pack(files, DE, encrypt(await secrets.get('data-key'), value))));
    return writes;
  }
}

import type { Access } from '../platform/access.ts';
import { inTurn, type Platform } from '../platform/platform.ts';
import { blobFolder, pack, unpack, type Packed } from '../platform/store/packed.ts';
import { retryOnConflict } from '../platform/store/retry.ts';
import { scan, sortable } from '../platform/store/scan.ts';
import {
  check,
  ConflictError,
  put,
  remove,
  unchanged,
  type Key,
  type Row,
  type Write,
} from '../platform/store/store.ts';
import { dueArea, dueKey, schedule, type Due } from '../platform/tasks/due-rows.ts';
import type { Task } from '../platform/tasks/task.ts';
import { SECOND, type Instant } from '../platform/time/instant.ts';
import { BATCH_CHANGES, changeOf, changeText, type Change } from './entry.ts';
import { Histories, HISTORY_AREA, instancesIn, type HistoryRow } from './histories.ts';
import type { Holdings, Stamp } from './rules/instances.ts';
import { DEVICES } from './service.ts';

export const LEDGER_AREA = `${DEVICES}.ledger`;
const BATCHES = `${LEDGER_AREA}#batches`;
export const LEDGER_ACCESS: Access = {
  writes: [LEDGER_AREA, HISTORY_AREA, dueArea(DEVICES)],
  writesFiles: [blobFolder(DEVICES)],
};

/** A place in the ledger: after a batch, and so many changes in all. */
export interface Mark {
  readonly batch: number;
  readonly total: number;
}

export const START: Mark = { batch: 0, total: 0 };

interface Head extends Mark, Stamp {
  /** While the last batch may not be in the histories yet: the real time at which a task sees to it. */
  readonly settleAt?: Instant;
}

interface StoredBatch extends Mark, Stamp {
  readonly changes: Packed<string>;
}

export interface Batch extends Mark, Stamp {
  changes(): Promise<Change[]>;
}

/** What a writer decides on. It must read every subject that it changes. */
export interface Sitting extends Stamp {
  readonly read: (subjects: Iterable<string>) => Promise<Holdings>;
}

export interface Resolution<T> {
  readonly changes: readonly Change[];
  /** The writer's own rows, which commit with the batch. */
  readonly writes?: readonly Write[];
  readonly result: T;
}

const headKey: Key<Head> = { pk: LEDGER_AREA, sk: 'head' };
const batchKey = (batch: number): Key<StoredBatch> => ({ pk: BATCHES, sk: sortable(batch) });

const SETTLE = 'settle';
const SETTLE_AFTER_MS = 30 * SECOND;
const settling = ({ batch, settleAt }: Head): Due => ({
  service: DEVICES,
  lane: 'real',
  at: settleAt!,
  kind: SETTLE,
  id: String(batch),
});

/**
 * Every change to the lists, in one order. A batch is too large for a transaction, so it commits by its own row and the
 * head, and is then applied to the histories. Whoever comes next applies it first, so nobody waits for a dead writer.
 */
export class Ledger {
  readonly #platform: Platform;
  readonly #histories: Histories;

  constructor(platform: Platform) {
    this.#platform = platform;
    this.#histories = new Histories(platform.store);
  }

  /** Resolves once look-ups show the changes. `decide` runs again if another writer comes first. */
  append<T>(decide: (sitting: Sitting) => Promise<Resolution<T>>): Promise<T> {
    return inTurn(this.#platform.host, LEDGER_AREA, () => retryOnConflict(() => this.#attempt(decide)));
  }

  /** The end of the ledger. The histories have everything up to it. */
  async end(): Promise<Mark> {
    const { batch, total } = (await inTurn(this.#platform.host, LEDGER_AREA, () => this.#settled()))?.data ?? START;
    return { batch, total };
  }

  async *between(after: number, through: number): AsyncGenerator<Batch> {
    const query = { pk: BATCHES, from: sortable(after + 1), to: sortable(through), limit: 500 };
    for await (const { data } of scan<StoredBatch>(this.#platform.store, query))
      yield { ...data, changes: () => this.#changesOf(data) };
  }

  /** The changes of those batches, in order. Small batches come together. */
  async *changesBetween(after: number, through: number): AsyncGenerator<Change[]> {
    const changes: Change[] = [];
    for await (const batch of this.between(after, through))
      if (changes.push(...(await batch.changes())) >= BATCH_CHANGES / 2) yield changes.splice(0);
    if (changes.length > 0) yield changes;
  }

  /** Applies a batch whose writer died. */
  task(): Task {
    return { kind: SETTLE, run: async () => void (await this.end()) };
  }

  async #attempt<T>(decide: (sitting: Sitting) => Promise<Resolution<T>>): Promise<T> {
    const { store, files, clock } = this.#platform;
    const before = await this.#settled();
    const last = before?.data ?? { ...START, at: 0 };
    const [batch, at] = [last.batch + 1, Math.max(last.at, Math.floor((await clock.now()) / SECOND) * SECOND)];
    const rows = new Map<string, HistoryRow>();
    const read = async (subjects: Iterable<string>): Promise<Holdings> => {
      const holdings: Holdings = new Map();
      for (const [subject, row] of await this.#histories.rowsOf(subjects)) {
        rows.set(subject, row);
        if (row) holdings.set(subject, instancesIn(row.data));
      }
      return holdings;
    };
    const { changes, writes = [], result } = await decide({ batch, at, read });
    if (changes.length === 0) {
      // What was read counts only if no batch came meanwhile.
      if (rows.size > 0 || writes.length > 0) await store.write([...writes, check(headKey, unchanged(before))]);
      return result;
    }

    const total = last.total + changes.length;
    const head: Head = { batch, at, total, settleAt: Date.now() + SETTLE_AFTER_MS };
    const packed = await pack(files, DEVICES, changes.map(changeText).join('\n'));
    const revision = await store.write([
      put(headKey, head, unchanged(before)),
      put(batchKey(batch), { batch, at, total, changes: packed }),
      schedule(settling(head)),
      ...writes,
    ]);
    await this.#histories.apply(batch, changes, rows);
    await this.#markSettled({ key: headKey, data: head, revision });
    return result;
  }

  async #settled(): Promise<Row<Head> | undefined> {
    const { store } = this.#platform;
    for (;;) {
      const head = await store.get(headKey);
      if (head?.data.settleAt === undefined) return head;
      const { batch } = head.data;
      await this.#histories.apply(batch, await this.#changesOf((await store.get(batchKey(batch)))!.data));
      await this.#markSettled(head);
    }
  }

  async #markSettled({ data, revision }: Row<Head>): Promise<void> {
    try {
      await this.#platform.store.write([
        put(headKey, { ...data, settleAt: undefined }, revision),
        remove(dueKey(settling(data))),
      ]);
    } catch (error) {
      // Another writer has.
      if (!(error instanceof ConflictError)) throw error;
    }
  }

  async #changesOf({ changes }: StoredBatch): Promise<Change[]> {
    return (await unpack(this.#platform.files, changes)).split('\n').map(changeOf);
  }
}

import { setTimeout as sleep } from 'node:timers/promises';
import type { Platform } from '../platform/platform.ts';
import { retryOnConflict } from '../platform/store/retry.ts';
import { put, unchanged, type Key, type Store } from '../platform/store/store.ts';
import type { Instant } from '../platform/time/instant.ts';
import { SPDC } from './service.ts';
import { subscriberKey } from './subscribers/rows.ts';
import type { Method } from './subscribers/subscriber.ts';

export const TRACE_AREA = `${SPDC}.trace`;

/** One request, or one SMS. */
export interface TraceEntry {
  readonly at: Instant;
  /** Shared by the steps of one flow. */
  readonly attempt?: string;
  /** Set only once the device has proved itself. */
  readonly device?: string;
  readonly method?: Method;
  readonly host?: string;
  readonly from?: string;
  /** What the client said it is, and for a stranger whose. */
  readonly client?: string;
  readonly claimed?: string;
  readonly status?: number;
  readonly outcome: string;
  readonly why: string;
  /** How often it came in a row, if more than once. `at` is then the last time. */
  readonly times?: number;
}

/** Oldest first. With no subscriber, it is for the requests that named nobody whom the tenant knows. */
export const traceKey = (tenant: string, subscriber?: string): Key<TraceEntry[]> => ({
  pk: `${TRACE_AREA}#${tenant}${subscriber === undefined ? '' : `#${subscriber}`}`,
  sk: 'trace',
});

// Requests without proof have room of their own, so that no stranger can flush out a device's.
const KEPT = { unproved: 30, ofDevice: 10, ofAllDevices: 70 };

const isRepeat = (a: TraceEntry, b: TraceEntry): boolean =>
  a.why === b.why && a.attempt === b.attempt && a.claimed === b.claimed && a.host === b.host;

export function withEntry(trace: readonly TraceEntry[], entry: TraceEntry): TraceEntry[] {
  const last = trace.findLast(({ device }) => device === entry.device);
  if (last && isRepeat(last, entry))
    return [...trace.filter((one) => one !== last), { ...entry, times: (last.times ?? 1) + (entry.times ?? 1) }];
  const own = trace.filter(({ device }) => device === entry.device);
  const proved = entry.device === undefined ? [] : trace.filter(({ device }) => device !== undefined);
  const isFull = own.length >= (entry.device === undefined ? KEPT.unproved : KEPT.ofDevice);
  const dropped = isFull ? own[0] : proved.length >= KEPT.ofAllDevices ? proved[0] : undefined;
  return [...trace.filter((one) => one !== dropped), entry];
}

/** A device's entries, with the steps that led to each. */
export function entriesOf(trace: readonly TraceEntry[], device: string): TraceEntry[] {
  const attempts = new Set(trace.flatMap((entry) => (entry.device === device && entry.attempt) || []));
  return trace.filter((entry) => entry.device === device || attempts.has(entry.attempt ?? ''));
}

export interface Addition {
  readonly tenant: string;
  readonly subscriber?: string;
  readonly entries: readonly TraceEntry[];
}

/** Starts no trace for a subscriber that has been removed meanwhile, since nothing would remove that. */
export const addToTraces = (store: Store, additions: readonly Addition[]): Promise<void> =>
  retryOnConflict(async () => {
    const rows = await store.getMany(additions.map(({ tenant, subscriber }) => traceKey(tenant, subscriber)));
    const writes = await Promise.all(
      additions.map(async ({ tenant, subscriber, entries }, index) => {
        const row = rows[index];
        if (!row && subscriber !== undefined && !(await store.get(subscriberKey(tenant, subscriber)))) return [];
        return [put(traceKey(tenant, subscriber), entries.reduce(withEntry, row?.data ?? []), unchanged(row))];
      }),
    );
    if (writes.flat().length > 0) await store.write(writes.flat());
  });

const ROWS_A_WRITE = 25;
const WRITES_AT_ONCE = 20;
const MAX_WAITING = 50_000;
const GAP_MS = { least: 100, eachRow: 5, most: 5000 };

/**
 * Writes traces behind the answers, so that no handset waits for one, and a crash may lose the last few seconds'.
 * The busier the listener, the longer it gathers them.
 */
export class Tracer {
  readonly #platform: Platform;
  readonly #closing = new AbortController();
  #waiting = new Map<string, Addition>();
  #writing?: Promise<void>;

  constructor(platform: Platform) {
    this.#platform = platform;
  }

  record(tenant: string, subscriber: string | undefined, entry: TraceEntry): void {
    const name = traceKey(tenant, subscriber).pk;
    const earlier = this.#waiting.get(name)?.entries;
    if (earlier || this.#waiting.size < MAX_WAITING)
      this.#waiting.set(name, { tenant, subscriber, entries: earlier ? withEntry(earlier, entry) : [entry] });
    this.#writing ??= this.#writeAll();
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await this.#writing;
  }

  async #writeAll(): Promise<void> {
    while (this.#waiting.size > 0) {
      const waiting = [...this.#waiting.values()];
      this.#waiting = new Map();
      const gap = Math.min(GAP_MS.most, GAP_MS.least + GAP_MS.eachRow * waiting.length);
      // Every listener writes the strangers' row, and a lost race for it must not cost a subscriber's entries.
      for (const one of waiting) if (one.subscriber === undefined) await this.#write([one]);
      const additions = waiting.filter(({ subscriber }) => subscriber !== undefined);
      while (additions.length > 0) {
        const chunks = Array.from({ length: WRITES_AT_ONCE }, () => additions.splice(0, ROWS_A_WRITE));
        await Promise.all(chunks.map(async (chunk) => chunk.length > 0 && (await this.#write(chunk))));
      }
      await sleep(gap, undefined, { signal: this.#closing.signal }).catch(() => undefined);
    }
    this.#writing = undefined;
  }

  async #write(chunk: readonly Addition[]): Promise<void> {
    const { store, log } = this.#platform;
    await addToTraces(store, chunk).catch((error: unknown) => log.warn('Some traces were not written', { error }));
  }
}

import { chunksOf, mapInParallel } from '../../platform/batches.ts';
import { Problem } from '../../platform/http/problem.ts';
import type { Platform } from '../../platform/platform.ts';
import { decrypt } from '../../platform/secrets.ts';
import { MAX_TRANSACTION_BYTES, MAX_WRITES } from '../../platform/store/limits.ts';
import { retryOnConflict } from '../../platform/store/retry.ts';
import { ConflictError, type Row, type Write } from '../../platform/store/store.ts';
import { pacer } from '../../platform/tabular/pacer.ts';
import type { Fault } from '../../platform/tabular/table-error.ts';
import { changed, demandFreeAliases, type Change } from '../subscribers/change.ts';
import { subscriberKey, subscriberWrites } from '../subscribers/rows.ts';
import type { StoredSim, Subscriber } from '../subscribers/subscriber.ts';
import { sizeOfValues } from './parts.ts';
import { byColumn, type SubscriberRow } from './read-row.ts';

/** Where rows go. */
export interface Target extends Pick<Platform, 'store' | 'host'> {
  readonly dataKey: string;
  readonly tenant: string;
}

/** What a row would do to the subscribers as they are. */
export interface Effect {
  readonly row: SubscriberRow;
  readonly kind: 'added' | 'changed' | 'unchanged' | 'refused';
  readonly writes: readonly Write[];
  /** No fewer than the writes take. */
  readonly bytes: number;
  readonly fault?: Fault;
}

const READ_ROWS = 200;
// A character takes up to three bytes, and a row's other fields, or one of its devices, fewer than this.
const FIXED_BYTES = 4000;

const bytesOf = ({ values, devices }: Subscriber): number =>
  3 * sizeOfValues(values) + FIXED_BYTES * (1 + devices.length);

/** A file that repeats a SIM's keys without its AMF or SQN leaves those as they are. */
function changeOf(dataKey: string, { change, unsaid }: SubscriberRow, before?: Subscriber): Change {
  if (!change.sim || !unsaid?.length || !before?.sim) return change;
  const held = decrypt<StoredSim>(dataKey, before.sim);
  if (held.k !== change.sim.k) return change;
  const kept = Object.fromEntries(unsaid.map((field) => [field, held[field as keyof StoredSim]]));
  return { ...change, sim: { ...change.sim, ...kept } };
}

async function effectOf(target: Target, row: SubscriberRow, before: Row<Subscriber> | undefined): Promise<Effect> {
  const { store, dataKey, tenant } = target;
  try {
    const after = changed(dataKey, row.id, before?.data, changeOf(dataKey, row, before?.data));
    if (after === before?.data) return { row, kind: 'unchanged', writes: [], bytes: 0 };
    await demandFreeAliases(store, tenant, before?.data, after);
    const writes = subscriberWrites(tenant, before, after);
    return { row, kind: before ? 'changed' : 'added', writes, bytes: bytesOf(after) };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    const advice = error.status === 409 ? ' Take it from that one first.' : '';
    const fault = { line: row.line, cause: byColumn(error.message) + advice };
    return { row, kind: 'refused', writes: [], bytes: 0, fault };
  }
}

/** Writes nothing. It gives them a few at a time, because a subscriber's row can be much larger than the file's. */
export async function* effectsOf(target: Target, rows: readonly SubscriberRow[]): AsyncGenerator<Effect[]> {
  const pause = pacer();
  for (const chunk of chunksOf(rows, READ_ROWS)) {
    const held = await target.store.getMany(chunk.map(({ id }) => subscriberKey(target.tenant, id)));
    yield mapInParallel([...chunk.entries()], target.host.width, ([at, row]) => effectOf(target, row, held[at]));
    await pause();
  }
}

export const faultsOf = (effects: readonly Effect[]): Fault[] => effects.flatMap(({ fault }) => fault ?? []);

/** Groups effects so that each group fits one transaction. A subscriber's writes stay together. */
function transactionsOf(effects: readonly Effect[]): Effect[][] {
  const groups: Effect[][] = [];
  let [writes, bytes] = [Infinity, 0];
  for (const effect of effects.filter(({ writes }) => writes.length > 0)) {
    if (writes + effect.writes.length > MAX_WRITES || bytes + effect.bytes > MAX_TRANSACTION_BYTES) {
      groups.push([]);
      [writes, bytes] = [0, 0];
    }
    groups.at(-1)!.push(effect);
    writes += effect.writes.length;
    bytes += effect.bytes;
  }
  return groups;
}

const applyAlone = (target: Target, row: SubscriberRow): Promise<Effect> =>
  retryOnConflict(async () => {
    const effect = await effectOf(target, row, await target.store.get(subscriberKey(target.tenant, row.id)));
    await target.store.write(effect.writes);
    return effect;
  });

async function commit(target: Target, group: readonly Effect[]): Promise<Fault[]> {
  try {
    await target.store.write(group.flatMap(({ writes }) => writes));
    return [];
  } catch (error) {
    if (!(error instanceof ConflictError)) throw error;
    // A handset or the staff changed one of them meanwhile.
    const effects: Effect[] = [];
    for (const { row } of group) effects.push(await applyAlone(target, row));
    return faultsOf(effects);
  }
}

// As much as waits in memory to share a flush.
const WAITING_BYTES = 32_000_000;

/** Safe to repeat. Gives the faults of the rows that it had to leave out, in their order. */
export async function applyRows(target: Target, rows: readonly SubscriberRow[]): Promise<Fault[]> {
  const faults: Fault[] = [];
  let [waiting, bytes] = [[] as Effect[], 0];
  async function flush(): Promise<void> {
    const late = await mapInParallel(transactionsOf(waiting), target.host.width, (group) => commit(target, group));
    faults.push(...faultsOf(waiting), ...late.flat());
    [waiting, bytes] = [[], 0];
  }
  for await (const effects of effectsOf(target, rows)) {
    waiting.push(...effects);
    for (const effect of effects) bytes += effect.bytes;
    if (bytes >= WAITING_BYTES) await flush();
  }
  await flush();
  return faults.sort((a, b) => a.line! - b.line!);
}

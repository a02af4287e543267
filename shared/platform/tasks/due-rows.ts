import type { Platform } from '../platform.ts';
import { allShards, scanMerged, shardOf, sortable } from '../store/scan.ts';
import { put, type Key, type Row, type Store, type Write } from '../store/store.ts';
import type { Instant } from '../time/instant.ts';
import type { Lease } from './lease.ts';

/** The clock that a row is due by. A sandbox moves `hub` time, and `real` time runs on. */
export type Lane = 'hub' | 'real';
export const LANES: readonly Lane[] = ['hub', 'real'];

/** Work to be done at an instant: a deadline, a retry or a job. It is written with the change that calls for it. */
export interface Due {
  readonly service: string;
  readonly lane: Lane;
  readonly at: Instant;
  readonly kind: string;
  /** Tells apart the rows of one kind and instant. Its part before any `#` chooses the shard. */
  readonly id: string;
}

export interface DueData<P = unknown> {
  readonly payload: P;
  readonly lease?: Lease;
  readonly failure?: { readonly count: number; readonly retryAt: Instant; readonly error: string };
}

/** The kind of a case's deadline. Its id is the case's, a `#` and the timer's name. */
export const TIMER = 'timer';

export const dueArea = (service: string): string => `${service}.due`;

const partition = (service: string, lane: Lane, shard: number): string => `${dueArea(service)}#${lane}#${shard}`;

export const dueKey = ({ service, lane, at, kind, id }: Due): Key<DueData> => ({
  pk: partition(service, lane, shardOf(id.split('#', 1)[0] ?? id)),
  sk: `${sortable(at)}#${kind}#${id}`,
});

/** Reads a due row's key back. Any other key gives undefined. */
export function dueOf({ pk, sk }: Key): Due | undefined {
  const [, service, lane] = /^([\w-]+)\.due#(hub|real)#/.exec(pk) ?? [];
  if (service === undefined) return undefined;
  const [at = '', kind = '', ...id] = sk.split('#');
  return { service, lane: lane as Lane, at: Number(at), kind, id: id.join('#') };
}

export const schedule = (due: Due, payload: unknown = null): Write => put(dueKey(due), { payload });

export const laneTime = async (platform: Platform, lane: Lane): Promise<Instant> =>
  lane === 'hub' ? platform.clock.now() : Date.now();

/** The rows due by an instant, earliest first. */
export const dueRows = (
  store: Store,
  services: readonly string[],
  lane: Lane,
  by: Instant,
): AsyncGenerator<Row<DueData>, undefined> =>
  scanMerged<DueData>(
    store,
    services.flatMap((service) => allShards.map((shard) => partition(service, lane, shard))),
    { to: `${sortable(by)}$`, limit: 100 },
  );

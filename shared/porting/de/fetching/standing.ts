import { retryOnConflict } from '../../../platform/store/retry.ts';
import { put, unchanged, type Key, type Store, type Write } from '../../../platform/store/store.ts';
import { schedule } from '../../../platform/tasks/due-rows.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import type { Day } from '../../../platform/time/zone.ts';
import type { Pairing } from '../exchange/peerings.ts';
import { DE } from '../service.ts';
import type { Request } from '../wire/requests.ts';

/** A request file that has yet to be put, or answered. */
export interface OpenRequest {
  readonly name: string;
  readonly request: Request;
  readonly sentAt?: Instant;
}

/** How a hosted operator's fetching from one peer stands. Instants are on the hub's clock. */
export interface Standing {
  readonly visitedAt?: Instant;
  /** When the last visit began, on real time. */
  readonly begunAt?: Instant;
  readonly error?: string;
  /** The day of its newest default file. */
  readonly lastDaily?: Day;
  readonly requests: readonly OpenRequest[];
  /** The last request's, since counters start again each day. */
  readonly counted?: { readonly day: Day; readonly counter: number };
}

export const STANDING_AREA = `${DE}.standing`;
export const VISIT = 'visit';

const standingKey = ({ operator, peer }: Pairing): Key<Standing> => ({ pk: `${STANDING_AREA}#${operator}`, sk: peer });

export const standingOf = async (store: Store, pairing: Pairing): Promise<Standing> =>
  (await store.get(standingKey(pairing)))?.data ?? { requests: [] };

export const changeStanding = (
  store: Store,
  pairing: Pairing,
  change: (standing: Standing) => Partial<Standing>,
  writes: readonly Write[] = [],
): Promise<Standing> =>
  retryOnConflict(async () => {
    const row = await store.get(standingKey(pairing));
    const before = row?.data ?? { requests: [] };
    const after = { ...before, ...change(before) };
    await store.write([put(standingKey(pairing), after, unchanged(row)), ...writes]);
    return after;
  });

/** A visit runs on real time, each peer's by itself, so that a dead one delays nothing else. */
export const visitOrder = ({ operator, peer }: Pairing): Write =>
  schedule({ service: DE, lane: 'real', at: Date.now(), kind: VISIT, id: `${peer}#${operator}` }, { operator, peer });

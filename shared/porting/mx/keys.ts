import { shardOf, sortable } from '../../platform/store/scan.ts';
import type { Key } from '../../platform/store/store.ts';
import type { Instant } from '../../platform/time/instant.ts';
import type { Day } from '../../platform/time/zone.ts';
import { scheduleArea } from '../every-day.ts';
import type { Pin } from './rules/pin.ts';
import { MX } from './service.ts';

export const PIN_AREA = `${MX}.pin`;
export const FOLIO_AREA = `${MX}.folio`;
export const SCHEDULE_AREA = scheduleArea(MX);
export const ASSOCIATION_AREA = `${MX}.association`;

export const pinPartition = (number: string): string => `${PIN_AREA}#${number}`;
export const pinKey = (number: string, generation: number): Key<Pin> => ({
  pk: pinPartition(number),
  sk: sortable(generation, 6),
});

/** Holds the PortID of the last port accepted under the folio. */
export const folioKey = (folio: string): Key<string> => ({ pk: `${FOLIO_AREA}#${folio}`, sk: 'folio' });

/** In force since an instant, or asked for in a case. */
export type Association = { readonly since: Instant } | { readonly requestedIn: string };

export const associationKey = (ida: string, cr: string): Key<Association> => ({
  pk: ASSOCIATION_AREA,
  sk: `${ida}#${cr}`,
});

export const schedulePartition = (shard: number): string => `${SCHEDULE_AREA}#${shard}`;

/** Lists a case for the files that activate on a day. */
export const scheduleKey = (day: Day, caseId: string): Key<null> => ({
  pk: schedulePartition(shardOf(caseId)),
  sk: `${day}#${caseId}`,
});

/** What can no longer be scheduled. */
export interface Seal {
  /** The last day of activation whose files have been cut. Its list, and every earlier one, is final. */
  readonly through?: Day;
  /** Days that are holidays, or are about to be. */
  readonly closed?: readonly Day[];
}

/** Each shard has its own copy of the seal, so that no one row is in every 1006's write. */
export const sealKey = (shard: number): Key<Seal> => ({ pk: schedulePartition(shard), sk: 'sealed' });

import type { Key } from '../../platform/store/store.ts';
import { HOUR, type Instant } from '../../platform/time/instant.ts';
import { SPDC } from '../service.ts';
import { busy } from '../wire/reply.ts';

/** What strangers can make the hub spend on a subscriber. It is kept apart, so that they never hold up the devices. */
export const USAGE_AREA = `${SPDC}.usage`;

/** When the last passwords were sent. */
export const smsUsageKey = (tenant: string, id: string): Key<Instant[]> => ({
  pk: `${USAGE_AREA}#${tenant}#${id}`,
  sk: 'sms',
});

export interface SimUsage {
  /** When the last challenges were made. */
  readonly challenges: readonly Instant[];
  readonly sqn?: number;
  /** The keys' own `sqn` when the count began. An operator that gives another starts it afresh. */
  readonly from?: number;
}

export const simUsageKey = (tenant: string, id: string): Key<SimUsage> => ({
  pk: `${USAGE_AREA}#${tenant}#${id}`,
  sk: 'sim',
});

/** The last `perHour` uses with one more among them, or a 503 that lasts until there is room. */
export function spend(uses: readonly Instant[] = [], now: Instant, perHour: number, what: string): Instant[] {
  const waitMs = (uses.at(-perHour) ?? -Infinity) + HOUR - now;
  if (waitMs <= 0) return [...uses, now].slice(-perHour);
  throw busy(`The subscriber has had its ${perHour} ${what} in the last hour.`, waitMs);
}

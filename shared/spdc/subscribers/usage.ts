import type { Key } from '../../platform/store/store.ts';
import { HOUR, type Instant } from '../../platform/time/instant.ts';
import { SPDC } from '../service.ts';
import { busy } from '../wire/reply.ts';

/** What strangers can make the hub spend on a subscriber. It is kept apart, so that they never hold up the devices. */
export const USAGE_AREA = `${SPDC}.usage`;

/** When the last hour's passwords were sent. */
export const smsUsageKey = (tenant: string, id: string): Key<Instant[]> => ({
  pk: `${USAGE_AREA}#${tenant}#${id}`,
  sk: 'sms',
});

export interface SimUsage {
  /** When the last hour's challenges were made. */
  readonly challenges: readonly Instant[];
  readonly sqn?: number;
  /** The keys' own `sqn` when the count began. An operator that gives another starts it afresh. */
  readonly from?: number;
}

export const simUsageKey = (tenant: string, id: string): Key<SimUsage> => ({
  pk: `${USAGE_AREA}#${tenant}#${id}`,
  sk: 'sim',
});

/** The last hour's uses with one more, or a 503 that lasts until there is room. */
export function spend(uses: readonly Instant[] = [], now: Instant, perHour: number, what: string): Instant[] {
  const recent = uses.filter((at) => at > now - HOUR);
  if (recent.length < perHour) return [...recent, now];
  throw busy(`The subscriber has had its ${perHour} ${what} in the last hour.`, recent.at(-perHour)! + HOUR - now);
}

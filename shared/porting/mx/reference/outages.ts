import type { Author } from '../../../platform/credentials.ts';
import { badField } from '../../../platform/http/problem.ts';
import { journalWrite, staffStream } from '../../../platform/journal.ts';
import type { Platform } from '../../../platform/platform.ts';
import { retryOnConflict } from '../../../platform/store/retry.ts';
import { put, unchanged, type Write } from '../../../platform/store/store.ts';
import { DAY } from '../../../platform/time/instant.ts';
import { readLog } from '../../case-log.ts';
import { isExcused } from '../rules/extend.ts';
import { MX, zone } from '../service.ts';
import { referenceKey, type Outage } from './reference.ts';

export const LONGEST_DAYS = 30;
// Longer than any timer runs. The journal keeps the older ones.
const KEPT_DAYS = 400;
const MOST_KEPT = 500;
const LISTED = 1000;
const LOOK_MS = 10_000;

/**
 * One write, however many timers run: each looks at the outages when it comes due.
 * @param also what to write with it
 */
export async function declareOutage(
  platform: Platform,
  outage: Outage,
  author: Author,
  reason: string,
  also: readonly Write[] = [],
): Promise<void> {
  const { store, clock } = platform;
  if (outage.until <= outage.from) throw badField('until', 'must be after from');
  if (outage.until - outage.from > LONGEST_DAYS * DAY)
    throw badField('until', `must be within ${LONGEST_DAYS} days of from`);
  await retryOnConflict(async () => {
    const [row, at] = [await store.get(referenceKey('outages')), await clock.now()];
    const kept = (row?.data ?? []).filter(({ until }) => until > at - KEPT_DAYS * DAY).slice(-MOST_KEPT);
    const detail = { ...outage, from: zone.iso(outage.from), until: zone.iso(outage.until), reason };
    const entry = await journalWrite(platform, staffStream(MX), {
      at,
      ...author,
      event: 'outage',
      outcome: 'accepted',
      detail,
    });
    await store.write([put(referenceKey('outages'), [...kept, outage], unchanged(row)), entry, ...also]);
  });
}

/** The timers that ran out during an outage before it was declared. Their messages have gone out, and stand. */
export async function lapsedDuring(
  { store, clock }: Platform,
  outage: Outage,
): Promise<{ lapsed: { portId: string; timer: string }[]; moreLapsed: boolean }> {
  const lapsed = [];
  const stopAt = Date.now() + LOOK_MS;
  // A timer that came due while the hub was down fired only after the outage.
  for await (const { caseId, event, outcome, change } of readLog(store, MX, {
    from: outage.from,
    until: (await clock.now()) + 1,
  })) {
    if (lapsed.length === LISTED || Date.now() > stopAt) return { lapsed, moreLapsed: true };
    if (
      change &&
      outcome === 'accepted' &&
      (change.since ?? Infinity) < outage.until &&
      isExcused(event, change.parties, outage)
    ) {
      lapsed.push({ portId: caseId, timer: event });
    }
  }
  return { lapsed, moreLapsed: false };
}

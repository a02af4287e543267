import { joinAccess, type Access } from '../platform/access.ts';
import { mapInParallel } from '../platform/batches.ts';
import { outboxArea, outboxPartition, type Letter } from '../platform/outbox.ts';
import type { Platform } from '../platform/platform.ts';
import { allShards } from '../platform/store/scan.ts';
import { dueArea, dueOf, dueRows, TIMER } from '../platform/tasks/due-rows.ts';
import type { Instant } from '../platform/time/instant.ts';
import type { Gauge } from '../platform/watch.ts';

const secondsSince = (then: Instant, now: Instant): number => Math.max(0, Math.floor((now - then) / 1000));

/** How long ago the earliest timer that has yet to fire ran out. Other rows do not count: a job's stays while it runs. */
export const overdueTimers = (service: string): Gauge => ({
  name: `${service}-overdue-timers`,
  unit: 'Seconds',
  access: { reads: [dueArea(service)] },
  alarm: { atLeast: 300, forMinutes: 3, meaning: 'A deadline passed five minutes ago, and its timer has not fired.' },
  async measure({ store, clock }) {
    const now = await clock.now();
    for await (const { key } of dueRows(store, [service], 'hub', now)) {
      const due = dueOf(key);
      if (due?.kind === TIMER) return secondsSince(due.at, now);
    }
    return 0;
  },
});

// A shard lists its oldest cases first. A message that is stuck comes to the front as the others leave.
const FIRST_LETTERS = 20;

/** The parties that the hub delivers to. Any other fetches its messages when it chooses. */
export interface Recipients {
  readonly access: Access;
  readonly list: (platform: Platform) => Promise<Iterable<string>>;
}

/** The age of the oldest message that waits for a gateway. */
export const oldestUndelivered = (service: string, recipients: Recipients): Gauge => ({
  name: `${service}-oldest-undelivered`,
  unit: 'Seconds',
  access: joinAccess(recipients.access, { reads: [outboxArea(service)] }),
  alarm: { atLeast: 900, forMinutes: 3, meaning: "A message has waited 15 minutes for a participant's gateway." },
  async measure(platform) {
    const now = await platform.clock.now();
    const partitions = [...(await recipients.list(platform))].flatMap((party) =>
      allShards.map((shard) => outboxPartition({ service, party }, shard)),
    );
    const ages = await mapInParallel(partitions, 16, async (pk) => {
      const { rows } = await platform.store.query<Letter>({ pk, limit: FIRST_LETTERS });
      return Math.max(0, ...rows.map(({ data }) => secondsSince(data.at, now)));
    });
    return Math.max(0, ...ages);
  },
});

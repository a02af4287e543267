import { joinAccess, type Access } from '../../platform/access.ts';
import type { Platform } from '../../platform/platform.ts';
import { blobFolder, pack, unpack, type Packed } from '../../platform/store/packed.ts';
import { take } from '../../platform/store/scan.ts';
import { ABSENT, ConflictError, put, type Key, type Write } from '../../platform/store/store.ts';
import { dueArea } from '../../platform/tasks/due-rows.ts';
import { jobArea, startJob, type Job } from '../../platform/tasks/jobs.ts';
import { DAY, MINUTE } from '../../platform/time/instant.ts';
import { addDays, type Day } from '../../platform/time/zone.ts';
import { logArea, readLog } from '../case-log.ts';
import { countLog, logCounting, type Reporting } from './count-log.ts';
import { addTo, type Tally } from './tally.ts';

export const reportArea = (service: string): string => `${service}.report`;
/** Holds a packed `Tally` under each day that had any figure. */
export const daysPartition = (service: string): string => `${reportArea(service)}#day`;
/** Holds the first day that has not been rolled up. */
export const nextDayKey = (service: string): Key<Day> => ({ pk: reportArea(service), sk: 'next' });

export const rollUpStarting = ({ service }: Reporting): Access => ({
  reads: [logArea(service)],
  writes: [reportArea(service), jobArea(service), dueArea(service)],
});
export const rollUpAccess = (country: Reporting): Access =>
  joinAccess(rollUpStarting(country), logCounting(country), { writesFiles: [blobFolder(country.service)] });

const KIND = 'report-roll-up';
// An entry bears the time at which its decision began, and no function runs for longer than 15 minutes.
const SETTLED = '00:30';

interface RollUp {
  readonly day: Day;
  readonly after?: string;
  readonly counted?: Packed<Tally>;
}

const rollUpOf = ({ service, zone }: Reporting, day: Day): Write[] =>
  startJob({ service, lane: 'hub', at: zone.at(addDays(day, 1), SETTLED), kind: KIND, id: `report-${day}` }, {
    day,
  } satisfies RollUp);

/** Schedules the first roll-up, from the log's first day. Each then schedules the next, so no day is left out. */
export async function startRollUps({ store, clock }: Platform, country: Reporting): Promise<void> {
  const { service, zone } = country;
  if (await store.get(nextDayKey(service))) return;
  const now = await clock.now();
  const [first] = await take(readLog(store, service, { from: 0, until: now }), 1);
  const day = zone.dayOf(first?.at ?? now);
  try {
    await store.write([put(nextDayKey(service), day, ABSENT), ...rollUpOf(country, day)]);
  } catch (error) {
    if (!(error instanceof ConflictError)) throw error;
  }
}

/** @param stepMs how long to count between two checkpoints */
export const rollUpJob = (platform: Platform, country: Reporting, stepMs = MINUTE / 2): Job<RollUp> => ({
  kind: KIND,
  async step({ day, after, counted }) {
    const { service, zone } = country;
    const tally = counted ? await unpack(platform.files, counted) : {};
    const period = { from: day, to: day, after };
    const stopped = await countLog(platform, country, period, Date.now() + stepMs, (figures) => addTo(tally, figures));
    const packed = await pack(platform.files, service, tally);
    if (stopped) {
      const progress = (stopped.at - zone.at(day, '00:00')) / DAY;
      return { next: { day, after: stopped.cursor, counted: packed }, progress };
    }
    const carriers = Object.keys(tally).length;
    const next = addDays(day, 1);
    const kept = carriers > 0 ? [put({ pk: daysPartition(service), sk: day }, packed)] : [];
    return { result: { day, carriers }, writes: [...kept, put(nextDayKey(service), next), ...rollUpOf(country, next)] };
  },
});

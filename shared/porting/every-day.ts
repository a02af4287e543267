import type { Platform } from '../platform/platform.ts';
import { ABSENT, ConflictError, put, type Key, type Write } from '../platform/store/store.ts';
import type { Instant } from '../platform/time/instant.ts';
import { addDays, type Day, type TimeOfDay, type Zone } from '../platform/time/zone.ts';

export const scheduleArea = (service: string): string => `${service}.schedule`;

/** A country's daily tasks. Each run schedules the next. */
export interface EveryDay {
  /** The first day on which a time has yet to pass. */
  readonly nextDayAt: (time: TimeOfDay, now: Instant) => Day;
  /** The day of the run after one that was due on `day`. Runs that an outage missed are not made up for. */
  readonly dayAfter: (day: Day, time: TimeOfDay, now: Instant) => Day;
  /** Holds the day of a task's first run. */
  readonly firstRunKey: (kind: string) => Key<Day>;
  /** Schedules a task's first run, once for each data set. */
  readonly startChain: (platform: Platform, kind: string, day: Day, first: readonly Write[]) => Promise<void>;
}

export function everyDay(service: string, zone: Zone): EveryDay {
  const firstRunKey = (kind: string): Key<Day> => ({ pk: `${scheduleArea(service)}#first`, sk: kind });

  function nextDayAt(time: TimeOfDay, now: Instant): Day {
    const today = zone.dayOf(now);
    return now <= zone.at(today, time) ? today : addDays(today, 1);
  }

  return {
    nextDayAt,
    firstRunKey,
    dayAfter: (day, time, now) => [addDays(day, 1), nextDayAt(time, now)].sort()[1]!,
    async startChain({ store }, kind, day, first) {
      try {
        await store.write([put(firstRunKey(kind), day, ABSENT), ...first]);
      } catch (error) {
        if (!(error instanceof ConflictError)) throw error;
      }
    },
  };
}

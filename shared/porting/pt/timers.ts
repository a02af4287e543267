import * as z from 'zod';
import { HOUR, MINUTE, type Instant } from '../../platform/time/instant.ts';
import { addDays, type Day } from '../../platform/time/zone.ts';
import type { BusinessCalendar } from '../calendar.ts';
import { LISBON } from './wire/times.ts';

const amount = (usual: number, description: string, most = 365): z.ZodDefault<z.ZodInt> =>
  z.int().min(1).max(most).default(usual).meta({ description });

/** The defaults are those of section 4. */
export const TIMER_SETTINGS = {
  T2: amount(30, 'Minutes for all parts of a coherent request', 1440),
  T3: amount(2, "Working days for the holder's answer"),
  T4: amount(8, 'Least working days to the first window, for fixed and non-geographic numbers'),
  T4M: amount(5, 'Least working days to the first window, for mobile numbers'),
  T5: amount(20, 'Most working days to the last window'),
  T6: amount(30, "Minutes for the holder to confirm a port's cancellation", 1440),
  T9: amount(2, 'Working days before the agreed time until which a port can be cancelled'),
  T10: amount(12, 'Hours until the summary of a cancellation'),
  T11: amount(2, 'Least working days of notice for a change of NRN'),
  T12: amount(30, 'Most working days of notice for a change of NRN'),
  T13: amount(2, 'Working days before a change of NRN until which it can be cancelled'),
  T14: amount(10, "Minutes before a window's end at which the update goes out unasked", 89),
  T15: amount(10, 'Minutes for a provider to confirm an update', 1440),
  T16: amount(5, 'Working days for the holder to report a termination'),
  T18: amount(3, 'Months of quarantine', 120),
  T19: amount(6, 'Months of reserve, for fixed and mobile numbers', 120),
  T20: amount(12, 'Months of reserve, for non-geographic numbers', 120),
};

/** The middles of the porting windows, as `hhmmss` (section 6.35). */
export const WINDOW_TIMES: readonly string[] = ['103000', '153000', '193000'];

const HALF_WINDOW = 90 * MINUTE;

/** T7. */
export const windowOpens = (middle: Instant): Instant => middle - HALF_WINDOW;
/** T8. */
export const windowCloses = (middle: Instant): Instant => middle + HALF_WINDOW;

/** Section 3.4, step 10. */
export const URGENT_SUMMARY = HOUR;

/** A deadline rules from its very instant, and a message that comes exactly on a limit is in time. */
export const justAfter = (limit: Instant): Instant => limit + 1;

export const midnightOf = (day: Day): Instant => LISBON.at(day, '00:00');

/**
 * The same time on the wall clock, that many working days on, or back if `count` is negative.
 * Counting on from a day off starts when the next working day does.
 */
export function addWorkingDays(calendar: BusinessCalendar, from: Instant, count: number): Instant {
  const day = LISBON.dayOf(from);
  if (count > 0 && !calendar.isBusinessDay(day)) return midnightOf(calendar.addBusinessDays(day, count + 1));
  const sinceMidnight = LISBON.wallTime(from).getTime() - Date.parse(day);
  return LISBON.instantOf(Date.parse(calendar.addBusinessDays(day, count)) + sinceMidnight);
}

/** The specification has no office hours, so a working day counts whole. */
export function workingSeconds(calendar: BusinessCalendar, from: Instant, until: Instant): number {
  let total = 0;
  for (let day = LISBON.dayOf(from); midnightOf(day) < until; day = addDays(day, 1)) {
    if (calendar.isBusinessDay(day))
      total += Math.min(until, midnightOf(addDays(day, 1))) - Math.max(from, midnightOf(day));
  }
  return Math.round(total / 1000);
}

import type { Instant } from '../../platform/time/instant.ts';
import { addDays, type Day } from '../../platform/time/zone.ts';
import { WARSAW } from './service.ts';

/** Reads `YYYY-MM-DDTHH:MM:SS` as Warsaw's time. Undefined for any other text, and for a date that no calendar has. */
export function instantIn(text: string): Instant | undefined {
  const wall = /^[12]\d{3}-\d\d-\d\dT\d\d:\d\d:\d\d$/.test(text) ? Date.parse(`${text}Z`) : NaN;
  return !Number.isNaN(wall) && new Date(wall).toISOString().startsWith(text) ? WARSAW.instantOf(wall) : undefined;
}

export const dayIn = (text: string): Day => text.slice(0, 10);

/** A limit in days runs to the end of the last of them. */
export const endOf = (day: Day, later = 0): Instant => WARSAW.at(addDays(day, later + 1), '00:00');

/** `HH:MM:SS`, which compares with a `TimeOfDay`. */
export const timeOf = (instant: Instant): string => WARSAW.wallClock(instant).slice(11);

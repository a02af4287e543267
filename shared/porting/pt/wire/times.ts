import type { Instant } from '../../../platform/time/instant.ts';
import { Zone, type Day } from '../../../platform/time/zone.ts';

/** The specification's times name no zone. */
export const LISBON = new Zone('Europe/Lisbon');

/** `YYYYMMDDhhmmss` (section 6.1). */
export const stampOf = (instant: Instant): string => LISBON.wallClock(instant).replace(/\D/g, '');

/** `YYYYMMDD` (section 6.42). */
export const dateOf = (day: Day): string => day.replaceAll('-', '');

/** Undefined for a time that no calendar has. */
export function instantIn(stamp: string): Instant | undefined {
  const iso = stamp.replace(/^((?:19|2\d)\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)$/, '$1-$2-$3T$4:$5:$6.000Z');
  const wall = iso === stamp ? NaN : Date.parse(iso);
  // The parser rolls 30 February over into March.
  return !Number.isNaN(wall) && new Date(wall).toISOString() === iso ? LISBON.instantOf(wall) : undefined;
}

export function dayIn(date: string): Day | undefined {
  const noon = instantIn(`${date}120000`);
  return noon === undefined ? undefined : LISBON.dayOf(noon);
}

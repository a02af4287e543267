import type { Instant } from '../../../platform/time/instant.ts';
import { zone } from '../service.ts';

/** `CCYYMMDDhhmmss` in Stockholm (section 11.5). */
export type Timestamp = string;

export const timestampOf = (instant: Instant): Timestamp => zone.wallClock(instant).replace(/\D/g, '');

const isoOf = (timestamp: Timestamp): string =>
  timestamp.replace(/(....)(..)(..)(..)(..)(..)/, '$1-$2-$3T$4:$5:$6.000Z');

/** The reading of the clock, as if it were in UTC. */
export const wallOf = (timestamp: Timestamp): number => Date.parse(isoOf(timestamp));

export const instantOf = (timestamp: Timestamp): Instant => zone.instantOf(wallOf(timestamp));

export function isTimestamp(text: string): boolean {
  const iso = isoOf(text);
  // `Date` would read 30 February as a day in March.
  return /^2[01]\d{12}$/.test(text) && new Date(iso).toJSON() === iso;
}

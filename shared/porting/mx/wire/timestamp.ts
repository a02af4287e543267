import type { Instant } from '../../../platform/time/instant.ts';
import type { Day } from '../../../platform/time/zone.ts';
import { zone } from '../service.ts';

/** `YYYYMMDDhhmmss` in central Mexico. Two of them compare as strings. */
export type Timestamp = string;

export function timestampOf(instant: Instant): Timestamp {
  const wall = zone.wallTime(instant);
  const date = (wall.getUTCFullYear() * 100 + wall.getUTCMonth() + 1) * 100 + wall.getUTCDate();
  return String(((date * 100 + wall.getUTCHours()) * 100 + wall.getUTCMinutes()) * 100 + wall.getUTCSeconds()).padStart(
    14,
    '0',
  );
}

const twoDigits = (text: string, at: number): number => text.charCodeAt(at) * 10 + text.charCodeAt(at + 1) - 11 * 48;

/** The instant of a timestamp, without its seconds. */
export function minuteOf(timestamp: Timestamp): Instant {
  const part = (at: number): number => twoDigits(timestamp, at);
  return zone.instantOf(Date.UTC(part(0) * 100 + part(2), part(4) - 1, part(6), part(8), part(10)));
}

export const dayIn = (timestamp: Timestamp): Day =>
  `${timestamp.slice(0, 4)}-${timestamp.slice(4, 6)}-${timestamp.slice(6, 8)}`;

const SHAPE = /^\d{4}(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])(?:[01]\d|2[0-3])[0-5]\d[0-5]\d$/;

export function isTimestamp(text: string): boolean {
  if (!SHAPE.test(text)) return false;
  const dayOfMonth = twoDigits(text, 6);
  return dayOfMonth <= 28 || new Date(dayIn(text)).getUTCDate() === dayOfMonth;
}

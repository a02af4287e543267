import type { Instant } from '../platform/time/instant.ts';

/** As a Date header has it (RFC 5322, 3.3), always 31 characters. @param offsetMinutes east of UTC */
export function mailDate(instant: Instant, offsetMinutes = 0): string {
  const [hours, minutes] = [Math.floor(Math.abs(offsetMinutes) / 60), Math.abs(offsetMinutes) % 60];
  const zone = `${offsetMinutes < 0 ? '-' : '+'}${String(hours * 100 + minutes).padStart(4, '0')}`;
  return new Date(instant + offsetMinutes * 60_000).toUTCString().replace('GMT', zone);
}

import { MINUTE, type Instant } from '../../platform/time/instant.ts';
import { mailDate } from '../mail-date.ts';
import { MONTHS } from '../mime/months.ts';
import { BadCommand, type Tokens } from './tokens.ts';

/** The calendar day at an offset, as YYYY-MM-DD. */
export const dayOf = (instant: Instant, offsetMinutes: number): string =>
  new Date(instant + offsetMinutes * MINUTE).toISOString().slice(0, 10);

function dayIn(text: string): string | undefined {
  const [, date = '', month = '', year] = /^ ?(\d\d?)-([a-z]{3})-(\d{4})$/.exec(text.toLowerCase()) ?? [];
  const day = `${year}-${String(MONTHS.indexOf(month) + 1).padStart(2, '0')}-${date.padStart(2, '0')}`;
  const instant = Date.parse(`${day}T00:00:00Z`);
  return !Number.isNaN(instant) && dayOf(instant, 0) === day ? day : undefined;
}

export function readDay(tokens: Tokens): string {
  const day = dayIn(tokens.astring());
  if (day === undefined) throw new BadCommand('A date is written as 1-Feb-1994.');
  return day;
}

export function readDateTime(tokens: Tokens): Instant {
  const [, date = '', time, hours, minutes] = /^( ?\S+) (\d\d:\d\d:\d\d) ([+-]\d\d)(\d\d)$/.exec(tokens.string()) ?? [];
  const instant = Date.parse(`${dayIn(date)}T${time?.replace(/60$/, '59')}${hours}:${minutes}`);
  // Within these years every zone gives it four digits.
  if (!(instant >= Date.UTC(1000, 1) && instant < Date.UTC(9999, 11)))
    throw new BadCommand('A time is written as "01-Feb-1994 21:52:25 -0800".');
  return instant;
}

export function dateTimeText(instant: Instant, offsetMinutes: number): string {
  const date = mailDate(instant, offsetMinutes);
  return `"${date.slice(5, 7)}-${date.slice(8, 11)}-${date.slice(12)}"`;
}

import { readDigits } from './read-digits.ts';
import type { Row } from './row.ts';

const MIDNIGHT_OR_LOCAL_TIME = /(?:[T ]00:00(?::00(?:\.0+)?)?Z|[T ]\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[AP]M)?)$/i;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4})$/;
const FIX = 'Write it as YYYYMMDD.';

/** A calendar date as YYYY-MM-DD. With the year last, it is read only if day and month cannot be confused. */
export function readDate(row: Row, column: string): string {
  const readings = new Set(candidates(row, column).filter(isDate));
  const [date, other] = readings;
  if (date === undefined) throw row.fault(column, `is not a date. ${FIX}`);
  if (other !== undefined) throw row.fault(column, `could be ${date} or ${other}. ${FIX}`);
  return date;
}

function candidates(row: Row, column: string): string[] {
  const text = row.text(column).replace(MIDNIGHT_OR_LOCAL_TIME, '');
  const yearFirst = YEAR_FIRST.exec(text);
  if (yearFirst) return [iso(yearFirst[1], yearFirst[3], yearFirst[4])];
  const yearLast = YEAR_LAST.exec(text);
  if (yearLast) return [iso(yearLast[4], yearLast[3], yearLast[1]), iso(yearLast[4], yearLast[1], yearLast[3])];
  if (!/^\d[\d\s.,'’E+]{7,}$/i.test(text)) return [];
  const digits = readDigits(row, column);
  return digits.length === 8 ? [iso(digits.slice(0, 4), digits.slice(4, 6), digits.slice(6))] : [];
}

const iso = (year = '', month = '', day = ''): string => `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;

/** Whether YYYY-MM-DD is a day of the 20th or 21st century. */
export function isDate(text: string): boolean {
  const time = Date.parse(text);
  return /^(19|20)/.test(text) && !Number.isNaN(time) && new Date(time).toISOString().startsWith(text);
}

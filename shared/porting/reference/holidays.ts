import { addDays, type Day } from '../../platform/time/zone.ts';

/** Easter Sunday in the Gregorian calendar: the first after the church's full moon of spring. */
export function easterOf(year: number): Day {
  const [cycle, century] = [year % 19, Math.floor(year / 100)];
  const moon = (19 * cycle + 15 + century - Math.floor(century / 4) - Math.floor((8 * century + 13) / 25)) % 30;
  const fullMoon = addDays(`${year}-03-21`, moon === 29 || (moon === 28 && cycle > 10) ? moon - 1 : moon);
  return addDays(fullMoon, 7 - new Date(fullMoon).getUTCDay());
}

const [FIRST_YEAR, LAST_YEAR] = [2020, 2060];

/** A country's usual holidays from 2020 to 2060, in order. */
export const holidaysBy = (ofYear: (year: number) => readonly Day[]): Day[] =>
  [...new Set(Array.from({ length: LAST_YEAR - FIRST_YEAR + 1 }, (_, at) => ofYear(FIRST_YEAR + at)).flat())].sort();

import { addDays, weekdayOf, type Day } from '../../platform/time/zone.ts';
import { easterOf, holidaysBy } from '../reference/holidays.ts';

const FRIDAY = 5;

function midsummerEve(year: number): Day {
  const earliest = `${year}-06-19`;
  return addDays(earliest, (FRIDAY + 7 - weekdayOf(earliest)) % 7);
}

/** The public holidays that can fall on a weekday, and the three eves on which offices close. */
export const HOLIDAYS = holidaysBy((year) => [
  ...['01-01', '01-06', '05-01', '06-06', '12-24', '12-25', '12-26', '12-31'].map((day) => `${year}-${day}`),
  // Good Friday, Easter Monday and Ascension Day.
  ...[-2, 1, 39].map((days) => addDays(easterOf(year), days)),
  midsummerEve(year),
]);

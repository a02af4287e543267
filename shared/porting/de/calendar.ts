import type { Instant } from '../../platform/time/instant.ts';
import { addDays, Zone, type Day } from '../../platform/time/zone.ts';
import { BusinessCalendar } from '../calendar.ts';
import { easterOf } from '../reference/holidays.ts';

/** The holidays that all of Germany keeps. */
export const holidaysOf = (year: number): Day[] => [
  ...['01-01', '05-01', '10-03', '12-25', '12-26'].map((day) => `${year}-${day}`),
  // Good Friday, Easter Monday, Ascension Day and Whit Monday.
  ...[-2, 1, 39, 50].map((days) => addDays(easterOf(year), days)),
  // The Reformation's 500th anniversary.
  ...(year === 2017 ? ['2017-10-31'] : []),
];

/** Working days (AT), in all the years that a file's name can hold. Records of any age are counted again. */
export const CALENDAR = new BusinessCalendar(
  new Zone('Europe/Berlin'),
  [1, 2, 3, 4, 5],
  Array.from({ length: 100 }, (_, at) => holidaysOf(1997 + at)).flat(),
);

/** The end of the nth working day after an instant's own day. */
export const afterWorkingDays = (at: Instant, days: number): Instant =>
  CALENDAR.zone.at(addDays(CALENDAR.addBusinessDays(CALENDAR.zone.dayOf(at), days), 1), '00:00');

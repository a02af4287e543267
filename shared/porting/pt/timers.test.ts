import { expect, it } from 'vitest';
import { addMonths } from '../../platform/time/zone.ts';
import { loadReference } from './reference.ts';
import { addWorkingDays } from './timers.ts';
import { LISBON } from './wire/times.ts';

// The holidays and the sums of working days are those of the Python package `holidays`, version 0.105.

const emptyHub = { store: { query: async () => ({ rows: [] }) } };
const { calendar, holidays } = await loadReference(emptyHub as never);

it.each([
  ['2026', '01-01 04-03 04-05 04-25 05-01 06-04 06-10 08-15 10-05 11-01 12-01 12-08 12-25'],
  ['2038', '01-01 04-23 04-25 05-01 06-10 06-24 08-15 10-05 11-01 12-01 12-08 12-25'],
])('knows the national holidays of %s', (year, days) =>
  expect(holidays.filter((day) => day.startsWith(year))).toEqual(days.split(' ').map((day) => `${year}-${day}`)),
);

it.each([
  ['2026-03-27', 8, '2026-04-09'],
  ['2026-05-29', 8, '2026-06-12'],
  ['2026-10-23', 5, '2026-10-30'],
  ['2026-11-27', 20, '2026-12-30'],
  ['2026-12-18', 30, '2027-02-02'],
  ['2026-03-15', -2, '2026-03-12'],
  ['2026-06-11', -2, '2026-06-08'],
  ['2027-03-30', -2, '2027-03-25'],
])('%s and %i working days is %s, at the same time on the wall clock', (from, count, to) =>
  expect(LISBON.wallClock(addWorkingDays(calendar, LISBON.at(from, '15:30'), count))).toBe(`${to}T15:30:00`),
);

it.each([
  ['2001-08-07', 3, '2001-11-07'],
  ['2025-11-30', 3, '2026-02-28'],
  ['2027-08-31', 6, '2028-02-29'],
  ['2028-02-29', 12, '2029-02-28'],
])('%s and %i months is %s', (from, months, to) => expect(addMonths(from, months)).toBe(to));

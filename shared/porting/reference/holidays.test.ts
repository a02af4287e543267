import { expect, it } from 'vitest';
import { easterOf } from './holidays.ts';

// From Python's dateutil.easter. They include both corrections of the full moon, and the earliest and latest days.
it.each([
  '1954-04-18',
  '1981-04-19',
  '2024-03-31',
  '2026-04-05',
  '2027-03-28',
  '2038-04-25',
  '2049-04-18',
  '2076-04-19',
  '2285-03-22',
])('puts Easter on %s', (day) => expect(easterOf(Number(day.slice(0, 4)))).toBe(day));

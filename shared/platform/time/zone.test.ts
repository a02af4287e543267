import { Temporal } from 'temporal-polyfill';
import { expect, it } from 'vitest';
import { Zone } from './zone.ts';

it.each([
  ['America/Mexico_City', '2022-04-03'],
  ['America/Mexico_City', '2022-10-30'],
  ['Europe/Lisbon', '2026-03-29'],
  ['Europe/Stockholm', '2026-10-25'],
  ['Australia/Lord_Howe', '2026-10-04'],
])('finds the instant of a wall time as Temporal does, around the change in %s on %s', (name, day) => {
  const zone = new Zone(name);
  for (let quarter = -2 * 96; quarter < 3 * 96; quarter++) {
    const wall = Date.parse(day) + quarter * 900_000;
    const text = new Date(wall).toISOString().slice(0, 16);
    expect(zone.instantOf(wall), text).toBe(Temporal.PlainDateTime.from(text).toZonedDateTime(name).epochMilliseconds);
  }
});

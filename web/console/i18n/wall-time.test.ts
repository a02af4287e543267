import { expect, it } from 'vitest';
import { instantOf, wallTime } from './wall-time.ts';

it.each([
  ['America/Mexico_City', '2026-03-03T00:00', '2026-03-03T06:00:00.000Z'],
  ['Europe/Stockholm', '2026-03-29T01:30', '2026-03-29T00:30:00.000Z'],
  ['Europe/Stockholm', '2026-03-29T03:30', '2026-03-29T01:30:00.000Z'],
  ['America/Tijuana', '2026-11-01T03:00', '2026-11-01T11:00:00.000Z'],
])('reads and writes the clocks of %s at %s, around a change of offset too', (zone, wall, instant) => {
  expect(instantOf(wall, zone)).toBe(instant);
  expect(wallTime(instant, zone)).toBe(`${wall}:00`);
});

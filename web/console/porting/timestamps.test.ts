import { expect, it } from 'vitest';
import { timestampOf, wallTimeOf } from './timestamps.ts';

it("writes a field's day or time as a country's messages do, and reads it back", () => {
  expect(timestampOf('2026-03-04', 'YYYYMMDDhhmmss')).toBe('20260304000000');
  expect(timestampOf('2026-03-04T02:05', 'DD/MM/YYYY hh:mm:ss')).toBe('04/03/2026 02:05:00');
  expect(wallTimeOf('04/03/2026 02:05', 'DD/MM/YYYY hh:mm')).toBe('2026-03-04T02:05:00');
});

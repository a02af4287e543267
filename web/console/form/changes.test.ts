import { expect, it } from 'vitest';
import { withChanges } from './changes.ts';

it.each([
  [
    'different fields',
    { a: 1, b: { c: 1, d: 1 } },
    { a: 1, b: { c: 2, d: 1 } },
    { a: 3, b: { c: 1, d: 3 } },
    { a: 3, b: { c: 2, d: 3 } },
  ],
  ['one field', { a: 1 }, { a: 2 }, { a: 3 }, { a: 2 }],
  ['fields that come and go', { a: 1, b: 1 }, { b: 1, c: 2 }, { a: 1, d: 3 }, { c: 2, d: 3 }],
  ['a list', [{ a: 1 }, { a: 2 }], [{ a: 2 }, { a: 3 }], [{ a: 1 }, { a: 4 }], [{ a: 3 }, { a: 4 }]],
])('joins two edits of %s', (_, opened, edited, now, expected) =>
  expect(withChanges<unknown>(opened, edited, now)).toEqual(expected),
);

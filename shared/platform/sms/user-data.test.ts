import { expect, it } from 'vitest';
import { userDataOf } from './user-data.ts';

// An SMS has 140 bytes. A header of 7 leaves 66 characters of UCS2, or 152 of seven bits.
it.each([
  [66, 37273, 8, 139],
  [67, 37273, 0, 74],
  [152, 37273, 0, 159],
  [160, undefined, 0, 160],
])('%i letters for port %s take coding %i and %i bytes', (length, port, coding, bytes) =>
  expect(userDataOf({ text: 'a'.repeat(length), port })).toMatchObject({ coding, bytes: { length: bytes } }),
);

it.each([
  ['a'.repeat(153), 1],
  ['a'.repeat(161), undefined],
  ['ú'.repeat(71), undefined],
  ['ú'.repeat(67), 1],
])('a longer text does not fit', (text, port) => expect(userDataOf({ text, port })).toBeUndefined());

import { expect, test } from 'vitest';
import { folded } from './search.ts';

test('a search ignores case, width and composition', () => {
  expect(folded('ＡＢＣ ｶﾞｲﾄﾞ E\u0301')).toBe('abc ガイド é');
});

test('no character folds to more than six', () => {
  const growing = Array.from({ length: 0x30000 }, (_, point) => String.fromCodePoint(point)).filter(
    (character) => [...folded(character)].length > 6,
  );
  expect(growing).toEqual([]);
});

test('the two long ligatures stay distinct', () => {
  expect(folded('\ufdfa')).not.toBe(folded('\ufdfb'));
});

test('a run of marks is broken after thirty, as UAX #15 has it', () => {
  const runs = folded(`q${'\u0316\u0301'.repeat(40)}`).split('\u034f');
  expect(runs.map((run) => run.length)).toEqual([31, 30, 20]);
});

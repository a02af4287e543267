import { expect, it } from 'vitest';
import { lineOf } from './line-of.ts';

it.each([
  ['2001:db8:0:1::5', '2001:db8:0:1:ffff:1:2:3', true],
  ['2001:db8::5', '2001:db8::1:0:0:5', true],
  ['2001:db8::5', '2001:db8:0:1::5', false],
  ['192.0.2.1', '192.0.2.2', false],
  ['::ffff:192.0.2.1', '::ffff:192.0.2.2', false],
  ['::ffff:192.0.2.1', '192.0.2.1', true],
])('takes %s and %s for one line: %s', (one, other, isOne) => {
  expect(lineOf(one) === lineOf(other)).toBe(isOne);
});

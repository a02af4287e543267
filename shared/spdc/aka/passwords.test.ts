import { expect, it } from 'vitest';
import { akaNonce, akaPassword } from './passwords.ts';

const hex = (text) => Buffer.from(text, 'hex');

// TS 35.207, test set 1.
const vector = {
  rand: hex('23553cbe9637a89d218ae64dae47bf35'),
  autn: hex('55f328b43577b9b94a9ffac354dfafb3'),
  xres: hex('a54211d5e3ba50bf'),
  ck: hex('b40ba9a3c58b2a05bbf0d987b21bf8cb'),
  ik: hex('f769bcd751044604127672711c6d3441'),
};

it('puts RAND and AUTN in the nonce', () =>
  expect(akaNonce(vector)).toBe('I1U8vpY3qJ0hiuZNrke/NVXzKLQ1d7m5Sp/6w1Tfr7M='));

it('takes all of RES for AKAv1, past a zero byte', () =>
  expect(akaPassword(1, { ...vector, xres: hex('a500ffd5e3ba80bf') })).toEqual(hex('a500ffd5e3ba80bf')));

it('derives the AKAv2 password from RES, IK and CK', () =>
  expect(akaPassword(2, vector).toString()).toBe('shzt3q8CWaZnCAWqs3WmEQ=='));

import { expect, it } from 'vitest';
import { withDevice } from './devices.ts';
import { issueToken } from './tokens.ts';

const device = (id: string, provedAt: number, type?: string, tokens = []) => ({ id, type, provedAt, tokens });
const idsAfter = (devices, added, most: number) => withDevice({ devices }, added, most).devices.map(({ id }) => id);

it('a new device takes the place of the one that has been silent longest, but not of the only phone', () => {
  const devices = [device('phone', 1), device('old', 2, 'PC'), device('renewed', 0, 'PC', [{ issuedAt: 9 }])];
  expect(idsAfter(devices, device('new', 10, 'PC'), 4)).toEqual(['phone', 'old', 'renewed', 'new']);
  expect(idsAfter(devices, device('new', 10, 'PC'), 3)).toEqual(['phone', 'renewed', 'new']);
  expect(idsAfter(devices, device('next phone', 10), 3)).toEqual(['old', 'renewed', 'next phone']);
});

it('a device that proves itself again and again keeps the token in use and the two newest', () => {
  let held = [];
  for (let now = 1; now <= 6; now++) ({ held } = issueToken(held, now, 100));
  expect(held.map(({ issuedAt }) => issuedAt)).toEqual([1, 5, 6]);
  expect(issueToken(held, 105, 100).held.map(({ issuedAt }) => issuedAt)).toEqual([6, 105]);
});

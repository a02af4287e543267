import { expect, it } from 'vitest';
import { portico } from '../support/command.ts';

it('portico demo pl refuses bad signatures, ports a number, and shares a range', async () => {
  const { code, stdout, stderr } = await portico(['demo', 'pl', '--exit']);
  expect([code, stderr]).toEqual([0, '']);
  expect(stdout.match(/REJECT \d+/g)).toEqual(Array(3).fill('REJECT 108'));
  expect(stdout.match(/(?<=served by )[^,]+/g)).toEqual(['Wisła', 'Wisła', 'Odra', 'Warta']);
  expect(stdout).toMatch(
    /E16 +hub > Odra +609000000, reason 104[^]+E13 +hub > Warta[^]+X15 +hub > Odra +601050000 U Warta/,
  );
});

import { expect, it } from 'vitest';
import { portico } from '../support/command.ts';

it('portico demo se ports a number, and gives it back', async () => {
  const { code, stdout, stderr } = await portico(['demo', 'se', '--exit']);
  expect([code, stderr]).toEqual([0, '']);
  expect(stdout.match(/(?<=served by )\w+/g)).toEqual(['TRANA', 'TRANA', 'LODJUR', 'TRANA']);
  expect(stdout).toMatch(/L3 +SNPAC > TRANA +MISMATCH[^]+K3 +SNPAC > UTTER.*version 2[^]+Q4 +SNPAC > LARM/);
});

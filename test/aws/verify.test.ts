import { expect, it, onTestFinished } from 'vitest';
import { remove } from '../../shared/platform/store/store.ts';
import { lockPartition } from '../../shared/porting/locks.ts';
import { portico } from '../support/command.ts';
import { Mexico, TUESDAY } from '../support/mexico.ts';
import { mexicanHome } from './homes.ts';

it('verifies a hub on AWS within its role, and catches damage', async () => {
  const running = await mexicanHome.startHub({ clock: TUESDAY });
  onTestFinished(() => running.close());
  const hub = await new Mexico(running, TUESDAY).populate();
  await hub.companyScheduled(['5510000100-5510000101'], '20260304');
  await hub.at('2026-03-04 12:00');
  const open = await hub.companyRequested(['5510000002']);
  const verify = () => portico(['verify'], { PORTICO_URL: running.url, PORTICO_TOKEN: running.adminToken });
  expect(await verify()).toMatchObject({ code: 0, stdout: expect.stringMatching(/cases 2, .* numbers 2, /) });

  await running.platform.store.write([remove({ pk: lockPartition('mx', '551000'), sk: '0002' })]);
  expect(await verify()).toMatchObject({
    code: 1,
    stdout: expect.stringContaining(`lock ${open}: It has no lock on 5510000002.`),
  });
});

import { expect, it, onTestFinished } from 'vitest';
import { mexicanScenarios } from '../mx/suites/index.ts';
import { realPlanPort } from '../samples/real-plan.ts';
import { until } from '../support/client.ts';
import { Mexico, TUESDAY } from '../support/mexico.ts';
import { mexicanHome } from './homes.ts';

mexicanScenarios(mexicanHome);
realPlanPort(mexicanHome);

it("a port's execution follows it, and ends when no timer remains", async () => {
  const running = await mexicanHome.startHub({ clock: TUESDAY });
  onTestFinished(() => running.close());
  const hub = await new Mexico(running, TUESDAY).populate();
  const entered = (state) =>
    until(async () => (await running.executions('mx-port')).find(({ states }) => states.includes(state)), state);

  const PortID = await hub.requested('5510000001');
  expect(await entered('PORT_INDVAL_REQUESTED')).toMatchObject({ name: `${PortID}-1`, status: 'RUNNING' });
  await hub.at('2026-03-03 12:10');
  await entered('READY_TO_BE_SCHEDULED');
  await hub.accepted(hub.quetzal, '1006', { PortID, PortExecDate: '20260304020000' });
  await entered('Ended in PORT_SCHEDULED');
  expect(await running.executions('mx-port')).toHaveLength(1);
});

import { expect, it } from 'vitest';
import { jobsMachine } from '../../shared/platform/tasks/workflows.ts';
import { ledgerSuite } from '../devices/ledger-suite.ts';
import { expectLargeFileApplied, LARGE_FILE, openRegistry, transportSuite } from '../devices/transport-suite.ts';
import { until } from '../support/client.ts';
import { devicesHome } from './homes.ts';

ledgerSuite(devicesHome);
transportSuite(devicesHome);

it('carries a large file through in steps, and takes a repeated event for the same upload', async () => {
  const registry = await openRegistry(devicesHome);
  const { hub, sendByLink, processed, uploads } = registry;
  const events = [];
  hub.calls.on('invocation', (event) => event.Records?.[0].body?.includes('Object Created') && events.push(event));
  await sendByLink('LARGE.UPD', LARGE_FILE);
  await processed(1);
  await expectLargeFileApplied(registry);
  const executions = () => hub.executions(jobsMachine('devices'));
  await until(async () => (await executions()).some(({ status }) => status === 'SUCCEEDED'), 'the execution');

  expect(await hub.lambdas.get('devices-arrivals').invoke(events[0])).toEqual({ batchItemFailures: [] });
  expect(await uploads()).toHaveLength(1);
});

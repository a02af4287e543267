import { createInterface } from 'node:readline';
import { expect, it, onTestFinished } from 'vitest';
import { sandboxTimeKey } from '../../shared/platform/data-set.ts';
import { put, remove } from '../../shared/platform/store/store.ts';
import { dueKey } from '../../shared/platform/tasks/due-rows.ts';
import { at, giveGateways } from '../mx/suites/delivery.ts';
import { servicesOf } from '../support/alone.ts';
import { until } from '../support/client.ts';
import { startGateway } from '../support/gateway.ts';
import { Mexico, mx, TUESDAY } from '../support/mexico.ts';
import { mexicanHome } from './homes.ts';
import type { Lambda } from './host/lambda.ts';
import { synthesize } from './host/synthesize.ts';
import type { Json } from './host/template.ts';

/** The metrics that CloudWatch would read from the log of one run, each in the shape of an alarm's properties. */
async function metricsOf(watch: Lambda, count: number) {
  const lines: Json[] = [];
  const reader = createInterface(watch.log).on('line', (line) => lines.push(JSON.parse(line)));
  // A warm function rests between ticks.
  await watch.end();
  await watch.invoke({});
  await until(async () => lines.length >= count, 'the metrics');
  reader.close();
  return lines.map((line) => {
    const [{ Namespace, Dimensions, Metrics }] = line._aws.CloudWatchMetrics;
    const [{ Name: MetricName, Unit }] = Metrics;
    const named = Dimensions[0].map((Name) => ({ Name, Value: line[Name] }));
    return { identity: { Namespace, MetricName, Unit, Dimensions: named }, value: line[MetricName] };
  });
}

it("the deployed watch takes each of its alarms past the template's threshold in an outage, and back", async () => {
  const running = await mexicanHome.startHub({ clock: TUESDAY, ticks: false });
  onTestFinished(() => running.close());
  const { store, files } = running.platform;
  const alarms = (await synthesize(servicesOf('mx'), TUESDAY)).templates
    .flatMap(({ Resources }) => Object.values<Json>(Resources))
    .filter(({ Type, Properties }) => Type === 'AWS::CloudWatch::Alarm' && Properties.Namespace === 'Portico')
    .map(({ Properties }) => Properties)
    .filter(({ MetricName }) => MetricName.startsWith('mx-'));

  async function breached() {
    const metrics = await metricsOf(running.lambdas.get('mx-watch'), alarms.length);
    return alarms.flatMap((alarm) => {
      const { identity, value } = metrics.find((metric) => metric.identity.MetricName === alarm.MetricName);
      expect(alarm).toMatchObject({ ...identity, ComparisonOperator: 'GreaterThanOrEqualToThreshold' });
      return value >= alarm.Threshold ? [alarm.AlarmName] : [];
    });
  }

  const sweepUntil = (probe) => until(() => running.lambdas.get('mx-sweep').invoke({}).then(probe));

  const hub = await new Mexico(running, TUESDAY).populate();
  const gateway = await startGateway();
  await gateway.stop();
  await giveGateways(hub, { default: at(gateway.url) });
  await hub.accepted(hub.quetzal, '1001', hub.companyRequest(hub.quetzal, ['5510000001']));
  await hub.at();
  expect(await breached()).toEqual([]);

  const failing = dueKey({ service: 'mx', lane: 'real', at: 1, kind: 'deliver', id: 'without-payload' });
  await store.write([put(failing, { payload: null })]);
  await sweepUntil(async () => (await store.get(failing)).data.failure?.count >= 3);
  expect(await breached()).toEqual(['portico-mx-failing-tasks']);

  // Time passes, and no timer or job runs.
  await store.write([put(sandboxTimeKey, Date.parse(mx('2026-03-03 22:59')))]);
  expect(await breached()).toEqual([
    'portico-mx-overdue-timers',
    'portico-mx-failing-tasks',
    'portico-mx-oldest-undelivered',
    'portico-mx-missing-daily-files',
  ]);

  await store.write([remove(failing)]);
  await hub.at('2026-03-03 22:59');
  expect(await breached()).toEqual(['portico-mx-oldest-undelivered']);

  await gateway.resume();
  await sweepUntil(async () => (await hub.ajolote.get('/mx/deliveries')).undelivered.length === 0);
  expect(await breached()).toEqual([]);

  await files.delete('mx/files/2026.03.03/NumbersPorted-20260303.xml');
  expect(await breached()).toEqual(['portico-mx-missing-daily-files']);
});

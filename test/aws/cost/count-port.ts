import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import { sandboxTimeKey } from '../../../shared/platform/data-set.ts';
import { readSmsInbox } from '../../../shared/platform/sandbox/sms-inbox.ts';
import { take } from '../../../shared/platform/store/scan.ts';
import { put } from '../../../shared/platform/store/store.ts';
import { dueRows, LANES, laneTime } from '../../../shared/platform/tasks/due-rows.ts';
import { HOUR } from '../../../shared/platform/time/instant.ts';
import { at } from '../../mx/suites/delivery.ts';
import { until } from '../../support/client.ts';
import { startGateway } from '../../support/gateway.ts';
import { list, Mexico, mx, TUESDAY } from '../../support/mexico.ts';
import { awsHome } from '../aws-home.ts';
import { usageOf, type Counts, type Phase } from './counts.ts';
import { meterHub, type Tally } from './hub-meter.ts';

const QUIET_MS = 500;
// Work that has been due for this long had no wake-up, and waits for the sweep.
const UNWOKEN_MS = 3000;

const combine = (a: Tally, b: Tally, how: (a: number, b: number) => number): Tally =>
  Object.fromEntries(Object.keys({ ...a, ...b }).map((name) => [name, how(a[name] ?? 0, b[name] ?? 0)]));
const rounded = (value: number) => Math.max(0, Math.round(value * 10) / 10);

function phaseOf(tally: Tally): Phase {
  const hottest = (kind: string) => {
    const shared = Object.entries(tally).filter(([name]) => name.startsWith(`${kind} `));
    const [[name, units]] = shared.sort(([, a], [, b]) => b - a);
    return { key: name.slice(kind.length + 1), units: rounded(units) };
  };
  return {
    usage: usageOf((name) => rounded(tally[name])),
    hottest: { reads: hottest('reads'), writes: hottest('writes') },
  };
}

/** Takes persons' ports from PIN to activation as on a live hub: by SOAP both ways, with no sandbox route. */
export async function countPort(): Promise<Counts> {
  const running = await awsHome.startHub({ clock: TUESDAY, ticks: false });
  onTestFinished(() => running.close());
  const { platform } = running;
  const read = meterHub(running);
  const hub = await new Mexico(running, TUESDAY).populate();
  const gateway = await startGateway();
  for (const code of ['061', '202']) {
    const gateways = { default: at(gateway.url) };
    await hub.admin.ok('PUT', `/mx/participants/${code}`, { name: `Carrier ${code}`, kind: 'mobile', gateways });
  }

  let lastCall = Date.now();
  running.calls.on('call', () => (lastCall = Date.now()));
  const hasRows = async (lane, by) => (await take(dueRows(platform.store, ['mx'], lane, by), 1)).length > 0;
  const isDue = async (lane) => hasRows(lane, await laneTime(platform, lane));
  const sweep = () => running.lambdas.get('mx-sweep').invoke({});
  /** Real messages come minutes apart, so the work of one is over before the next. */
  const quiet = () =>
    until(async () => {
      await sleep(QUIET_MS);
      const idleMs = [...running.lambdas.values()].some(({ isBusy }) => isBusy) ? 0 : Date.now() - lastCall;
      if (idleMs < QUIET_MS) return false;
      if (!(await Promise.all(LANES.map(isDue))).some(Boolean)) return true;
      if (idleMs > UNWOKEN_MS) await sweep();
    }, 'the hub to be quiet');

  // A change of gateways leaves work for a little later, which is no part of a port.
  await until(async () => (await quiet()) && !(await hasRows('real', Date.now() + HOUR)), 'the gateways to be in use');

  async function metered(work: () => Promise<unknown>) {
    const before = await read();
    await work();
    await until(async () => (await running.histories()).every(({ status }) => status === 'SUCCEEDED'), 'every end');
    await quiet();
    return combine(await read(), before, (after, earlier) => after - earlier);
  }

  async function setClock(wall: string) {
    hub.now = mx(wall);
    await platform.store.write([put(sandboxTimeKey, Date.parse(hub.now))]);
    await sweep();
    await quiet();
  }

  async function port(number: string, date: string) {
    const send = async (carrier, type, fields, expected) => {
      const earlier = gateway.received.length;
      await carrier.soap(type, fields);
      await gateway.taken(earlier + expected.length);
      await quiet();
      expect(
        gateway.received
          .slice(earlier)
          .map(({ type }) => type)
          .sort(),
      ).toEqual(expected);
    };
    await send(hub.ajolote, '2001', hub.pinRequest(number), ['2002', '2004', '2005']);
    const [Pin] = (await readSmsInbox(platform.store, number))[0].text.match(/\d{4}/);
    const request = hub.request(hub.quetzal, number, { Pin });
    const about = { PortID: request.PortID, Timestamp: hub.timestamp, Numbers: list(number).Numbers };
    await send(hub.quetzal, '1001', request, ['1201']);
    await send(hub.ajolote, '1202', { ...about, DIDAResponse: 'Y' }, ['1002', '1005', '1005']);
    await send(hub.quetzal, '1006', { ...about, PortExecDate: `${date}020000` }, ['1007', '1007']);
  }

  async function workingDay(today: string, tomorrow: string, numbers: string[]) {
    await setClock(`${today} 12:00`);
    const day = await metered(async () => {
      for (const number of numbers) await port(number, tomorrow.replaceAll('-', ''));
    });
    const night = await metered(async () => {
      for (const wall of [`${today} 22:05`, `${tomorrow} 02:00`]) await setClock(wall);
    });
    for (const number of numbers) expect(await hub.admin.get(`/mx/numbers/${number}`)).toMatchObject({ ida: '202' });
    return { day, night };
  }

  // The first day does what a hub does only once, such as listing a block. The next two nights differ by two ports.
  await workingDay('2026-03-03', '2026-03-04', ['5510000001', '5510010001', '5510020001']);
  const light = await workingDay('2026-03-04', '2026-03-05', ['5510000002']);
  const heavy = await workingDay('2026-03-05', '2026-03-06', ['5510000003', '5510010003', '5510020003']);
  const night = combine(heavy.night, light.night, (three, one) => Math.max(0, three - one) / 2);

  await setClock('2026-03-06 12:00');
  let fixed = combine(light.night, night, (whole, port) => whole - port);
  // The platform's sweep is deployed only in a sandbox, and other services are no part of a port.
  for (const { lambda, minutes } of running.schedules.filter(({ lambda }) => lambda.name.startsWith('mx-'))) {
    const tick = await metered(() => lambda.invoke({}));
    expect(tick.reads, lambda.name).toBeGreaterThan(0);
    fixed = combine(fixed, tick, (sum, each) => sum + (each * 24 * 60) / minutes);
  }
  return {
    day: phaseOf(combine(heavy.day, {}, (three) => three / 3)),
    night: phaseOf(night),
    fixed: { usage: usageOf((name) => Math.round(rounded(fixed[name]))) },
  };
}

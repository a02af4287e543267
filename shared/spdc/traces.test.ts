import { expect, it, onTestFinished } from 'vitest';
import { embeddedHome } from '../../test/support/embedded-home.ts';
import { ABSENT, put } from '../platform/store/store.ts';
import { subscriberKey } from './subscribers/rows.ts';
import { addToTraces, entriesOf, traceKey, withEntry } from './traces.ts';

const entry = (at: number, why: string, more = {}) => ({ at, outcome: 'refused', why, ...more });
const many = (count: number, more) => Array.from({ length: count }, (_, at) => entry(at, `Cause ${at}`, more(at)));

it('a repeat only raises the count, even with other devices in between', () => {
  const [a, b] = [{ device: 'a' }, { device: 'b' }];
  const trace = [entry(1, 'Same', a), entry(2, 'Same', b), entry(3, 'Same', { ...a, times: 4 })].reduce(withEntry, []);
  expect(trace).toEqual([entry(2, 'Same', b), entry(3, 'Same', { ...a, times: 5 })]);
});

it("neither strangers nor a busy device flush out another device's entries, and the whole is bounded", () => {
  const quiet = entry(0, 'Proved', { device: 'quiet' });
  const trace = [...many(500, () => ({})), ...many(500, () => ({ device: 'busy' }))].reduce(withEntry, [quiet]);
  expect(trace).toContain(quiet);
  expect(trace).toHaveLength(1 + 30 + 10);
  expect(many(500, (at) => ({ device: `${at}` })).reduce(withEntry, trace)).toHaveLength(30 + 70);
});

it("a device's entries come with the steps that led to them", () => {
  const steps = [entry(1, 'Sent', { attempt: 'x' }), entry(3, 'Proved', { attempt: 'x', device: 'a' })];
  const others = [entry(2, 'Sent', { attempt: 'y' }), entry(4, 'No token')];
  expect(entriesOf([...steps, ...others], 'a')).toEqual(steps);
});

it('no trace is started for a subscriber that has been removed', async () => {
  const { platform, close } = await embeddedHome.openPlatform();
  onTestFinished(close);
  const { store } = platform;
  await store.write([put(subscriberKey('default', 'here'), {}, ABSENT)]);
  const ids = ['here', 'gone', undefined];
  await addToTraces(
    store,
    ids.map((subscriber) => ({ tenant: 'default', subscriber, entries: [entry(1, 'Late')] })),
  );
  const rows = await store.getMany(ids.map((id) => traceKey('default', id)));
  expect(rows.map((row) => row?.data.length)).toEqual([1, undefined, 1]);
});

import { expect, it } from 'vitest';
import { entriesOf, withEntry } from './traces.ts';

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

import { expect, it } from 'vitest';
import { ERRORS } from '../codes.ts';
import { TO_HUB } from '../wire/messages.ts';
import { portuguesePresentation } from './presentation.ts';

const { flows, labels, forms } = portuguesePresentation();

it('labels every process, timer, signal and role of the flow tables', () => {
  const rows = flows.flatMap(({ states }) => Object.values(states));
  const wanted = {
    processes: flows.map(({ name }) => name),
    timers: rows.flatMap(({ timers = {} }) => Object.keys(timers)),
    signals: rows.flatMap(({ signals = {} }) => Object.keys(signals)),
    roles: rows.flatMap(({ messages = {} }) => Object.values(messages).flatMap(({ from }) => from)),
  };
  for (const [part, names] of Object.entries(wanted)) expect(names.filter((name) => !labels[part][name])).toEqual([]);
});

it.each(Object.entries(TO_HUB))('the form of a %s leaves out no mandatory parameter', (type, table) => {
  const asked = forms[type].fields.filter(({ kind }) => kind !== 'derived').map(({ name }) => name);
  expect(Object.keys(table).filter((name) => table[name] !== 'O' && !asked.includes(name))).toEqual([]);
});

it("has the 48 codes that section 7.1 gives the hub, each with a text that fits DescricaoErro's 100 characters", () => {
  const from = (first: number, count: number) => Array.from({ length: count }, (_, at) => String(first + at));
  expect(Object.values(ERRORS).map(([code]) => code)).toEqual([...from(100, 9), ...from(200, 39)]);
  expect(Object.values(ERRORS).filter(([, , text]) => text.length > 100)).toEqual([]);
});

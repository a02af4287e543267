import { expect, it } from 'vitest';
import { HOLIDAYS } from '../../shared/porting/se/holidays.ts';
import { swedishPresentation } from '../../shared/porting/se/presentation/presentation.ts';
import { settingsSchema } from '../../shared/porting/se/settings.ts';
import { openSweden } from './suites/open.ts';
import { swedishHome } from './home.ts';

it("has 2026's days off", () => {
  const days = HOLIDAYS.filter((day) => day.startsWith('2026')).map((day) => day.slice(5));
  expect(days.join(' ')).toBe('01-01 01-06 04-03 04-06 05-01 05-14 06-06 06-19 12-24 12-25 12-26 12-31');
});

it('reads a plan with Swedish headings, and numbers in national or international form', async () => {
  const hub = await openSweden(swedishHome);
  const rows = ['070-400 00 00;070-400 99 99;Gamma Nät;Mobil', '+46 46 100000;0046 46 109999;ALFA;fast'];
  expect(await hub.importPlan(['Från;Till;Operatör;Tjänstetyp', ...rows].join('\n'))).toMatchObject({ state: 'done' });
  const { numbers } = await hub.admin.ok('POST', '/se/numbers/lookups', {
    numbers: ['46704009999', '4646100000', '46701000000'],
  });
  expect(numbers).toMatchObject([
    { ida: 'GAMMA', kind: 'mobile' },
    { ida: 'ALFA', kind: 'fixed' },
    { assigned: false },
  ]);
});

it('labels all that the console shows, and asks for every required field', () => {
  const { flows, labels, forms, fields, refusals } = swedishPresentation();
  const rows = flows.flatMap(({ states }) => Object.values(states));
  const wanted = {
    processes: flows.map(({ name }) => name),
    states: flows.flatMap(({ states }) => Object.keys(states)),
    timers: rows.flatMap(({ timers = {} }) => Object.keys(timers)),
    signals: rows.flatMap(({ signals = {} }) => Object.keys(signals)),
    roles: rows.flatMap(({ messages = {} }) => Object.values(messages).flatMap(({ from }) => from)),
    words: [...Object.keys(settingsSchema.parse({})), ...Object.keys(settingsSchema.parse({}).fixed)],
  };
  for (const [part, names] of Object.entries(wanted))
    expect(
      names.filter((name) => !labels[part][name]),
      part,
    ).toEqual([]);
  expect(Object.values(refusals).filter((name) => !fields[name])).toEqual([]);
  for (const [type, form] of Object.entries(forms))
    expect(
      form.fields.filter(({ kind, required }) => kind === 'derived' && required),
      type,
    ).toEqual([]);
});

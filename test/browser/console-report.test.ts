import { readFile } from 'node:fs/promises';
import { parse } from 'csv-parse/sync';
import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { member } from '../staff/member.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { Mexico } from '../support/mexico.ts';
import { inspect } from './support/browser.ts';
import { button, cellsOf, field, useConsole } from './support/console.ts';

const open = useConsole();

/** Three days of ports. Nopal never answers, and so misses its deadline. */
async function busyHub() {
  const hub = await Mexico.start(embeddedHome);
  for (const code of ['061', '202', '303']) await hub.admin.ok('PUT', `/sandbox/mx/simulators/${code}`, {});
  const days = {
    '03': ['202 5510000001', '202 5510000002', '303 5510000003'],
    '04': ['061 5520000001'],
    '05': ['202 5510000004', '202 5540000001'],
  };
  for (const [day, ports] of Object.entries(days)) {
    await hub.at(`2026-03-${day} 12:00`);
    for (const [code, number] of ports.map((port) => port.split(' ')))
      await hub.admin.ok('POST', `/sandbox/mx/participants/${code}/ports`, { kind: 'company', numbers: [number] });
  }
  await hub.at('2026-03-06 12:00');
  return hub;
}

async function tableOf(page: Page, name: string) {
  await button(page.getByRole('region', { name }), 'Table').click();
  return cellsOf(page.getByRole('table', { name }));
}

it("draws the regulator's report, gives the same figures as tables, and shows a carrier only its own", async () => {
  const { admin, jaguar } = await busyHub();
  const page = await open(await member(admin, 'regulator', 'regulator'), '/mx/report');
  await page.getByRole('img', { name: 'Ports a day' }).waitFor();
  await page.getByText('Ajolote Móvil → Quetzal Telecom').waitFor();
  await inspect(page, 'report');
  await page.emulateMedia({ colorScheme: 'dark' });
  await inspect(page, 'report-dark');
  await page.emulateMedia({ colorScheme: 'light' });

  await field(page, 'From').fill('2026-03-03');
  await button(page, 'Show').click();
  await page
    .getByRole('img', { name: 'Ports a day' })
    .getByText('5 Feb', { exact: true })
    .waitFor({ state: 'detached' });
  expect((await tableOf(page, 'Ports a day')).map(([day, ports]) => `${day}: ${ports}`)).toEqual([
    '3 Mar: 3',
    '4 Mar: 1',
    '5 Mar: 2',
    '6 Mar: 0',
  ]);
  expect(await tableOf(page, 'Gains and losses')).toEqual([
    ['Ajolote Móvil', '1', '4', '-3'],
    ['Quetzal Telecom', '4', '1', '3'],
    ['Jaguar Celular', '1', '0', '1'],
    ['Nopal Fijo', '0', '1', '-1'],
  ]);
  const flows = await tableOf(page, 'Between carriers');
  expect([flows.length, flows[0]]).toEqual([4, ['Ajolote Móvil', 'Quetzal Telecom', '3']]);
  expect(await tableOf(page, 'Deadlines missed')).toEqual([['Nopal Fijo', "The donor's answer (T1)", '1']]);
  await inspect(page, 'report-tables');

  await field(page, 'Carrier').selectOption('061');
  await button(page, '12 months').click();
  await page.getByRole('img', { name: 'Ports a month' }).waitFor();
  await inspect(page, 'report-of-one');
  expect((await tableOf(page, 'Ports a month')).at(-1)).toEqual(['Mar 2026', '1', '4', '1']);
  expect(await tableOf(page, 'Between carriers')).toHaveLength(3);

  const own = await open(jaguar, '/mx/report?carrier=061');
  await own.getByText('Ajolote Móvil → Jaguar Celular').waitFor();
  expect(await tableOf(own, 'Gains and losses')).toEqual([['Jaguar Celular', '1', '0', '1']]);
});

it('downloads a CSV in which no name is a formula', async () => {
  const { admin } = await busyHub();
  const names = { '061': '=1+1', '202': '+SUM(A1,"x")', '303': '-2+3', '404': '@SUM(A1)' };
  for (const [code, name] of Object.entries(names))
    await admin.ok('PUT', `/mx/participants/${code}`, { name, kind: 'intermodal' });
  const page = await open(admin, '/mx/report?from=2026-03-01&to=2026-03-06');
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Download CSV').click()]);
  expect(download.suggestedFilename()).toBe('report-2026-03-01-2026-03-06.csv');
  const csv = await readFile(await download.path(), 'utf8');
  expect(csv[0]).toBe('\uFEFF');
  const lines: string[][] = parse(csv, { bom: true, from: 2 });
  expect(new Set(lines.map((cells) => cells[3]))).toEqual(new Set(Object.values(names).map((name) => `'${name}`)));
  expect(lines.flat().filter((cell) => /^[=+\-@]/.test(cell))).toEqual([]);
});

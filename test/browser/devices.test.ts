import { readFile } from 'node:fs/promises';
import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { member } from '../staff/member.ts';
import { Client } from '../support/client.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { CAST, insert, plus, Registry, remove } from '../support/registry.ts';
import { inspect } from './support/browser.ts';
import { emptySandbox, settled, useConsole, visit } from './support/console.ts';

const open = useConsole();
const MARKUP = '<img src=x onerror=alert(1)';
const cast = { ...CAST, north: { ...CAST.north, name: 'Norte Móvil', contact: 'noc@norte.example' } };

const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).last().click();
const choose = (page: Page, name: string, content: string | Buffer) =>
  page.locator('input[type=file]').setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
const rowsOf = (page: Page, name: string) => page.getByRole('table', { name }).locator('tbody tr');

it('shows each page of a registry that has nothing', async () => {
  const page = await open(await emptySandbox(embeddedHome));
  const titles = {
    imeis: 'Look up an IMEI',
    uploads: 'Uploads',
    downloads: 'Downloads',
    organisations: 'Organisations',
    tacs: 'TAC list',
  };
  for (const [path, name] of Object.entries(titles)) {
    await visit(page, `/devices/${path}`);
    await page.getByRole('heading', { level: 1, name }).waitFor();
    await settled(page);
    await inspect(page, `devices-${path}-empty`);
  }
});

it("flags a handset and unflags it, and leaves another's flag alone", async () => {
  const hub = await Registry.start(embeddedHome, { cast });
  const imei = hub.fresh();
  await hub.importTacs(`tac,maker,model\n${imei.slice(0, 8)},Acme,One\n`);
  await hub.insurer.upload(`${insert(imei)}>Claim 77>Insurer>${MARKUP}`);
  const page = await open(hub.north, '/devices/imeis');
  await page.getByLabel('IMEI').fill('123');
  await page.keyboard.press('Enter');
  await page.getByText('It must have 14 to 16 digits.').waitFor();
  await page.getByLabel('IMEI').fill(imei.replace(/^\d{8}/, '$& '));
  await page.keyboard.press('Enter');
  await page.getByText('Acme One').waitFor();
  expect(await rowsOf(page, 'Flags that stand').innerText()).toContain(MARKUP);

  await press(page, 'Flag');
  await page.getByLabel('Comments').fill('En el camión');
  await press(page, 'Flag');
  await page.getByRole('alert').getByText('characters that are not allowed').waitFor();
  await inspect(page, 'devices-flag');
  await page.getByLabel('Comments').fill('On a bus');
  await press(page, 'Flag');
  await rowsOf(page, 'History').nth(1).waitFor();
  expect(await rowsOf(page, 'History').first().innerText()).toMatch(/\d\d:\d\d UTC/);
  await inspect(page, 'devices-imei');

  await page.getByRole('button', { name: 'Unflag' }).click();
  await press(page, 'Unflag');
  await rowsOf(page, 'History').getByText('Found (0014)').waitFor();
  expect((await hub.north.lookUp(imei)).flags).toMatchObject([{ organisation: CAST.insurer.id }]);

  const regulator = await open(await member(hub.admin, 'regulator', 'regulator'), `/devices/imeis?imei=${imei}`, {
    locale: 'es-MX',
  });
  await regulator.getByText('Bloqueado', { exact: true }).waitFor();
  expect(await regulator.getByRole('button', { name: /Reportar|Retirar/ }).count()).toBe(0);
});

it('uploads 30,000 records, and shows each error beside its line', async () => {
  const hub = await Registry.start(embeddedHome, { cast });
  const first = hub.fresh();
  await hub.south.flag([{ imei: first, action: 'I', reason: '0011' }]);
  const records = Array.from({ length: 30_000 }, (_, index) => insert(plus(first, index)));
  records[4] = insert('0010000000ABCD');
  records[29_999] = remove(plus(first, 50_000));
  // A blank line counts, though it is no record.
  const file = hub.north.file('XXN00001.UPD', records).replace('\n', '\n\n').replaceAll('\n', '\r\n');
  const page = await open(hub.north, '/devices/uploads');
  await inspect(page, 'devices-uploads-none');
  await choose(page, 'stolen handsets.txt', file);
  await press(page, 'Upload');
  await page.getByRole('alert').getByText('An upload is named').waitFor();
  await choose(page, 'XXN00001.UPD', file);
  await press(page, 'Upload');

  await page.getByRole('button', { name: 'Errors (2)' }).waitFor({ timeout: 90_000 });
  expect(await rowsOf(page, 'Lines').allInnerTexts()).toEqual([
    expect.stringMatching(/^7\s+55>0010000000ABCD.*0016 The IMEI must have only digits/s),
    expect.stringMatching(/^30002\s.*0003 There is no flag to remove/s),
  ]);
  await inspect(page, 'devices-upload');
  await press(page, 'All (30,003)');
  await page.getByRole('searchbox').fill(plus(first, 20_000));
  await expect.poll(() => rowsOf(page, 'Lines').allInnerTexts()).toEqual([expect.stringMatching(/^20003\s/)]);
  const [saved] = await Promise.all([page.waitForEvent('download'), press(page, 'Download the log')]);
  expect(await readFile(await saved.path(), 'latin1')).toMatch(/^10>XXN00001.LOG>.*line 30002/s);
});

it('takes a file too large for a request, says why it was refused, and lists the downloads', async () => {
  const hub = await Registry.start(embeddedHome, { cast });
  await hub.north.upload(insert(hub.fresh()));
  const page = await open(hub.north, '/devices/uploads');
  await choose(page, 'LARGE.UPD', `${'x'.repeat(5_000_000)}\n${MARKUP}>\n`);
  await press(page, 'Upload');
  await rowsOf(page, 'Files received').getByText('File refused').waitFor();
  await inspect(page, 'devices-uploads');
  await page.getByRole('link', { name: 'LARGE.UPD' }).click();
  await page.getByRole('alert').getByText('File header record not found').waitFor();
  await page.getByText(`${MARKUP}>`).waitFor();
  await inspect(page, 'devices-upload-refused');

  const admin = await open(hub.admin, '/devices/downloads');
  await admin.getByLabel('Organisation', { exact: true }).selectOption('XXNO');
  await press(admin, 'Cut all downloads now');
  await admin.getByText('The downloads have been cut.').waitFor();
  await press(admin, 'Ask for the full list');
  const full = rowsOf(admin, 'Files of XXNO').filter({ hasText: /XXNO\.FUL(?!\.gz)/ });
  const [saved] = await Promise.all([admin.waitForEvent('download'), full.getByRole('button').click()]);
  expect(await readFile(await saved.path(), 'latin1')).toContain('>B>I>0011>');
  await inspect(admin, 'devices-downloads');
});

it('lets the administrator keep the organisations and import the TAC list', async () => {
  const hub = await Registry.start(embeddedHome, { cast });
  const page = await open(hub.admin, '/devices/organisations');
  await press(page, 'Add an organisation');
  await page.getByLabel('Abbreviation').fill('XXNO');
  await page.getByLabel('Organisation ID').fill('001/PLMN/000300');
  await page.getByLabel('Kind').selectOption('cno');
  await page.getByLabel('Download profile').check();
  await page.getByLabel('Record format').selectOption('2');
  await press(page, 'Save');
  await page.getByText('XXNO exists already.').waitFor();
  await inspect(page, 'devices-organisation');
  await page.getByLabel('Abbreviation').fill('XXWE');
  await press(page, 'Save');
  const west = new Client(hub.admin.url, await page.getByLabel('Secret', { exact: true }).inputValue());
  await press(page, 'Done');

  const row = rowsOf(page, 'Organisations').filter({ hasText: 'XXWE' });
  await row.getByRole('button', { name: 'Edit' }).click();
  await page.getByLabel('Name').fill('Poniente');
  await press(page, 'Save');
  await row.getByText('Poniente').waitFor();
  expect(await west.get('/devices/organisations/XXWE')).toMatchObject({ profile: { format: 2 } });
  await inspect(page, 'devices-organisations');
  await row.getByRole('button', { name: 'New secret' }).click();
  await page.getByLabel('The old secret stops working').selectOption('0');
  await press(page, 'Issue the secret');
  await press(page, 'Done');
  expect((await west.call('GET', '/session')).status).toBe(401);

  await visit(page, '/devices/tacs');
  await choose(page, 'tacs.csv', 'tac,maker,model\n00100001,Acme,One\n12,Acme\nnone,Acme,Two\n');
  await press(page, 'Import');
  await rowsOf(page, 'Errors').first().waitFor();
  await inspect(page, 'devices-tacs-refused');
  await choose(page, 'tacs.csv', 'tac,maker,model\n00100001,Acme,One\n');
  await press(page, 'Import');
  await page.getByText('The file has been imported.').waitFor();
  expect(await hub.north.get('/devices/tacs/00100001')).toMatchObject({ model: 'One' });
  await inspect(page, 'devices-tacs');
});

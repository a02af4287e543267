import { readFile } from 'node:fs/promises';
import type { Page } from 'playwright-core';
import { expect, it, onTestFinished } from 'vitest';
import { bySms } from '../spdc/support/flows.ts';
import { Network } from '../spdc/support/handset.ts';
import { application, Tenant } from '../spdc/support/tenant.ts';
import { Client } from '../support/client.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { TUESDAY } from '../support/mexico.ts';
import { inspect } from './support/browser.ts';
import { emptySandbox, menuOf, settled, useConsole, visit } from './support/console.ts';

const open = useConsole();
const MARKUP = '<img src=x onerror=alert(1)>';

const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).last().click();
const rowsOf = (page: Page, name: string) => page.getByRole('table', { name }).locator('tbody tr');
const closed = (page: Page) => page.getByRole('dialog').waitFor({ state: 'detached' });

async function startTenant(settings = {}) {
  const hub = await embeddedHome.startHub({ clock: TUESDAY });
  const network = new Network([hub], await readFile(hub.caFile, 'utf8'));
  onTestFinished(() => (network.close(), hub.close()));
  return new Tenant(new Client(hub.url, hub.adminToken), network, 'norte').create(settings);
}

it('shows each page of a server that has nothing', async () => {
  const page = await open(await emptySandbox(embeddedHome));
  const titles = {
    subscribers: 'Subscribers',
    templates: 'Templates',
    import: 'Import subscribers',
    trace: 'Unknown requests',
    tenant: 'Tenants',
  };
  for (const [path, name] of Object.entries(titles)) {
    await visit(page, `/spdc/${path}`);
    await page.getByRole('heading', { level: 1, name, exact: true }).waitFor();
    await settled(page);
    await inspect(page, `handsets-${path}-empty`);
  }
});

it('imports subscribers into a tenant, pages through them, finds one and adds one', async () => {
  const tenant = await startTenant();
  const page = await open(tenant.admin, '/spdc/subscribers');
  await page.getByLabel('Tenant', { exact: true }).selectOption('norte');
  await page.getByRole('link', { name: 'Import', exact: true }).click();
  const rows = Array.from({ length: 60 }, (_, index) => `${214070000000100 + index},+${34611000100 + index},gold,x`);
  const buffer = Buffer.from(['imsi,msisdn,values.plan,shop', ...rows].join('\n'));
  await page.locator('input[type=file]').setInputFiles({ name: 'all.csv', mimeType: 'text/csv', buffer });
  await page.getByLabel('Only check').check();
  await press(page, 'Check');
  await page.getByText('Nothing has changed.').waitFor();
  expect((await tenant.admin.get(tenant.path('/subscribers'))).subscribers).toEqual([]);
  await page.getByLabel('Only check').uncheck();
  await press(page, 'Import');
  await page.getByText('The file has been imported.').waitFor();
  await inspect(page, 'handsets-import');

  await menuOf(page).getByRole('link', { name: 'Subscribers' }).click();
  await press(page, 'Show more');
  await rowsOf(page, 'Subscribers').nth(59).waitFor();
  await page.getByLabel('IMSI, number or SIP URI').fill('+34 600');
  await press(page, 'Search');
  await page.getByText('No subscriber has it.').waitFor();
  await inspect(page, 'handsets-subscribers');
  await page.getByLabel('IMSI, number or SIP URI').fill('34611000159');
  await press(page, 'Search');
  await page.getByRole('heading', { name: '214070000000159' }).waitFor();

  await page.goBack();
  await press(page, 'Add a subscriber');
  await page.getByLabel('IMSI', { exact: true }).fill('214070000000159');
  await page.getByLabel('Number', { exact: true }).fill('600');
  await press(page, 'Save');
  await page.getByText('That subscriber exists already.').waitFor();
  await page.getByLabel('IMSI', { exact: true }).fill('214070000000001');
  await press(page, 'Save');
  await page.locator('[name=msisdn][aria-invalid=true]').waitFor();
  await inspect(page, 'handsets-add');
  await page.getByLabel('Number', { exact: true }).fill('+34611000001');
  await press(page, 'Save');
  await page.getByText('No device has proved itself yet.').waitFor();
  await settled(page);
  await inspect(page, 'handsets-subscriber-new');
  await press(page, 'Delete');
  await press(page, 'Delete');
  await page.getByRole('heading', { level: 1, name: 'Subscribers' }).waitFor();
  expect((await tenant.admin.call('GET', tenant.path('/subscribers/214070000000001'))).status).toBe(404);
});

it("shows a subscriber's devices, trace and document, and changes them", async () => {
  const tenant = await startTenant();
  const user = await tenant.subscriber({ values: { plan: MARKUP, shop: 'Centro' } });
  await bySms(user);
  await tenant.handset({ vers: 0, IMSI: '214019999999999', terminal_vendor: 'Acme' }).ask();
  const page = await open(tenant.admin, `/spdc/subscribers/${user.imsi}?tenant=norte`);
  await rowsOf(page, 'Trace').nth(1).waitFor();
  await page.getByText(MARKUP, { exact: true }).waitFor();
  await page.locator('pre', { hasText: 'name="Plan" value="&lt;img' }).waitFor();
  await inspect(page, 'handsets-subscriber');

  await press(page, 'Edit');
  await page.getByLabel('Value', { exact: true }).first().fill('gold');
  await press(page, 'Remove');
  await press(page, 'Save');
  await page.locator('pre', { hasText: 'value="gold"' }).waitFor();
  const { values, hasSimKeys, msisdn } = await user.staff('GET');
  expect([values, hasSimKeys, msisdn]).toEqual([{ plan: 'gold' }, true, user.msisdn]);

  await press(page, 'Send a trigger');
  await press(page, 'Send');
  await page.getByText(`on its way to ${user.msisdn}`).waitFor();
  await expect.poll(async () => (await user.inbox()).at(-1).text).toContain('rcscfg');
  await press(page, 'Change state');
  await page.getByRole('combobox', { name: 'State' }).selectOption('off');
  await press(page, 'Save');
  await rowsOf(page, 'Devices').getByText('Off').waitFor();
  await press(page, 'Forget');
  await press(page, 'Forget');
  await page.getByText('No device has proved itself yet.').waitFor();
  await press(page, 'Change state');
  await page.getByRole('combobox', { name: 'State' }).selectOption('barred');
  await press(page, 'Save');
  await page.getByText('It is barred').waitFor();

  await menuOf(page).getByRole('link', { name: 'Unknown requests' }).click();
  await rowsOf(page, 'Unknown requests').first().waitFor();
  await inspect(page, 'handsets-trace');
});

it("edits a template, with the server's errors", async () => {
  const tenant = await startTenant();
  const page = await open(tenant.admin, '/spdc/templates?tenant=norte');
  await press(page, 'Edit');
  const editor = page.getByRole('textbox', { name: 'Template' });
  await editor.fill(application('<parm name="Plan" value="{{plan}}"/>'));
  await press(page, 'Save');
  await page.getByRole('alert').getByText('{{plan}}').waitFor();
  await inspect(page, 'handsets-template');
  const xml = application('<parm name="Plan" value="Año {{imsi}}"/>');
  await editor.fill(xml);
  await press(page, 'Save');
  await closed(page);
  await press(page, 'Edit');
  expect(await editor.inputValue()).toBe(xml);
  await press(page, 'Cancel');

  await press(page, 'Add a template');
  await page.getByRole('textbox', { name: 'App' }).fill('urn:oma:mo:ext-3gpp-ims:1.0');
  await press(page, 'Save');
  await rowsOf(page, 'Templates').nth(1).waitFor();
  await inspect(page, 'handsets-templates');
  await press(page, 'Delete');
  await press(page, 'Delete');
  await expect
    .poll(async () => (await tenant.admin.get(tenant.path('/apps'))).apps)
    .toMatchObject([{ appId: 'ap2002' }]);
});

it("changes a tenant's settings one at a time, and loses none", async () => {
  const vectors = { url: 'https://127.0.0.1:9/vectors', secret: 'made-up' };
  const tenant = await startTenant({ vectors, proofDays: 30 });
  const settings = () => tenant.admin.get('/spdc/tenants/norte');
  const before = await settings();
  const page = await open(tenant.admin, '/spdc/tenant?tenant=norte');
  for (const name of Object.keys(before).filter((name) => name !== 'vectors')) {
    await press(page, `Edit ${name}`);
    await page.locator('dialog [type=submit]').press('Enter');
    await closed(page);
  }
  expect(await settings()).toEqual(before);

  await press(page, 'Edit proofDays');
  await page.getByRole('spinbutton').fill('');
  await press(page, 'Save');
  await closed(page);
  await press(page, 'Edit vectors');
  await page.getByText('type its passwords, secrets and keys again').waitFor();
  await inspect(page, 'handsets-setting');
  await page.getByRole('checkbox', { name: 'Source of AKA vectors' }).uncheck();
  await press(page, 'Save');
  await closed(page);
  expect(await settings()).toEqual({ ...before, proofDays: null, vectors: null });

  await press(page, 'Add a tenant');
  await page.getByLabel('Name', { exact: true }).fill('sur');
  await page.getByLabel('Host names').fill('config.sur.example');
  await press(page, 'Save');
  await rowsOf(page, 'Settings of sur').getByText('config.sur.example').waitFor();
  await inspect(page, 'handsets-tenant');
  await press(page, 'Delete');
  await press(page, 'Delete');
  await page.getByRole('heading', { name: 'Settings of default' }).waitFor();
});

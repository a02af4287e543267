import { expect, it, onTestFinished } from 'vitest';
import { member } from '../staff/member.ts';
import { Client } from '../support/client.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { Mexico } from '../support/mexico.ts';
import { inspect, NARROW } from './support/browser.ts';
import { button, choose, emptySandbox, field, menuOf, rowOf, useConsole, visit } from './support/console.ts';

const open = useConsole();

it('gives each role its own menu, and no other page', async () => {
  const { admin } = await Mexico.start(embeddedHome);
  const everyones = ['Holidays', 'Outages', 'Reason codes'];
  const guarded = [
    'Report',
    'Participants',
    'Numbering plan',
    'Hours and timers',
    'PIN delivery',
    'Staff',
    'Journal',
    'Dead letters',
    'SMS inbox',
    'Simulators',
  ];
  const page = await open(admin);
  for (const [role, own] of Object.entries({
    administrator: guarded,
    reviewer: [],
    regulator: ['Report', 'Hours and timers', 'Journal'],
    carrier: ['Report', 'Hours and timers'],
  })) {
    const user = await member(admin, role, role, role === 'carrier' ? { mx: '202' } : {}, `The ${role}`);
    await visit(page, `token=${user.secret}`);
    await page.getByText(`The ${role}`, { exact: true }).waitFor();
    expect(page.url()).not.toContain('token');
    const entries = await menuOf(page).getByRole('link').allInnerTexts();
    expect(entries.filter((entry) => [...everyones, ...guarded].includes(entry)).sort(), role).toEqual(
      [...everyones, ...own].sort(),
    );
    for (const entry of [...everyones, ...own]) {
      await choose(page, entry);
      expect(await page.getByRole('alert').allInnerTexts(), `${role}: ${entry}`).toEqual([]);
    }
  }
  await visit(page, '/staff');
  await page.getByRole('heading', { name: 'Page not found' }).waitFor();
  expect(await button(page, 'Move the clock').count()).toBe(0);
  await inspect(page, 'not-found');
});

it("speaks the browser's language until another is chosen, on a phone too", async () => {
  const page = await open(await emptySandbox(embeddedHome), undefined, { locale: 'es-MX', viewport: NARROW });
  await button(page, 'Menú').click();
  await choose(page, 'Días inhábiles');
  expect(await menuOf(page).isVisible()).toBe(false);
  expect(await page.title()).toBe('Días inhábiles · Portico');
  await visit(page, '/staff');
  await button(page, 'Invitar a alguien').click();
  await field(page, 'Usuario').fill('revisor');
  await field(page, 'Nombre').fill(' ');
  await button(page, 'Crear la invitación').click();
  await page.getByText('No puede quedar vacío.').waitFor();
  await button(page, 'Cancelar').click();
  await page.goBack();
  await button(page, 'Menú').click();
  await inspect(page, 'menu-in-spanish');
  await button(page, 'English').click();
  await page.reload();
  await page.getByRole('heading', { name: 'Holidays' }).waitFor();
  expect(await page.locator('html').getAttribute('lang')).toBe('en');
});

it('invites a reviewer by the keyboard alone', async () => {
  const admin = await emptySandbox(embeddedHome);
  const page = await open(admin, '/dead-letters');
  const focused = () => page.evaluate('document.activeElement.innerText');
  async function tabTo(text: string, key = 'Tab') {
    for (let presses = 0; presses < 60 && (await focused()) !== text; presses++) await page.keyboard.press(key);
    await page.keyboard.press('Enter');
  }
  await tabTo('Staff', 'Shift+Tab');
  await page.locator('h1:focus', { hasText: 'Staff' }).waitFor();
  await tabTo('Invite someone');
  for (const text of ['desk', 'Mesa de control', 'Rev']) {
    await page.keyboard.type(text);
    await page.keyboard.press('Tab');
  }
  await page.keyboard.press('Enter');
  await page.locator('input[readonly]:focus').waitFor();
  await page.keyboard.press('Escape');
  await rowOf(page, 'desk').waitFor();
  expect(await focused()).toBe('Invite someone');
  expect((await admin.get('/staff')).staff).toMatchObject([
    { login: 'desk', name: 'Mesa de control', role: 'reviewer' },
  ]);
});

it('shows nothing of a sandbox on a live hub', async () => {
  const hub = await embeddedHome.startHub();
  onTestFinished(() => hub.close());
  const page = await open(new Client(hub.url, hub.adminToken), '/staff');
  expect(await page.getByText(/Sandbox|SMS inbox|Simulators/).count()).toBe(0);
});

it('lists one country at a time, with the pages whose routes it has and the clock in its zone', async () => {
  const admin = await emptySandbox(embeddedHome, '2026-03-03T17:00:00Z');
  const page = await open(admin, '/mx/holidays');
  const clock = page.getByRole('region', { name: 'Sandbox' }).locator('time');
  const reference = menuOf(page).getByRole('group', { name: 'Reference data' }).getByRole('link');
  const turnTo = (name: string) => page.getByRole('group', { name: 'Country' }).getByRole('link', { name }).click();
  expect(await clock.innerText()).toContain('11:00');

  await turnTo('Portugal');
  await rowOf(page, '25 April 2026').waitFor();
  expect(await reference.allInnerTexts()).toEqual([
    'Participants',
    'Numbering plan',
    'Holidays',
    'Hours and timers',
    'Reason codes',
  ]);
  await turnTo('Sweden');
  await rowOf(page, '6 June 2026').waitFor();
  expect(await reference.allInnerTexts()).toContain('Range transfers');
  await choose(page, 'Staff');
  await page.reload();
  expect(await clock.innerText()).toContain('18:00');

  await visit(page, `token=${admin.secret}&country=pt`);
  await page.waitForURL(/#\/pt\/ports$/);
  expect(await clock.innerText()).toContain('17:00');
});

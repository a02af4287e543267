import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { member } from '../staff/member.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { Mexico } from '../support/mexico.ts';
import { inspect } from './support/browser.ts';
import { button, choose, field, finish, menuOf, rowOf, useConsole } from './support/console.ts';

const open = useConsole();
const clockShows = (page: Page, time: string) =>
  page.getByRole('region', { name: 'Sandbox' }).getByText(time).waitFor();

it('jumps to the next deadline, and moves the clock by hours, by days and to an instant', async () => {
  const hub = await Mexico.start(embeddedHome);
  const portId = await hub.requested('5510000001');
  const waiting = await hub.state(portId);
  const page = await open(hub.admin, '/sms');
  await clockShows(page, '3 Mar 2026, 12:00');
  const jump = button(page, 'Jump to the next deadline');
  await jump.click();
  await clockShows(page, '3 Mar 2026, 12:10');
  // A double click's second half, once the jump is over.
  await jump.and(page.locator('[aria-busy=false]')).waitFor();
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  await expect.poll(() => hub.state(portId)).not.toBe(waiting);

  for (const [unit, time] of [
    ['Hours', '3 Mar 2026, 14:10'],
    ['Days', '5 Mar 2026, 14:10'],
  ]) {
    await button(page, 'Move the clock').click();
    await button(page, unit).click();
    await field(page, 'How many').fill('2');
    await finish(page, 'Move');
    await clockShows(page, time);
  }
  await button(page, 'Move the clock').click();
  await button(page, 'To an instant').click();
  await field(page, 'Date and time').fill('2026-03-01T09:00');
  await button(page, 'Move').click();
  await page.getByRole('alert').getByText('the clock only moves forward').waitFor();
  await inspect(page, 'move-the-clock');
  await field(page, 'Date and time').fill('2026-03-06T09:30');
  await finish(page, 'Move');
  await clockShows(page, '6 Mar 2026, 09:30');
});

it('has simulated carriers play a port of a free number, and shows a PIN as it arrives', async () => {
  const hub = await Mexico.start(embeddedHome);
  const page = await open(hub.admin, '/mx/simulators');
  for (const name of ['Ajolote', 'Quetzal', 'Jaguar']) {
    await button(rowOf(page, name), 'Simulate').click();
    await field(page, 'Asked to reverse').selectOption('Refuses');
    await finish(page);
  }
  await button(rowOf(page, 'Jaguar'), 'Stop simulating').click();
  await rowOf(page, 'Jaguar').getByText('Answers for itself').waitFor();
  await field(page, 'Verdict').selectOption('Sides with the donor');
  await button(page, 'Save').click();
  await page.getByText('Changes saved.').waitFor();
  expect(await hub.admin.get('/sandbox/mx/simulators')).toMatchObject({
    participants: { '061': { reversal: 'refuse' } },
    reviewer: 'uphold',
  });

  await field(page, 'Assignee').selectOption('061');
  await button(page, 'Find numbers').click();
  await button(page, 'Port these numbers').click();
  await field(page, 'Recipient').selectOption('202');
  await button(page, 'Send the request').click();
  const portId = await page.getByRole('status').getByRole('link').innerText();
  await inspect(page, 'simulators');
  await hub.at();
  expect(await hub.state(portId)).toBe('PORT_SCHEDULED');

  await choose(page, 'SMS inbox');
  const pin = await hub.pinFor('5510000001');
  expect(await rowOf(page, '5510000001').innerText()).toContain(pin);
  await inspect(page, 'sms-inbox');
});

it("views as each member of staff, and keeps the administrator's bar meanwhile", async () => {
  const { admin } = await Mexico.start(embeddedHome);
  await member(admin, 'quetzal', 'carrier', { mx: '202' }, 'Portabilidad Quetzal');
  await member(admin, 'reviewer', 'reviewer', {}, 'Mesa de control');
  const page = await open(admin, '/staff');
  const account = page.getByRole('banner');
  await button(page, 'View as…').click();
  await page.getByRole('button', { name: 'Mesa de control' }).waitFor();
  await inspect(page, 'view-as');
  await page.getByRole('button', { name: 'Portabilidad Quetzal' }).click();
  await account.getByText('Carrier · 202').waitFor();
  await menuOf(page).locator('[aria-current]').waitFor();
  expect(await menuOf(page).getByRole('link', { name: 'Staff' }).count()).toBe(0);

  await page.reload();
  await choose(page, 'SMS inbox');
  await page.getByText('There is no message.').waitFor();
  await button(page, 'Move the clock').click();
  await finish(page, 'Move');
  await clockShows(page, '13:00');
  await choose(page, 'Holidays');
  await button(page, 'View as…').click();
  await page.getByRole('button', { name: 'Mesa de control' }).click();
  await account.getByText('Mesa de control').waitFor();
  await page.getByRole('heading', { name: 'Holidays' }).waitFor();
  await button(page, 'Back to the administrator').click();
  await choose(page, 'Staff');
});

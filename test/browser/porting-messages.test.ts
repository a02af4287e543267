import { readFile } from 'node:fs/promises';
import { expect, it } from 'vitest';
import { at, giveGateways } from '../mx/suites/delivery.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { fault, returning, startGateway } from '../support/gateway.ts';
import { Mexico } from '../support/mexico.ts';
import { inspect } from './support/browser.ts';
import { button, field, useConsole } from './support/console.ts';
import { card, requestWithPdfs } from './support/porting.ts';

const open = useConsole();

it("reads, acknowledges and replays a carrier's mailbox", async () => {
  const hub = await Mexico.start(embeddedHome);
  for (const number of ['5510000100', '5510000200', '5510000300']) await requestWithPdfs(hub, [number]);
  const page = await open(hub.ajolote, '/mx/messages');
  await inspect(page, 'porting-mailbox');
  await button(page, 'Read').first().click();
  await page.getByRole('dialog').getByText('A company').waitFor();
  await inspect(page, 'porting-message');
  await page.keyboard.press('Escape');
  await button(page, 'Acknowledge').first().click();
  await button(page, 'Acknowledge these 2').click();
  await page.getByText('The mailbox is empty.').waitFor();

  await button(page, 'Undelivered').click();
  await button(page, 'Replay a period').click();
  await field(page, 'From').fill('2026-03-03T11:00');
  await button(page, 'Replay').click();
  await page.getByText('Messages replayed: 3.').waitFor();
  expect(await hub.ajolote.receiveTypes()).toEqual(['1003', '1003', '1003']);
});

it("shows the administrator a participant's undelivered and unreadable messages, and tries one again", async () => {
  const hub = await Mexico.start(embeddedHome);
  const gateway = await startGateway();
  gateway.answer = async () => fault('Database is down');
  await giveGateways(hub, { default: at(gateway.url) });
  await requestWithPdfs(hub, ['5510000100']);
  await hub.ajolote.call('POST', '/mx/messages/1004', { PortID: '123' });

  const page = await open(hub.admin, '/mx/messages?view=unreadable');
  await field(page, 'Participant').selectOption('061');
  await card(page, 'Unreadable').getByText('PortID must be a string of 21 digits').waitFor();
  await inspect(page, 'porting-unreadable');
  await button(page, 'Undelivered').click();
  await button(page, 'Try now').click();
  await page.getByRole('alert').getByText('Database is down').waitFor();
  await inspect(page, 'porting-undelivered');

  // The hub's own retries go on meanwhile, and may be the ones that succeed.
  await page.route('**/deliveries/retry', (route) => {
    gateway.answer = async () => returning('success');
    return route.continue();
  });
  await button(page, 'Try now').click();
  await page.getByText('Everything has been delivered.').waitFor();
  expect(gateway.received[0].type).toBe('1003');
});

it('downloads a daily file, and shows a long list a page at a time', async () => {
  const hub = await Mexico.start(embeddedHome);
  await hub.scheduled('5510000001', '20260304');
  await hub.at('2026-03-04 12:00');
  for (let index = 0; index < 25; index++) await requestWithPdfs(hub, [String(5510001000 + index)]);
  const page = await open(hub.quetzal, '/mx/ports');
  expect(await page.locator('tbody tr').count()).toBe(25);
  await button(page, 'Show more').click();
  await page.getByRole('row', { name: '5510000001' }).waitFor();

  await page.getByRole('link', { name: 'Files' }).click();
  const saving = page.waitForEvent('download');
  await page.getByRole('row', { name: 'NumbersPorted-20260303.xml' }).getByRole('button').click();
  const saved = await saving;
  expect(saved.suggestedFilename()).toBe('NumbersPorted-20260303.xml');
  expect(await readFile(await saved.path(), 'utf8')).toContain('5510000001');
  await inspect(page, 'porting-files');
});

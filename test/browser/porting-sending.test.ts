import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { embeddedHome } from '../support/embedded-home.ts';
import { Mexico } from '../support/mexico.ts';
import { inspect } from './support/browser.ts';
import { button, field, useConsole, visit } from './support/console.ts';
import { accepted, arrived, attach, choose } from './support/porting.ts';

const open = useConsole();

const movesOn = (page: Page) => page.locator('.page-header :is(button, .button)').allTextContents();
const portsOf = async (hub: Mexico) => (await hub.quetzal.get('/mx/ports')).cases.map(({ portId }) => portId);

it('puts a refusal beside its field in Spanish, keeps what was typed, and sends a double click once', async () => {
  const hub = await Mexico.start(embeddedHome);
  const pin = await hub.pinFor('5510000001');
  const page = await open(hub.quetzal, '/mx/new/1001?number=5510000001', { locale: 'es-MX' });
  const posted = [];
  page.on('request', (request) => request.method() === 'POST' && posted.push(request.postDataJSON().PortID));
  await field(page, 'Comentarios').fill('Llamar por la tarde');
  await field(page, 'NIP').fill(pin === '0000' ? '0001' : '0000');
  await button(page, 'Enviar').dblclick({ delay: 100 });
  await page
    .locator('.field', { has: field(page, 'NIP') })
    .getByText(/NIP.*\(E503\)/)
    .waitFor();
  await page.locator('[name="Pin"]:focus').waitFor();
  expect(await field(page, 'Comentarios').inputValue()).toBe('Llamar por la tarde');
  await inspect(page, 'porting-form-refused');

  await field(page, 'NIP').fill(pin);
  await button(page, 'Enviar').dblclick();
  await page.getByText('Mensaje aceptado:').waitFor();
  // The refusal used up the first id.
  expect(new Set(posted).size).toBe(2);
  expect(posted).toHaveLength(2);
  expect(await portsOf(hub)).toEqual([posted[1]]);
});

it('says what is wrong with numbers and documents, and opens one case though an answer is lost', async () => {
  const hub = await Mexico.start(embeddedHome);
  const page = await open(hub.quetzal, '/mx/new/1001?number=5510000001');
  await choose(page, 'A company');
  await attach(page, 'Request form', 'Identity document');
  const power = (name: string, bytes: number) =>
    field(page, 'Power of attorney').setInputFiles({ name, mimeType: 'application/pdf', buffer: Buffer.alloc(bytes) });
  await power('power.docx', 10);
  await field(page, 'Numbers').fill('5510000001\n551000002');
  await button(page, 'Send').click();
  await page.getByText('This is no number, nor a range from low to high: 551000002').waitFor();
  await page.getByText('power.docx is of a type that is not taken.').waitFor();

  await field(page, 'Numbers').fill('5510000001\n5510000002');
  await power('power.pdf', 4 * 1024 * 1024);
  await button(page, 'Send').click();
  await page.getByText('The documents are too large.').waitFor();

  await power('power.pdf', 10);
  await page.route('**/mx/messages/1001', (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await button(page, 'Send').click();
  await page.getByText('No answer came.').waitFor();
  await button(page, 'Send').click();
  expect([await accepted(page)]).toEqual(await portsOf(hub));
});

it('tells that a request waits for business hours, and that an answer came too late', async () => {
  const hub = await Mexico.start(embeddedHome);
  const portId = await hub.companyRequested(['5510000100']);
  const donor = await open(hub.ajolote, `/mx/ports/${portId}/send/1004`);
  await choose(donor, 'Accept the port');
  await field(donor, 'Comments').fill('Sin adeudo');
  await hub.at('2026-03-03 18:00');
  await button(donor, 'Send').click();
  await donor.getByRole('alert').getByText("The case's state does not allow this message.").waitFor();
  expect(await field(donor, 'Comments').inputValue()).toBe('Sin adeudo');

  const page = await open(hub.quetzal, '/mx/new/1001?number=5510000001');
  await field(page, 'PIN').fill(await hub.pinFor('5510000001'));
  await button(page, 'Check without sending').click();
  await page.getByText('It would wait for business hours: 4 Mar 2026, 11:00').waitFor();
  await button(page, 'Send').click();
  await page.getByText('Message queued until business hours:').waitFor();
});

it('offers each party exactly the messages that it may send', async () => {
  const hub = await Mexico.start(embeddedHome);
  const requested = await hub.companyRequested(['5510000100']);
  const ready = await hub.ready('5510000001');
  for (const [carrier, expected] of [
    [hub.ajolote, { [requested]: ['Answer the request'], [ready]: [] }],
    [hub.quetzal, { [requested]: ['Cancel the port'], [ready]: ['Schedule the port', 'Cancel the port'] }],
  ] as const) {
    const page = await open(carrier);
    for (const [portId, moves] of Object.entries(expected)) {
      await visit(page, `/mx/ports/${portId}`);
      await arrived(page, portId);
      expect(await movesOn(page)).toEqual(moves);
    }
  }
});

it('lets a donor find a case and answer it by keyboard alone', async () => {
  const hub = await Mexico.start(embeddedHome);
  const portId = await hub.requested('5510000001');
  const page = await open(hub.ajolote);
  const { keyboard } = page;
  async function tabTo(target) {
    await target.waitFor();
    for (let presses = 0; presses < 12 && (await target.and(page.locator(':focus')).count()) === 0; presses++)
      await keyboard.press('Tab');
    expect(await target.and(page.locator(':focus')).count()).toBe(1);
  }

  await tabTo(page.getByRole('searchbox'));
  await keyboard.type('55 1000 0001\n');
  await arrived(page, '5510000001');
  await tabTo(page.getByRole('link', { name: portId }));
  await keyboard.press('Enter');
  await arrived(page, portId);
  await tabTo(page.getByRole('link', { name: 'Validate the subscriber' }));
  await keyboard.press('Enter');
  await tabTo(page.getByRole('radio', { name: 'It is a person' }));
  for (const key of ['ArrowDown', 'Tab', ...'RFC', 'Tab', 'Enter']) await keyboard.press(key);
  await accepted(page);
  expect(await hub.state(portId)).toBe('PORT_REQUESTED');
});

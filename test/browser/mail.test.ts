import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type AddressInfo } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { ANA, BEN, CY, openChatHub, PNG } from '../mail/chat/support.ts';
import { member } from '../staff/member.ts';
import { Client } from '../support/client.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { inspect, NARROW } from './support/browser.ts';
import { button, cellsOf, choose, field, finish, menuOf, rowOf, useConsole, visit } from './support/console.ts';
import { fill } from './support/porting.ts';

const open = useConsole();
const MARKUP = '<img src=x onerror=alert(1)>';

it("lets a carrier's staff chat by clicks", { timeout: 300_000 }, async () => {
  const { admin, ana, ben, cy } = await openChatHub(embeddedHome);
  await ben.ok('PATCH', 'profile', { name: 'Birch NOC', status: MARKUP, receipts: true });
  const page = await open(await member(admin, 'olga', 'carrier', { mail: ANA }, 'Olga Ruiz'));
  const said = (text: string) => page.getByRole('listitem').filter({ hasText: text }).first();
  expect(await menuOf(page).getByRole('link').allInnerTexts()).toEqual(['Chat', 'Contacts']);

  await choose(page, 'Contacts');
  await button(page, 'Edit').click();
  await fill(page, { Name: 'Alder NOC' });
  await field(page, 'Send read receipts').check();
  await finish(page);

  await choose(page, 'Chat');
  await button(page, 'New conversation').click();
  await fill(page, { Address: BEN });
  await finish(page, 'Open');
  await page.getByText('Write the first message.').waitFor();
  await fill(page, { Message: 'The trunk is dwon' });
  const content = Buffer.from(PNG, 'base64');
  await page.locator('[type=file]').setInputFiles({ name: 'alarm.png', mimeType: 'image/png', buffer: content });
  await field(page, 'Message').press('Control+Enter');
  await expect.poll(() => page.getByAltText('alarm.png').evaluate((image) => image.naturalWidth)).toBe(1);
  await button(said('dwon'), 'Edit').click();
  await fill(page.getByRole('dialog'), { Message: 'The trunk is down' });
  await finish(page);
  await said('Edited').waitFor();
  const [first] = await ben.messages(ANA);
  expect(first).toMatchObject({
    name: 'Olga Ruiz (Alder NOC)',
    text: 'The trunk is down',
    files: [{ name: 'alarm.png' }],
  });
  await ben.ok('POST', `conversations/${ANA}/read`, { messages: [first.id] });
  const svg = { name: 'map.svg', type: 'image/svg+xml', data: btoa('<svg onload="alert(1)"/>') };
  await ben.say(ANA, { text: `Olga:${ANA} we see it ${MARKUP}`, files: [svg], replyTo: first.id });
  await said(`Olga we see it ${MARKUP}`).locator('mark').waitFor();
  await page.getByText(`Read by ${BEN}`).waitFor();
  await expect.poll(async () => (await ben.messages(ANA))[1].readBy).toEqual([ANA]);
  expect(await page.getByRole('log').locator('img').count()).toBe(1);
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'alarm.png').click()]);
  expect(await readFile(await download.path())).toEqual(content);
  await inspect(page, 'mail-chat');
  // A poll's data that the console cannot show can still be saved.
  await ben.say(ANA, { poll: { title: 'Which route?', options: ['North', 'South'], picture: svg } });
  const [data] = await Promise.all([page.waitForEvent('download'), button(said('Which route?'), 'picture').click()]);
  expect(await readFile(await data.path(), 'base64')).toBe(svg.data);
  await expect.poll(async () => (await ana.conversation(BEN)).unread).toBe(0);

  await button(page, 'New group').click();
  await fill(page, { Name: 'Cut-over', 'Other members': `${BEN}\n${CY}` });
  await inspect(page, 'mail-group');
  await finish(page);
  await said('Made the group.').waitFor();
  await button(page, 'Poll').click();
  await fill(page, { Question: 'Which night?', Options: 'Monday\nTuesday' });
  await finish(page, 'Send');
  await field(page, 'Monday').check();
  await button(page, 'Vote').click();
  await page.getByText('1 vote').waitFor();
  const group = (await cy.ok('GET', 'conversations')).conversations[0];
  for (const voter of [ben, cy]) await voter.ok('POST', `messages/${group.pinned.id}/vote`, { options: [1] });
  await ben.say(ANA, 'Back up now');
  await page.getByText('2 votes').waitFor();
  await page.getByText('1 unread').waitFor();
  await inspect(page, 'mail-poll');
  await button(page, 'Close the poll').click();
  await finish(page, 'Close the poll');
  await button(page, 'Unpin').waitFor({ state: 'detached' });
  expect((await cy.conversation(group.id)).last.poll).toMatchObject({ closed: true, winner: 1 });
  await button(page, 'Leave the group').click();
  await finish(page, 'Leave the group');
  await page.getByText('You are no longer in this group.').waitFor();
  expect(await field(page, 'Message').count()).toBe(0);

  await choose(page, 'Contacts');
  await button(rowOf(page, BEN), 'Block').click();
  await page.getByText('no DKIM signature').waitFor();
  await finish(page, 'Block');
  await rowOf(page, 'Blocked').getByText(MARKUP).waitFor();
  await inspect(page, 'mail-contacts');
  expect((await ana.conversation(BEN)).blocked).toBe(true);

  const phone = await open(cy.client, undefined, { viewport: NARROW, locale: 'es-MX' });
  await phone.getByRole('link', { name: /Cut-over/ }).click();
  await phone.getByRole('log').getByText('Salió del grupo.').waitFor();
  await phone.getByRole('link', { name: '← Conversaciones' }).click();
  await inspect(phone, 'mail-conversations');
});

it('plays a recording when asked', { timeout: 300_000 }, async () => {
  const { admin, ben } = await openChatHub(embeddedHome);
  const page = await open(await member(admin, 'olga', 'carrier', { mail: ANA }));
  await ben.say(ANA, { text: 'The tone', files: [{ name: 'tone.wav', type: 'audio/wav', data: silence(2) }] });
  await choose(page, 'Chat');
  await page.getByRole('link', { name: /The tone/ }).click();
  await button(page, 'Play').click();
  await expect.poll(() => page.locator('audio').evaluate((audio) => audio.duration)).toBe(2);
  await inspect(page, 'mail-recording');
});

it('lets the administrator run mailboxes, the relay and the queue', { timeout: 300_000 }, async () => {
  const { admin, ana } = await openChatHub(embeddedHome);
  const page = await open(admin);

  await choose(page, 'Mailboxes');
  await button(page, 'Add a mailbox').click();
  await fill(page, { Address: ANA });
  await button(page, 'Save').click();
  await page.getByText('That mailbox exists already.').waitFor();
  await fill(page, { Address: 'noc@elm.test' });
  await inspect(page, 'mail-mailbox');
  await button(page, 'Save').click();
  const secret = await field(page, 'Secret').inputValue();
  await finish(page, 'Done');
  const statusWith = async (one: string) => (await new Client(admin.url, one).call('GET', '/mail/chat/profile')).status;
  expect(await statusWith(secret)).toBe(200);
  await button(rowOf(page, 'noc@elm.test'), 'New secret').click();
  await field(page, 'The old secret stops working').selectOption('At once');
  await button(page, 'Issue the secret').click();
  expect([await statusWith(await field(page, 'Secret').inputValue()), await statusWith(secret)]).toEqual([200, 401]);
  await ana.say(BEN, 'Hello');
  await finish(page, 'Done');
  await button(rowOf(page, CY), 'Edit').click();
  await field(page, 'Disabled').selectOption('Yes');
  await finish(page);
  await rowOf(page, 'Disabled').waitFor();
  await inspect(page, 'mail-mailboxes');
  await button(page, BEN).click();
  expect(await cellsOf(page.getByRole('table', { name: BEN }))).toContainEqual([
    'INBOX',
    '1',
    expect.stringMatching(/B$/),
  ]);
  await finish(page, 'Close');

  await choose(page, 'Mail settings');
  await button(page, 'Set the relay').click();
  await fill(page, { Host: '127.0.0.1', Port: String(await refusingRelay()) });
  await field(page, 'Security').selectOption('None');
  await finish(page);
  await fill(page, { 'Local domains': 'alder.test' });
  await button(page, 'Save').click();
  await page.getByText('Changes saved.').waitFor();
  expect(await admin.get('/mail/settings')).toMatchObject({
    domains: ['alder.test'],
    relay: { host: '127.0.0.1', security: 'none' },
  });
  await inspect(page, 'mail-settings');

  await ana.say('ops@elsewhere.test', 'Hello out there');
  await expect.poll(async () => (await admin.get('/mail/queue')).messages[0].attempts).toBeGreaterThan(0);
  await choose(page, 'Outgoing queue');
  await button(rowOf(page, 'ops@elsewhere.test'), 'Hold').click();
  await rowOf(page, /Held.*Too busy/).waitFor();
  await inspect(page, 'mail-queue');
  await button(page, 'Drop').click();
  await finish(page, 'Drop');
  await page.getByText('No mail is waiting.').waitFor();

  await visit(page, '/staff');
  await page.getByRole('button', { name: /^Invite/ }).click();
  await fill(page, { Login: 'olga', Name: 'Olga', 'Mailbox for chat': ANA });
  await expect.poll(() => page.locator('datalist option').count()).toBe(5);
  await page.getByRole('dialog').locator('[type=submit]').click();
  await expect.poll(async () => (await admin.get('/staff')).staff).toMatchObject([{ parties: { mail: ANA } }]);
});

/** A relay that puts every mail off. Gives its port. */
async function refusingRelay() {
  const server = createServer((socket) => socket.on('error', () => {}).end('421 Too busy\r\n')).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return (server.address() as AddressInfo).port;
}

/** A WAV file in Base64: PCM, one channel, 8,000 samples of 8 bits a second. */
function silence(seconds: number) {
  const samples = Buffer.alloc(8000 * seconds, 0x80);
  const chunk = (name: string, content: Buffer) =>
    Buffer.concat([Buffer.from(name), Buffer.from(Uint32Array.of(content.length).buffer), content]);
  const format = Buffer.from('01000100401f0000401f000001000800', 'hex');
  const wave = Buffer.concat([Buffer.from('WAVE'), chunk('fmt ', format), chunk('data', samples)]);
  return chunk('RIFF', wave).toString('base64');
}

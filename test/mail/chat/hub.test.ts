import { randomBytes } from 'node:crypto';
import { expect, it } from 'vitest';
import { Client } from '../../support/client.ts';
import { embeddedHome } from '../../support/embedded-home.ts';
import { chatSuite } from './suite.ts';
import { ANA, BEN, CY, DEE, HubUser, openChatHub } from './support.ts';

chatSuite(embeddedHome);

const open = () => openChatHub(embeddedHome);

it("lets a carrier's staff chat as their mailbox, and nobody else", async () => {
  const { admin, user, ana, ben, cy } = await open();
  const long = `${'o'.repeat(60)}@operations.alder.test`;
  await (await user(long)).ok('PATCH', 'profile', { name: 'Alder NOC' });
  const { invitation } = await admin.ok('PUT', '/staff/olga', {
    name: 'Olga',
    role: 'carrier',
    parties: { mail: long },
  });
  const { token } = await admin.ok('POST', '/session/invitation', { invitation, password: 'a long made-up password' });
  const id = await new HubUser(long, new Client(admin.url, token)).say(BEN, 'Hello');
  expect(await ben.messages(long)).toMatchObject([{ from: long, name: 'Olga (Alder NOC)' }]);

  expect((await admin.call('GET', '/mail/chat/conversations')).status).toBe(403);
  expect((await cy.call('GET', `messages/${id}`)).status).toBe(404);
  expect((await cy.call('GET', `files/${id}.0`)).status).toBe(404);
  const docomo = await user('taro@docomo.test', { profile: 'docomo' });
  expect((await docomo.call('GET', 'conversations')).json.detail).toBe(
    'taro@docomo.test has no chat, since it is a docomo mailbox.',
  );
  await admin.ok('PUT', `/mail/mailboxes/${ANA}`, { disabled: true });
  expect((await ana.call('GET', 'conversations')).status).toBe(403);
});

it('leaves chat in the INBOX of a mailbox that has never used it', async () => {
  const { ana, countsOf } = await open();
  await ana.say(BEN, 'Hello');
  expect(await countsOf(BEN)).toMatchObject({ INBOX: 1 });
  expect(Object.keys(await countsOf(BEN))).not.toContain('COI/CHATS');
});

it('tells who could not be sent a message, and keeps none that nobody got', async () => {
  const { admin, ana, ben } = await open();
  const id = await ana.group('Three', [BEN, CY]);
  await admin.ok('PUT', `/mail/mailboxes/${CY}`, { disabled: true });
  const { undelivered } = await ana.ok('POST', `conversations/${id}/messages`, { text: 'Still here?' });
  expect(undelivered).toEqual([{ address: CY, cause: `The mailbox ${CY} is disabled.` }]);
  expect(await ben.texts(id)).toEqual(['Still here?']);
  expect(await ana.call('POST', `conversations/${CY}/messages`, { text: 'Hello' })).toMatchObject({
    status: 400,
    json: { undelivered },
  });
  expect((await ana.call('GET', `conversations/${CY}`)).status).toBe(404);
});

it('sends once for one Idempotency-Key', async () => {
  const { ana, ben } = await open();
  const headers = {
    authorization: `Bearer ${ana.client.secret}`,
    'content-type': 'application/json',
    'idempotency-key': 'ticket 7',
  };
  const body = JSON.stringify({ name: 'Once', members: [BEN], text: 'Hello' });
  const send = async () =>
    (await fetch(`${ana.client.url}/mail/chat/groups`, { method: 'POST', headers, body })).json();
  const first = await send();
  expect(await send()).toEqual(first);
  expect((await ben.ok('GET', 'conversations')).conversations).toMatchObject([{ id: first.conversation, unread: 1 }]);
});

it('sends one receipt when several devices show a message at once', async () => {
  const { ana, ben, countsOf } = await open();
  await ben.ok('PATCH', 'profile', { receipts: true });
  const messages = [await ana.say(BEN, 'Hello')];
  await Promise.all(Array.from({ length: 6 }, () => ben.ok('POST', `conversations/${ANA}/read`, { messages })));
  expect((await countsOf(ANA))['COI/CHATS']).toBe(2);
});

it('pages in order, and gives a long text and the largest file whole', async () => {
  const { ana, ben } = await open();
  for (const count of '12345') await ana.say(BEN, count);
  const first = await ben.ok('GET', `conversations/${ANA}/messages?limit=3`);
  const second = await ben.ok('GET', `conversations/${ANA}/messages?limit=3&after=${first.next}`);
  expect([first, second].map(({ messages }) => messages.map(({ text }) => text).join(''))).toEqual(['543', '21']);
  expect(second.next).toBeUndefined();

  const [text, content] = ['word '.repeat(3000).trim(), randomBytes(4_000_000)];
  const id = await ana.say(BEN, { text, files: [{ name: 'trace.pcap', data: content.toString('base64') }] });
  const { last } = await ben.conversation(ANA);
  expect(last).toMatchObject({ hasMore: true, text: text.slice(0, 4000) });
  expect(await ben.ok('GET', `messages/${id}`)).toMatchObject({ hasMore: false, text });
  expect((await ben.file(last.files[0].id)).equals(content)).toBe(true);
});

it('announces a profile to active correspondents, and gives it on request only when the user agrees', async () => {
  const { admin, ana, ben, cy, dee } = await open();
  await ana.ok('PATCH', 'profile', { name: 'Ana', phone: '+52 55 0100' });
  for (const other of [ben, cy]) await ana.say(other.address, 'Hello');
  await cy.say(ANA, 'Long ago');
  await admin.ok('POST', '/sandbox/clock', { to: '2026-04-02T09:00:01Z' });
  await ben.say(ANA, 'Lately');
  await dee.ok('POST', `contacts/${ANA}/request`);
  expect((await ana.ok('PATCH', 'profile', { status: 'Away', announce: true })).told).toEqual([BEN]);
  const known = async (user) => (await user.ok('GET', 'contacts')).contacts[0];
  expect(await known(ben)).toMatchObject({ name: 'Ana', phone: '+52 55 0100', status: 'Away' });
  expect(await ben.texts(ANA)).toEqual(['Hello', 'Lately']);
  expect((await known(cy)).status).toBe('');

  expect((await ana.conversation(DEE)).asksForProfile).toBe(true);
  expect((await known(dee)).name).toBeUndefined();
  await ana.ok('POST', `contacts/${DEE}/share`);
  expect((await known(dee)).name).toBe('Ana');
  expect((await ana.conversation(DEE)).asksForProfile).toBe(false);
});

it.each([
  [`conversations/${BEN}/messages`, { text: ' ' }, 'text is required without a file or a poll.'],
  [
    `conversations/${BEN}/messages`,
    { poll: { title: 'One', options: ['a'] } },
    'poll.options must have at least 2 items.',
  ],
  [`conversations/${BEN}/messages`, { files: [{ name: 'a', data: '%%%%' }] }, 'files[0].data must be in base64.'],
  [
    `conversations/${BEN}/messages`,
    { text: 'a', pin: { until: '2020-01-01T00:00:00Z' } },
    'pin.until must be in the future.',
  ],
  [
    'conversations/nobody/messages',
    { text: 'a' },
    'nobody is no group of yours, and no address that chat can write to.',
  ],
  ['groups', { name: 'a\r\nBcc: x@y.test', members: [BEN] }, 'name must be one line, with no control character.'],
  [
    'groups',
    { name: 'a', members: [`${BEN}>\r\nBcc: <x@y.test`] },
    'members[0] must be an address such as ops@example.org.',
  ],
  [
    'groups',
    { name: 'a', members: [BEN], avatar: { name: 'a', type: 'image/png', data: '%' } },
    'avatar.data must be in base64.',
  ],
])('refuses %s with %j', async (path, body, detail) => {
  expect((await (await open()).ana.call('POST', path, body)).json.detail).toBe(detail);
});

import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ImapFlow } from 'imapflow';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startDovecot } from '../../bench/peers/dovecot.ts';
import { startExim } from './exim.ts';
import { stories } from '../mail/chat/stories.ts';
import { ANA, BEN, CY, DEE, ImapUser, openChatHub, picture, PNG, type User } from '../mail/chat/support.ts';
import { until } from '../support/client.ts';
import { temporaryDirectory } from '../support/command.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { PYTHON, run } from './run.ts';

const at = (port: number) => ({ host: '127.0.0.1', port, tls: 'none' as const });

/** Four users of servers that know nothing of COI. */
async function openElsewhere(settings = '') {
  const dovecot = await startDovecot({ settings });
  onTestFinished(() => dovecot.close());
  const exim = await startExim({ homes: dovecot.homes });
  onTestFinished(() => exim.close());
  const { password, imapPort } = dovecot;
  const delivered = () => until(async () => (await readdir(join(exim.spool, 'input'))).length === 0);
  const [ana, ben, cy, dee] = [ANA, BEN, CY, DEE].map(
    (address) =>
      new ImapUser({ address, login: address, password, imap: at(imapPort), smtp: at(exim.port) }, delivered),
  );
  async function countsOf(user: string) {
    const imap = new ImapFlow({ ...at(imapPort), tls: {}, auth: { user, pass: password }, logger: false });
    await imap.connect();
    const folders = await imap.list({ statusQuery: { messages: true } }).finally(() => imap.logout());
    return Object.fromEntries(folders.map(({ path, status }) => [path, status?.messages]));
  }
  return { ana, ben, cy, dee, countsOf, delivered };
}

async function openHere() {
  const cast = await openChatHub(embeddedHome);
  const { imapPort, smtpPort } = await cast.hub.listeners();
  const device = ({ address, client }) =>
    new ImapUser({ address, login: address, password: client.secret, imap: at(imapPort), smtp: at(smtpPort) });
  return { ...cast, device, dee: device(cast.dee), delivered: async () => {} };
}

describe('chat through Dovecot and Exim', () => {
  stories(openElsewhere);

  it('keeps its folders in a namespace with a prefix and dots', async () => {
    const { ana, ben, countsOf } = await openElsewhere('namespace inbox {\n  prefix = INBOX.\n  separator = .\n}');
    await ana.say(BEN, 'Hello');
    expect(await ben.texts(ANA)).toEqual(['Hello']);
    expect(await countsOf(BEN)).toMatchObject({ INBOX: 0, 'INBOX.COI.CHATS': 1, 'INBOX.BLOCKED': 0 });
  });

  it("shows Exim's bounce on the message that it is about", async () => {
    const { ana } = await openElsewhere();
    await ana.say('no!route@birch.test', 'Hello');
    const { conversations } = await until(async () => {
      const list = await ana.ok('GET', 'conversations');
      return list.conversations[0].last.bounce && list;
    });
    expect(conversations).toMatchObject([
      { last: { text: 'Hello', bounce: expect.stringContaining('Unrouteable address') } },
    ]);
  });
});

/** Sends one of each kind of message to a user, from Ana and Ben. Gives the group. */
async function oneOfEach(ana: User, ben: User, to: string) {
  await ana.ok('PATCH', 'profile', {
    name: 'Núñez, Ana; 運用',
    organisation: 'Alder; NOC',
    status: 'On call',
    photo: picture(),
    receipts: true,
  });
  const first = await ana.say(to, 'Hola, ¿qué tal?');
  await ana.ok('PATCH', `messages/${first}`, { text: 'Hola de nuevo' });
  await ana.ok('DELETE', `messages/${first}`);
  await ana.say(to, { files: [picture('鉄塔.png')] });
  await ana.say(to, { text: 'Read this first', pin: { until: '2099-01-02T03:04:05Z' } });
  await ana.ok('POST', `contacts/${to}/request`);
  await ana.ok('POST', `contacts/${to}/share`);
  const id = await ana.group('Turno de noche ☾', [BEN, to]);
  const poll = await ana.say(id, { poll: { title: 'When?', options: ['Monday', 'Tuesday'] }, pin: {} });
  await ben.ok('POST', `messages/${poll}/vote`, { options: [1] });
  await ana.ok('POST', `messages/${poll}/close`, { winner: 1 });
  await ana.ok('PATCH', `groups/${id}`, { description: 'Cut-overs' });
  await ben.ok('POST', `groups/${id}/request`);
  await ben.ok('POST', `groups/${id}/leave`);
  return id;
}

/** Runs mutt on the user's INBOX, in a terminal, with these keys. It answers by putting a line above the quotation. */
async function mutt({ address, settings: { password, imap, smtp } }: ImapUser, keys: string) {
  const folder = await temporaryDirectory();
  const login = `${encodeURIComponent(address)}:${password}@127.0.0.1`;
  await mkdir(join(folder, 'tmp'));
  await writeFile(join(folder, 'signature'), 'Dee, Damson NOC\n');
  await writeFile(
    join(folder, 'muttrc'),
    `set from="${address}" hostname=damson.test spoolfile="imap://${login}:${imap.port}/INBOX" smtp_url="smtp://${login}:${smtp.port}"
     set ssl_starttls=no ssl_force_tls=no imap_authenticators=login smtp_authenticators=plain charset=utf-8 sort=mailbox-order
     set copy=no fast_reply include=yes recall=no move=no sleep_time=0 wait_key=no folder=tmp tmpdir=tmp signature=signature
     set pipe_decode editor="sed -i '1i Sí, visto'"
     push '${keys}<quit>'`,
  );
  await run(
    'script',
    ['-qec', `env HOME=${folder} TERM=xterm LC_ALL=C.UTF-8 timeout --foreground 60 mutt -n -F muttrc`, '/dev/null'],
    { cwd: folder },
  );
  return readFile(join(folder, 'shown'), 'utf8').catch(() => '');
}

it.each([
  ['Portico', openHere],
  ['Dovecot and Exim', openElsewhere],
])('is read and answered by mutt, through %s', async (_, open) => {
  const { ana, ben, dee, delivered } = await open();
  const id = await oneOfEach(ana, ben, DEE);
  await delivered();
  const shown = await mutt(dee, '<pipe-message>cat >> shown<enter><next-entry>'.repeat(14));
  for (const words of [
    ...['Hola, ¿qué tal?', 'Hola de nuevo', 'has deleted an earlier message', 'Sent: 鉄塔.png', 'Read this first'],
    ...['send me your contact information', 'My contact information is attached', 'the new group "Turno de noche ☾"'],
    ...['Poll: When?\n1. Monday\n2. Tuesday', 'voted for "Tuesday"', 'closed with "Tuesday"', 'Cut-overs'],
    ...['send me the description of the group', `${BEN} has left the group`],
  ])
    expect(shown).toContain(words);

  const answer = (pattern: string, how: string) => `<limit>${pattern}<enter><first-entry><${how}><send-message>`;
  await mutt(dee, answer('~b Read.this', 'reply') + answer('~b Poll:', 'group-reply'));
  const reply = { from: DEE, text: 'Sí, visto', plain: true, outsider: false, hasMore: true };
  const [direct, inGroup] = [await ana.messages(DEE), await ana.messages(id)];
  expect([direct, inGroup].map((messages) => messages.filter(({ from }) => from === DEE))).toMatchObject([
    [reply],
    [reply],
  ]);
  expect((await ana.ok('GET', `messages/${direct.at(-1).id}`)).folded).toMatch(
    /wrote:\n> Read this first[^]*Dee, Damson NOC$/,
  );
  expect((await ana.conversation(id)).group.members).toEqual([ANA, DEE]);
});

it("writes mail that Python's email and vobject read as the specification has it", async () => {
  const { ana, ben, cy, device } = await openHere();
  const id = await oneOfEach(ana, ben, CY);
  const asked = await cy.say(ANA, 'Seen?');
  await ana.ok('POST', `conversations/${CY}/read`, { messages: [asked] });
  await ana.ok('PATCH', `contacts/${DEE}`, { blocked: true });
  const judged = async (user, shelf: 'chats' | 'contacts') => {
    const mails = await device(user).with(async (account) =>
      Promise.all((await account.list(shelf)).map(({ uid }) => account.bytesOf(shelf, uid))),
    );
    const input = JSON.stringify(mails.map((bytes) => bytes.toString('base64')));
    return JSON.parse(await run(PYTHON, [join(import.meta.dirname, 'mail_chat.py')], { input }));
  };
  const [chats, stored] = [await judged(cy, 'chats'), await judged(ana, 'contacts')];
  expect([chats.length, stored.length]).toEqual([16, 5]);
  for (const { defects, headers, from, date, parts } of [...chats, ...stored]) {
    expect([defects, from.length, date, parts[0].type]).toEqual([[], 1, '2026-03-03T09:00:00+00:00', 'text/plain']);
    expect(headers).toMatchObject({ 'MIME-Version': '1.0', 'Chat-Version': expect.stringMatching(/^1\.0($|;)/) });
    expect(headers['Message-ID']).toMatch(/^<coi\$[\w.]+@\w+\.test>$/);
    expect((headers.References ?? '').trim().split(' ').length).toBeLessThanOrEqual(2);
  }

  const [first, edit, deletion, photo, pinned, request, , made, poll, vote, close, , lost, left, own, receipt] = chats;
  const idOf = (mail) => mail.headers['Message-ID'];
  expect(first).toMatchObject({
    from: [['Núñez, Ana; 運用', ANA]],
    type: 'multipart/mixed',
    parts: [
      { text: expect.stringMatching(/^Hola, ¿qué tal\?\s+$/) },
      { mark: 'contactinfo', name: 'contact.json', json: { 'coi-version': 1, content: 'contact', status: 'On call' } },
      {
        name: 'contact.vcf',
        card: { version: ['4.0'], fn: ['Núñez, Ana; 運用'], org: [['Alder; NOC']], email: [ANA] },
      },
    ],
  });
  expect([edit, deletion].map(({ headers, reference }) => [headers['Chat-Content'].split(';')[0], reference])).toEqual([
    ['edit', idOf(first)],
    ['delete', idOf(edit)],
  ]);
  expect(photo.headers.References).toBe(`${idOf(first)} ${idOf(deletion)}`);
  expect(photo.parts[1]).toMatchObject({ type: 'image/png', name: '鉄塔.png', size: '69', data: PNG });
  expect(pinned.timeout).toBe('Fri, 02 Jan 2099 03:04:05 +0000');
  expect([request, lost, left].map(({ headers }) => headers['Chat-Content'])).toEqual([
    'contactrequest',
    'grouprequested',
    'groupleft',
  ]);
  expect(idOf(made)).toContain(`<coi$group.${id}.`);
  expect(made.headers.Subject).toBe('Turno de noche ☾');
  expect(made.parts[1]).toMatchObject({ mark: 'groupinfo', json: { content: 'group', group: { id } } });
  expect(made.parts[1].json.group.participants[0]).toEqual({ email: ANA, email_hash: made.senderHash });
  expect(poll).toMatchObject({ type: 'multipart/alternative', headers: { 'Chat-Version': '1.0; content=poll' } });
  expect([poll, vote, close].map(({ parts }) => parts[1])).toMatchObject([
    {
      mark: 'poll',
      json: {
        content: 'poll',
        poll: { title: 'When?', options: [{ description: 'Monday' }, { description: 'Tuesday' }] },
      },
    },
    { mark: `pollvote; reference="${idOf(poll)}"`, json: { content: 'pollvote', votes: [1] } },
    { mark: `pollclose; reference="${idOf(poll)}"`, json: { content: 'pollclose', result: { index: 1 } } },
  ]);
  expect(own.headers['Disposition-Notification-To']).toBe(own.headers.From);
  expect(receipt).toMatchObject({
    type: 'multipart/report',
    parts: [{}, { fields: { 'Original-Message-ID': idOf(own), 'Final-Recipient': `rfc822;${ANA}` } }],
  });
  expect(receipt.headers).not.toHaveProperty('Disposition-Notification-To');

  const [me, member, , group, blocked] = stored;
  expect(me.parts[1]).toMatchObject({ mark: 'contact', json: { is_me: true } });
  expect([member, blocked].map(({ headers }) => headers['COI-Blocked'])).toEqual([undefined, 'yes']);
  expect(blocked.headers['COI-Token'].trim().split('-')).toEqual([
    '1',
    expect.any(String),
    blocked.tokenHash,
    '69a6a310',
    '1e13380',
  ]);
  expect(group.parts[1].json.group.participants[0]).toEqual({ email_hash: group.senderHash });
});

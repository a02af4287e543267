import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';
import fc from 'fast-check';
import { createTransport } from 'nodemailer';
import { describe, expect, it, onTestFinished } from 'vitest';
import { embeddedHome } from '../../support/embedded-home.ts';
import { json, mail, multipart, vcard } from './samples.ts';
import { stories } from './stories.ts';
import { ANA, BEN, CY, DEE, ImapUser, openChatHub, picture, type HubUser } from './support.ts';

async function open() {
  const cast = await openChatHub(embeddedHome);
  const { imapPort, smtpPort } = await cast.hub.listeners();
  const at = (port: number) => ({ host: '127.0.0.1', port, tls: 'none' as const });
  const device = ({ address, client }: HubUser, port = imapPort) =>
    new ImapUser({ address, login: address, password: client.secret, imap: at(port), smtp: at(smtpPort) });
  const deliver = (to: string, raw: Buffer) =>
    createTransport({ ...at(smtpPort), ignoreTLS: true }).sendMail({ envelope: { from: 'out@side.test', to }, raw });
  return { ...cast, imapPort, device, deliver };
}

const mailsOn = (user: ImapUser, shelf: 'chats' | 'contacts') =>
  user.with(async (account) => Promise.all((await account.list(shelf)).map(({ uid }) => account.bytesOf(shelf, uid))));

const empty = (user: ImapUser, shelf: 'chats' | 'contacts') =>
  user.with(async (account) =>
    account.remove(
      shelf,
      (await account.list(shelf)).map(({ uid }) => uid),
    ),
  );

describe("chat by the hub's IMAP and SMTP", () =>
  stories(async () => {
    const { ana, ben, cy, dee, device, countsOf } = await open();
    return { ana: device(ana), ben: device(ben), cy: device(cy), dee: device(dee), countsOf };
  }));

it('shows a second device the same from IMAP alone, in any order of arrival', async () => {
  const { ana, ben, cy, device } = await open();
  await ana.ok('PATCH', 'profile', { name: 'Ana', receipts: true, photo: picture() });
  await ana.ok('PATCH', `contacts/${DEE}`, { name: 'Dee', blocked: true, groups: ['work'] });
  const id = await ana.group('Crew', [BEN, CY], { text: 'Welcome' });
  const poll = await ben.say(id, { poll: { title: 'When?', options: ['a', 'b'] }, pin: {} });
  for (const [voter, option] of [
    [ana, 0],
    [cy, 0],
    [ana, 1],
  ] as const)
    await voter.ok('POST', `messages/${poll}/vote`, { options: [option] });
  await ben.ok('PATCH', `groups/${id}`, { name: 'Night crew', remove: [CY] });
  await ana.ok('PATCH', `messages/${await ana.say(BEN, { text: 'Typo', files: [picture()] })}`, { text: 'Fixed' });
  await ana.ok('DELETE', `messages/${await ana.say(BEN, 'Oops')}`);
  for (const conversation of [id, BEN]) await ana.ok('POST', `conversations/${conversation}/read`, {});

  const [first, second] = [await ana.everything(), device(ana)];
  expect([BEN, id].map((one) => first.conversations.find((other) => other.id === one))).toMatchObject([
    { last: { state: 'deleted' } },
    { name: 'Night crew', pinned: { poll: { myVote: [1] } } },
  ]);
  expect(await second.everything()).toEqual(first);
  for (const shelf of ['chats', 'contacts'] as const) {
    const mails = await mailsOn(second, shelf);
    const [shuffled] = fc.sample(fc.shuffledSubarray([...mails, ...mails], { minLength: 2 * mails.length }), {
      seed: 16,
      numRuns: 1,
    });
    await empty(second, shelf);
    await second.with((account) => account.append(shelf, shuffled));
  }
  expect(await second.everything()).toEqual(first);
  expect(await ana.everything()).toEqual(first);
});

it('recovers a group from its stored form, and else from its members', async () => {
  const { ana, ben, cy, device, countsOf } = await open();
  const id = await ana.group('Crew', [BEN, CY], { description: 'Nights', avatar: picture() });
  const group = { description: 'Nights', members: [ANA, BEN, CY], provisional: false, avatar: { size: 69 } };
  await ben.say(id, 'Hello');
  await empty(device(ben), 'chats');
  expect(await ben.conversation(id)).toMatchObject({ name: 'Crew', group });

  await empty(device(ben), 'contacts');
  await cy.say(id, 'Anyone?');
  expect(await ben.conversation(id)).toMatchObject({ name: 'Crew', group: { description: '', provisional: true } });
  await ben.ok('POST', `groups/${id}/request`);
  await Promise.all([ana.everything(), ana.everything()]);
  await ana.everything();
  expect(await ben.conversation(id)).toMatchObject({ name: 'Crew', group });
  expect((await countsOf(BEN))['COI/CHATS']).toBe(3);
});

it('blocks by whatever another program stored, and keeps what it wrote', async () => {
  const { ana, device, deliver, countsOf } = await open();
  const hash = createHash('sha256').update(`${DEE}.${ANA}`).digest('base64');
  await device(ana).with((account) =>
    account.append('contacts', [
      multipart(
        'mixed',
        {},
        json('contact', { is_blocked: true, com_example_colour: 'red' }),
        vcard('FN:Ben', 'BDAY:--0203', 'EMAIL;TYPE=home:alias@birch.test'),
      ),
      mail(
        { From: 'Encrypted', 'Message-ID': '<coi$2@a>', 'COI-Token': `1-t-${hash}-1-1`, 'COI-Blocked': 'yes' },
        'sealed',
      ),
    ]),
  );
  const ordinary = (from: string, fields = {}) =>
    deliver(ANA, mail({ From: from, 'Chat-Version': undefined, ...fields }, 'Hello'));
  for (const from of [BEN, 'Alias@Birch.test', DEE, CY]) await ordinary(from);
  await ordinary(CY, { References: '<x@y> <coi$1@alder.test>' });
  await ordinary(CY, { 'In-Reply-To': '<coi$1@alder.test>' });
  await device(ana).with((account) => account.send(ANA, [ANA], mail({ From: ANA, To: CY }, 'From my telephone')));
  expect(await countsOf(ANA)).toMatchObject({ BLOCKED: 3, INBOX: 2, 'COI/CHATS': 2 });
  expect(
    (await device(ana).with((account) => account.list('chats'))).map(({ flags }) => flags.includes('\\Seen')),
  ).toEqual([false, true]);

  await ana.ok('PATCH', `contacts/${BEN}`, { blocked: false, phone: '1' });
  await ordinary(BEN);
  expect(await countsOf(ANA)).toMatchObject({ BLOCKED: 3, INBOX: 3, 'COI/CONTACTS': 2 });
  const stored = (await mailsOn(device(ana), 'contacts'))[1].toString();
  expect(stored).toMatch(/EMAIL;TYPE=home:alias@birch.test\r\n[^]*BDAY:--0203\r\n/);
  expect(JSON.parse(atob(/^ew[\w+/=\r\n]+/m.exec(stored)[0]))).toEqual(
    expect.objectContaining({ com_example_colour: 'red' }),
  );
});

it('gives a file that passes an answer in pieces', async () => {
  const { ana, deliver } = await open();
  const content = Buffer.alloc(5 * 1024 * 1024, 'portico');
  await deliver(
    ANA,
    mail(
      { From: 'out@side.test', 'Content-Type': 'video/mp4', 'Content-Transfer-Encoding': 'base64' },
      content.toString('base64').replace(/.{76}/g, '$&\n'),
    ),
  );
  const [{ id }] = (await ana.conversation('out@side.test')).last.files;
  expect((await ana.call('GET', `files/${id}`)).json.detail).toBe(
    'piece must be from 0 to 1, since the file has 5242880 bytes.',
  );
  expect(Buffer.concat([await ana.file(`${id}?piece=0`), await ana.file(`${id}?piece=1`)]).equals(content)).toBe(true);
});

it("uses another server's MAILBOX-ROOT, and leaves the filing to it", async () => {
  const { ana, imapPort, device, countsOf } = await open();
  const proxy = createServer((client) => {
    const server = connect(imapPort, '127.0.0.1');
    client.on('error', () => {}).pipe(server);
    server.on('data', (data) =>
      client.write(data.toString('latin1').replace('ROOT "COI"', 'ROOT "Gespr&AOQ-che"'), 'latin1'),
    );
    server.on('error', () => {}).on('close', () => client.end());
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void proxy.close());
  await once(proxy, 'listening');
  const other = device(ana, (proxy.address() as AddressInfo).port);
  await other.say(BEN, 'Hello');
  await other.ok('PATCH', `contacts/${BEN}`, {});
  expect(await countsOf(ANA)).toMatchObject({ 'Gespräche/CHATS': 1, 'Gespräche/CONTACTS': 1, 'COI/CHATS': 0 });
});

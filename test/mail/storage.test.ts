import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import mailService from '../../functions/mail/service.ts';
import { listenForMail } from '../../server/mail/listeners.ts';
import { serve } from '../../server/serve.ts';
import { discardTask, readContents } from '../../shared/mail/contents.ts';
import { claimAddress, ownedMailTask } from '../../shared/mail/delivery/owners.ts';
import { Mailstore } from '../../shared/mail/folders/mailstore.ts';
import { take } from '../../shared/platform/store/scan.ts';
import { dueRows } from '../../shared/platform/tasks/due-rows.ts';
import { runTask } from '../../shared/platform/tasks/task.ts';
import { servicesOf } from '../support/alone.ts';
import { until } from '../support/client.ts';
import { serve as serveCommand, temporaryDirectory } from '../support/command.ts';
import { embeddedHome, removeDirectory, scratchDirectory } from '../support/embedded-home.ts';
import { twoProcesses } from './suites/delivery.ts';
import { letter, literal, Post } from './talk.ts';

const post = new Post();
let platform, data;

beforeAll(async () => {
  data = await scratchDirectory();
  const prepare = async (opened) => void (platform = opened);
  await post.attach(await serve({ data, port: 0, services: servicesOf('mail'), logLevel: 'silent', prepare }));
});
afterAll(() => post.running.close().then(() => removeDirectory(data)));

/** The same data as a process would see it that shares no memory with the hub. */
const elsewhere = (changes = {}) => ({
  ...platform,
  host: { ...platform.host, id: 'other', running: new Map() },
  ...changes,
});

/** Gives the ports of more listeners. */
async function listen(changes = {}, limits = {}) {
  const options = {
    host: '127.0.0.1',
    ports: { imapsPort: 0, docomoPort: 0, smtpPort: 0 },
    limits: { pollMs: 20, ...limits },
  };
  const listeners = await listenForMail(elsewhere(changes), mailService.mailListeners, options);
  onTestFinished(() => listeners.close());
  return listeners.ports;
}

const storeWith = (changes) => ({
  ...Object.fromEntries(
    ['get', 'getMany', 'query', 'write'].map((name) => [name, platform.store[name].bind(platform.store)]),
  ),
  ...changes,
});

async function filled(count: number) {
  const box = await post.mailbox();
  const mailstore = await Mailstore.open(platform, box.address);
  const inbox = await mailstore.folders.require('INBOX');
  await mailstore.add(
    inbox,
    Array.from({ length: count }, (_, at) => ({ bytes: Buffer.from(letter(at)) })),
  );
  return { box, mailstore, inbox };
}

twoProcesses(post, async () => (await listen()).imapsPort);

it('selects 20,000 messages, and lists and changes their flags, without reading one', async () => {
  const { box } = await filled(20_000);
  const read = new Set();
  const noting = (name, partitions) => (asked) => (
    partitions(asked).forEach(({ pk }) => read.add(pk.split('#')[0])),
    platform.store[name](asked)
  );
  const store = storeWith({
    get: noting('get', (key) => [key]),
    getMany: noting('getMany', (keys) => keys),
    query: noting('query', (query) => [query]),
  });
  const [imap, watcher] = [await post.imap(box, (await listen({ store })).imapsPort), await post.imap(box)];
  expect((await imap.ok('SELECT INBOX'))[0]).toBe('* 20000 EXISTS');
  await watcher.ok('SELECT INBOX');
  await imap.ok('STORE 2:* +FLAGS.SILENT (\\Deleted)');
  expect((await imap.ok('FETCH 1:* FAST')).at(-1)).toMatch(
    /^\* 20000 FETCH \(FLAGS \(\\Deleted \\Recent\) .* RFC822.SIZE 25\)$/,
  );
  expect(await imap.ok('EXPUNGE')).toHaveLength(19_999 + 1);
  expect(await watcher.ok('NOOP')).toEqual(Array(19_999).fill('* 2 EXPUNGE'));
  expect([read.has('mail.index'), read.has('mail.message')]).toEqual([true, false]);
});

it('keeps each process in step with a model, whatever the others do', async () => {
  const step = fc.record({
    by: fc.nat(2),
    does: fc.constantFrom('add', 'flag', 'expunge', 'move', 'look'),
    from: fc.nat(6000),
    count: fc.nat(6000),
  });
  const { box, inbox } = await filled(5000);
  const stores = [0, 1, 2].map(() => new Mailstore(elsewhere(), { address: box.address }));
  let model = Array.from({ length: 5000 }, (_, at) => ({ uid: at + 1, flags: '' }));
  let next = 5001;
  for (const [at, { by, does, from, count }] of fc.sample(step, { seed: 1, numRuns: 80 }).entries()) {
    const chosen = model.slice(from % model.length).slice(0, does === 'expunge' ? count % 200 : count);
    const [uids, isChosen] = [chosen.map(({ uid }) => uid), new Set(chosen)];
    if (does === 'flag') await stores[by].changeFlags(inbox, uids, () => `k${at}`);
    if (does === 'flag') for (const entry of chosen) entry.flags = `k${at}`;
    if (does === 'expunge') await stores[by].expunge(inbox, uids);
    if (does === 'move') await stores[by].move(inbox, uids, inbox);
    if (does === 'add') await stores[by].add(inbox, Array(count % 150).fill({ bytes: Buffer.from('x') }));
    if (does === 'expunge' || does === 'move') model = model.filter((entry) => !isChosen.has(entry));
    for (const { flags } of does === 'move' ? chosen : does === 'add' ? Array(count % 150).fill({ flags: '' }) : [])
      model.push({ uid: next++, flags });
    const text = (entries) => entries.map(({ uid, flags }) => uid + flags).join();
    expect(text((await stores[(by + at) % 3].index(inbox)).entries)).toBe(text(model));
  }
  expect((await stores[0].usage()).messages).toBe(model.length);
});

it('takes nothing that it remembers of a folder for that of another table', async () => {
  const now = vi.spyOn(Date, 'now').mockReturnValue(Date.now());
  onTestFinished(() => now.mockRestore());
  const { host } = elsewhere();
  for (const sizes of [[1], [2], [...Array(130).fill(3), 4]]) {
    const other = await embeddedHome.openPlatform();
    const mailstore = new Mailstore({ ...other.platform, host }, { address: 'a@example.org' });
    const inbox = await mailstore.folders.ensure('INBOX');
    for (const size of sizes) await mailstore.add(inbox, [{ bytes: Buffer.alloc(size) }]);
    expect((await mailstore.index(inbox)).entries.map(({ size }) => size)).toEqual(sizes);
    await other.close();
  }
});

describe('when the store fails midway', () => {
  const failingAfter = (good: number) => {
    const fault = { left: Infinity, arm: () => (fault.left = good) };
    const write = (writes) => (fault.left-- === 0 ? Promise.reject(new Error('Down.')) : platform.store.write(writes));
    return { fault, store: storeWith({ write }) };
  };

  it.each([
    ['undoes a COPY', 'imapsPort', [expect.stringMatching(/^a NO \[UNAVAILABLE\]/), '* BYE Goodbye.', 'b OK Done.'], 0],
    ["ends docomo's session, and undoes nothing", 'docomoPort', ['a NO copy failed', '* BYE .'], 10],
  ])('%s', async (_, port, lines, copies) => {
    const [{ box }, { fault, store }] = [await filled(25), failingAfter(1)];
    const imap = await post.imap(box, (await listen({ store }))[port]);
    await imap.ok('CREATE a');
    await imap.ok('SELECT INBOX');
    fault.arm();
    expect(await imap.send('a COPY 1:* a\r\nb LOGOUT\r\n').rest()).toEqual(lines);
    expect(await (await post.imap(box)).bodies('a')).toHaveLength(copies);
  });

  it('acknowledges no mail, and discards its file a day later, as it does what was expunged', async () => {
    const [{ box, mailstore, inbox }, { fault, store }] = [await filled(0), failingAfter(1)];
    const smtp = await (await new Post().attach(post.running, await listen({ store }))).smtp();
    const [before, large] = [await platform.files.list('mail/messages/'), letter(1, 'x'.repeat(40_000))];
    fault.arm();
    const replies = [];
    for (const text of [large, large, large, letter(2)])
      replies.push((await smtp.mail('', [box.address], text)).slice(0, 3));
    expect(replies).toEqual(['451', '250', '250', '250']);
    const { entries } = await mailstore.index(inbox);
    await mailstore.expunge(inbox, [1, 3]);
    expect(await platform.files.list('mail/messages/')).toHaveLength(before.length + 3);
    const tomorrow = Date.now() + 86_400_000;
    const due = await take(dueRows(platform.store, ['mail'], 'real', tomorrow));
    const clock = vi.spyOn(Date, 'now').mockReturnValue(tomorrow);
    for (const { key } of due) await runTask(platform, [discardTask(platform)], key);
    clock.mockRestore();
    expect(await platform.files.list('mail/messages/')).toHaveLength(before.length + 1);
    expect((await readContents(platform, entries)).map((bytes) => bytes?.length)).toEqual([
      undefined,
      large.length,
      undefined,
    ]);
  });
});

it('ends a session whose secret has been replaced', async () => {
  const box = await post.mailbox();
  const imap = await post.imap(box, (await listen({}, { renewalMs: 0 })).imapsPort);
  await imap.ask('a IDLE');
  await post.admin.ok('POST', `/mail/mailboxes/${box.address}/secret`, {});
  expect(await imap.rest()).toEqual(['* BYE Your login is no longer valid.']);
});

it('turns mail away while too much is on its way in, and frees the room of one that breaks off', async () => {
  const box = await post.mailbox();
  const small = await new Post().attach(post.running, await listen({}, { heldBytes: 500_000 }));
  const [imap, smtp, text] = [await small.imap(box), await small.smtp(), letter(1, 'x'.repeat(300_000))];
  expect(await imap.ask('a APPEND INBOX {300000}')).toMatch(/^\+/);
  expect(await smtp.mail('', [box.address], text)).toMatch(/^452/);
  imap.socket.destroy();
  await until(async () => (await smtp.mail('', [box.address], text)).startsWith('250'));
  for (const command of ['MAIL FROM:<>', `RCPT TO:<${box.address}>`, 'DATA']) await smtp.smtp(command);
  smtp.socket.end(text);
  await smtp.rest();
  const again = await small.imap(box);
  await until(async () => (await again.ending(`APPEND INBOX ${literal(text)}`)).startsWith('OK'));
  expect(await again.bodies()).toHaveLength(2);
});

it('leaves others room when one mailbox has taken its share of what is on its way in', async () => {
  const [greedy, other] = [await post.mailbox(), await post.mailbox()];
  const small = await new Post().attach(post.running, await listen({}, { heldBytesAHolder: 500_000 }));
  const ask = async (box) => (await small.imap(box)).ask('a APPEND INBOX {300000}');
  expect([await ask(greedy), await ask(greedy), await ask(other)]).toEqual([
    '+ Go on.',
    expect.stringMatching(/^a NO \[UNAVAILABLE\]/),
    '+ Go on.',
  ]);
});

it("reads no more of a mailbox's mail than its share, while a client is slow to take it", async () => {
  const [{ box, mailstore, inbox }, other] = [await filled(1), await filled(0)];
  await mailstore.add(inbox, [{ bytes: Buffer.alloc(30_000_000, 'x') }, { bytes: Buffer.alloc(2_000_000, 'y') }]);
  await other.mailstore.add(other.inbox, [{ bytes: Buffer.alloc(2_000_000, 'z') }]);
  const small = await new Post().attach(post.running, await listen({}, { heldBytesAHolder: 31_000_000 }));
  const [slow, waiting, brief] = [await small.imap(box), await small.imap(box), await small.imap(box)];
  for (const imap of [slow, waiting, brief]) await imap.ok('EXAMINE INBOX');
  await slow.ask('a FETCH 2 BODY[]');
  slow.socket.pause();
  const answer = waiting.ask('a FETCH 3 BODY[]');
  expect(await brief.ok('FETCH 1 BODY[]')).toHaveLength(1);
  expect(await (await small.imap(other.box)).bodies()).toHaveLength(1);
  expect(await Promise.race([answer, 'waiting'])).toBe('waiting');
  slow.socket.destroy();
  expect(await answer).toBe('* 3 FETCH (BODY[] {2000000}');
});

it("hands an owned address's mail to its profile, and to no mailbox", async () => {
  await platform.store.write([claimAddress('probe', 'Edi@example.org')]);
  expect((await post.admin.call('PUT', '/mail/mailboxes/edi@example.org', {})).status).toBe(409);
  expect(await (await post.smtp()).mail('a@away.example', ['EDI@example.org'], letter(1))).toMatch(/^250/);
  const got = [];
  const task = ownedMailTask(
    platform,
    'probe',
    async (mail, bytes) => (got.push([mail.sender, mail.recipient, `${bytes}`]), []),
  );
  const [{ key }] = await take(dueRows(platform.store, ['mail'], 'hub', Date.now()));
  await until(async () => (await runTask(platform, [task], key)).status === 'done');
  expect(got).toEqual([['a@away.example', 'EDI@example.org', letter(1)]]);
});

it('deletes a mailbox only once it is disabled and has no protected mail', async () => {
  const { box, mailstore, inbox } = await filled(2);
  const path = `/mail/mailboxes/${box.address}`;
  const erase = async () => (await post.admin.call('DELETE', path)).status;
  expect(await erase()).toBe(409);
  await post.admin.ok('PUT', path, { disabled: true });
  await mailstore.changeFlags(inbox, [2], () => 'Protected');
  expect([await erase(), (await post.admin.get(path)).usage.messages]).toEqual([409, 2]);
  await mailstore.changeFlags(inbox, [2], () => '');
  expect(await erase()).toBe(200);
  const { secret } = await post.admin.ok('PUT', path, {});
  expect([secret === box.secret, await (await post.imap({ ...box, secret })).bodies()]).toEqual([false, []]);
});

it('loses no acknowledged mail to kill -9, and gives no UID twice', async () => {
  const directory = await temporaryDirectory();
  const [acknowledged, byUid] = [[], new Map()];
  let box;
  for (let round = 0; ; round++) {
    const running = await serveCommand(directory, '--services', 'mail');
    const hub = await new Post().attach(running);
    box ??= await hub.mailbox();
    const imap = await hub.imap(box);
    const [, , validity] = await imap.ok('SELECT INBOX');
    const found = (await imap.ok('UID FETCH 1:* BODY.PEEK[]')).map((line) => [
      /UID (\d+)/.exec(line)[1],
      line.slice(line.indexOf('\r\n') + 2, -1),
    ]);
    for (const [uid, text] of [['validity', validity], ...found]) {
      expect(byUid.get(uid) ?? text).toBe(text);
      byUid.set(uid, text);
    }
    expect([...byUid.values()]).toEqual(expect.arrayContaining(acknowledged));
    if (round === 3) break;
    // With the highest UIDs gone, only the folder's own count keeps them from coming again.
    await imap.ok('STORE 1:* FLAGS.SILENT \\Deleted');
    await imap.ok('EXPUNGE');
    const goal = acknowledged.length + 20;
    await Promise.all(
      [0, 1, 2, 3].map(async (lane) => {
        const smtp = await hub.smtp();
        for (let number = 0; number < 1000; number++) {
          const text = letter(`${round}.${lane}.${number}`, 'x'.repeat(lane * 20_000));
          if (!(await smtp.mail('', [box.address], text))?.startsWith('250')) return;
          if (acknowledged.push(text) === goal) void running.stop();
        }
      }),
    );
    await running.stop();
  }
  expect(acknowledged.length).toBeGreaterThanOrEqual(60);
});

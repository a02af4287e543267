import { expect, it, onTestFinished } from 'vitest';
import { listenForLinks } from '../../server/link/listener.ts';
import { issueSecret } from '../../shared/platform/credentials.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { openLink, RECEIPT } from './client.ts';

/** A link whose frames are `<text>`. `<b:hello>` is mail for the party b. */
async function start(limits = {}) {
  const { platform, close } = await embeddedHome.openPlatform();
  const taken: string[] = [];
  const mail = { a: [], b: [] };
  const post = (party: string, text: string) => mail[party].push({ id: text, bytes: Buffer.from(`<${text}>`) });
  const link = {
    maxFrameBytes: 20,
    frameEnd: (bytes) => (bytes[0] !== 0x3c ? 'broken' : bytes.includes('>') ? bytes.indexOf('>') + 1 : 'more'),
    async take(party, frame) {
      if (String(frame) === '<fail>') throw new Error('The store is down.');
      taken.push(`${party} ${frame}`);
      const [, to = party, text = 'refused'] = /^<(\w):(.*)>$/.exec(frame) ?? [];
      post(to, text);
      return [to];
    },
    waiting: async (party, limit) => mail[party].slice(0, limit),
    acknowledge: async (party, ids) => void (mail[party] = mail[party].filter(({ id }) => !ids.includes(id))),
  };
  const services = [{ name: 'xx', link: { entry: '', access: {}, open: () => link } }];
  const listen = async () => {
    const listener = await listenForLinks({ ...platform, log: { ...platform.log, info() {}, error() {} } }, services, {
      ...{ host: '127.0.0.1', port: 0 },
      limits: { latestLookMs: 50, ...limits },
    });
    onTestFinished(() => listener.close());
    return listener;
  };
  // Hooks run last to first.
  onTestFinished(close);
  const listener = await listen();
  const secrets = {};
  const issue = async (party: string, service = 'xx') => {
    const { secret, write } = await issueSecret(platform.store, service, party);
    await platform.store.write([write]);
    return (secrets[party] = secret);
  };
  for (const party of ['a', 'b']) await issue(party);
  const logIn = async (party: string, mode = '', { port, ca } = listener) => {
    const client = await openLink(port, ca, `${secrets[party]} ${mode}`);
    expect(await client.read(4)).toBe('OK\r\n');
    return client;
  };
  const waiting = (party: string) => mail[party].map(({ id }) => id);
  return { ...listener, listen, secrets, issue, logIn, taken, post, waiting };
}

it('takes frames however the stream is cut, and passes over line ends between them', async () => {
  const hub = await start();
  const b = await hub.logIn('b');
  const a = await openLink(hub.port, hub.ca);
  for (const octet of `${hub.secrets.a}\n<b:one><b:two>\r\n<b:three>`) {
    a.send(octet);
    await new Promise(setImmediate);
  }
  expect(await b.read(17)).toBe('<one><two><three>');
  expect(hub.taken).toEqual(['a <b:one>', 'a <b:two>', 'a <b:three>']);
  await expect.poll(() => hub.waiting('b')).toEqual([]);
});

it('gives a receipt for each frame, also to a client that has finished sending, and none for one cut short', async () => {
  const hub = await start();
  const a = await hub.logIn('a', 'receipts');
  a.socket.end('<b:one><b:two><b:thr');
  expect(await a.rest()).toBe(RECEIPT + RECEIPT);
  expect(hub.waiting('b')).toEqual(['one', 'two']);
});

it('keeps each frame in the mailbox until its receipt, and sends the rest again on the next connection', async () => {
  const hub = await start();
  for (const text of ['1', '2', '3']) hub.post('b', text);
  const first = await hub.logIn('b', 'receipts');
  expect(await first.read(9)).toBe('<1><2><3>');
  first.socket.end(RECEIPT);
  await first.rest();
  const second = await hub.logIn('b', 'receipts');
  expect(await second.read(6)).toBe('<2><3>');
  expect(hub.waiting('b')).toEqual(['2', '3']);
  second.send(RECEIPT + RECEIPT);
  await expect.poll(() => hub.waiting('b')).toEqual([]);
});

it('drops a client whose receipts do not come, and keeps its mail', async () => {
  const hub = await start({ receiptMs: 100 });
  hub.post('b', 'one');
  expect(await (await hub.logIn('b', 'receipts')).rest()).toBe('<one>');
  expect(hub.waiting('b')).toEqual(['one']);
});

it("gives a party's mail to one of its connections at a time, across listeners", async () => {
  const hub = await start({ window: 2 });
  const first = await hub.logIn('b');
  hub.post('b', '0');
  expect(await first.read(3)).toBe('<0>');
  const second = await hub.logIn('b', '', await hub.listen());
  second.send('<b:1><b:2><b:3>');
  expect(await first.read(9)).toBe('<1><2><3>');
  first.socket.end();
  await first.rest();
  second.send('<b:4>');
  expect(await second.read(3)).toBe('<4>');
});

it.each([
  ['does not begin as one', 'junk<b:never>', 'junk<b:never>'],
  ['is too long', `<${'x'.repeat(30)}`, `<${'x'.repeat(19)}`],
])('sends the refusal of a frame that %s, and then closes', async (_, sent, taken) => {
  const hub = await start();
  const a = await hub.logIn('a');
  a.send(sent);
  expect(await a.rest()).toBe('<refused>');
  expect(hub.taken).toEqual([`a ${taken}`]);
});

it('sends no frame twice on a stream that breaks while its receipt is owed', async () => {
  const hub = await start();
  hub.post('a', 'one');
  const a = await hub.logIn('a', 'receipts');
  expect(await a.read(5)).toBe('<one>');
  a.send('?');
  expect(await a.rest()).toBe('<refused>');
  expect(hub.waiting('a')).toEqual(['one', 'refused']);
});

it('closes with no receipt when a frame cannot be stored', async () => {
  const hub = await start();
  const a = await hub.logIn('a', 'receipts');
  a.send('<fail><b:after>');
  expect(await a.rest()).toBe('');
  expect(hub.taken).toEqual([]);
});

it("refuses a wrong secret, another service's, and a first line that is none, before any frame", async () => {
  const hub = await start();
  const answerTo = async (text: string) => {
    const client = await openLink(hub.port, hub.ca);
    client.send(text);
    return client.rest();
  };
  expect(await answerTo(`${hub.secrets.a.slice(0, -4)}AAAA\n<b:one>`)).toBe('ERROR The secret is not valid.\r\n');
  expect(await answerTo(`${await hub.issue('c', 'yy')}\n<b:one>`)).toBe('ERROR The secret is not valid.\r\n');
  for (const text of [`${hub.secrets.a} please\n`, 'x'.repeat(600), '\n'])
    expect(await answerTo(text)).toMatch(/^ERROR The first line must be your secret/);
  expect(hub.taken).toEqual([]);
});

it('ends a connection whose secret is replaced, one that never logs in, and one too many', async () => {
  const hub = await start({ renewalMs: 50, loginMs: 2000, connectionsAParty: 1 });
  const [a, silent] = [await hub.logIn('a'), await openLink(hub.port, hub.ca)];
  expect(await (await openLink(hub.port, hub.ca, hub.secrets.a)).rest()).toMatch(/^ERROR You have 1 connections/);
  await hub.issue('a');
  expect([await a.rest(), await silent.rest()]).toEqual(['', '']);
});

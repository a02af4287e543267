import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { connect as connectTcp } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import ssh2 from 'ssh2';
import { describe, expect, it, onTestFinished } from 'vitest';
import type { Limits } from '../../server/sftp/limits.ts';
import { listenForSftp } from '../../server/sftp/listener.ts';
import { issueSecret } from '../../shared/platform/credentials.ts';
import { Problem } from '../../shared/platform/http/problem.ts';
import { readKeys } from '../../shared/platform/ssh/read-keys.ts';
import { registeredKeysKey } from '../../shared/platform/ssh/registered-keys.ts';
import { put } from '../../shared/platform/store/store.ts';
import type { Tree } from '../../shared/platform/tree.ts';
import { until } from '../support/client.ts';
import { temporaryDirectory } from '../support/command.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { connect, FAILURE, keyPair, logIn, NO_SUCH_FILE, OP_UNSUPPORTED, REFUSED } from '../support/sftp.ts';

const KB = 1024;
const MB = 1024 * KB;
const ROOM = 2 * MB;

/** A listener over a tree of one directory, the folder `box/`. */
async function start({ limits = {} as Partial<Limits>, tree = {} as Partial<Tree>, open = undefined } = {}) {
  const opened = await embeddedHome.openPlatform();
  const lines: string[] = [];
  const write = (message, facts) => void lines.push(`${message} ${JSON.stringify(facts)}`);
  const platform = { ...opened.platform, log: { debug: write, info: write, warn: write, error: write } };
  const { store, files } = platform;
  if (open) files.open = open;
  const treeOf = async ({ files }): Promise<Tree> => ({
    list: async (place) =>
      place.length > 0 ? undefined : (await files.describe('box/')).map((file) => ({ name: file.path.slice(4), file })),
    find: async (place) => (await files.describe('box/')).find(({ path }) => path === `box/${place.join('/')}`),
    roomAt: async () => ROOM,
    put: ([name], content) => files.write(`box/${name}`, content),
    remove: ([name]) => files.delete(`box/${name}`),
    ...tree,
  });
  const sftp = { entry: '', access: { writesFiles: ['box/'] }, users: /^[a-z]+$/, treeOf };
  const listener = await listenForSftp(platform, [{ name: 'box', sftp }], { host: '127.0.0.1', port: 0, limits });
  onTestFinished(() => listener.close().then(opened.close));
  async function enrol(username: string) {
    const { secret, write } = await issueSecret(store, 'box', username);
    await store.write([write]);
    return { username, password: secret };
  }
  const ana = await enrol('ana');
  return { ...listener, store, files, lines, enrol, ana, client: () => logIn(listener.port, ana) };
}

/** Stands in for a file of any size. Each byte tells which kilobyte it is in. */
function endless(size: number) {
  const served = { bytes: 0, closed: false };
  const read = async (start: number, length: number) => {
    served.bytes += length;
    const bytes = Buffer.alloc(length);
    for (let at = 0; at < length; at += KB) bytes.fill(((start + at) / KB) % 251, at, at + KB);
    return bytes;
  };
  const close = async () => void (served.closed = true);
  const find = async () => ({ path: 'box/endless', size, modifiedAt: 0 });
  return { served, tree: { find }, open: async () => ({ size, read, close }) };
}

const closing = (emitter) => new Promise((resolve) => emitter.on('error', () => {}).once('close', resolve));

describe('a login', () => {
  it('needs a signature by the registered key, and not just its public half', async () => {
    const { port, store } = await start();
    const [own, other] = [keyPair(), keyPair()];
    await store.write([put(registeredKeysKey('box', 'ana'), readKeys(own.public, 'keys'))]);
    const signedBy = (signer) => {
      const agent = Object.assign(Object.create(ssh2.BaseAgent.prototype), {
        getIdentities: (done) => done(null, [ssh2.utils.parseKey(own.public)]),
        sign: (_key, data, _options, done) =>
          done(null, (ssh2.utils.parseKey(signer.private) as ssh2.ParsedKey).sign(data)),
      });
      return connect(port, { username: 'ana', agent });
    };

    await signedBy(own);
    await expect(signedBy(other)).rejects.toThrow(REFUSED);
  });

  it('gets only so many guesses, and none of them is logged', async () => {
    const { port, ana, lines } = await start({ limits: { guesses: 3 } });
    const trying = (...passwords: string[]) =>
      connect(port, {
        username: 'ana',
        authHandler: passwords.map((password) => ({ type: 'password' as const, username: 'ana', password })),
      });

    await trying('guess-1', 'guess-2', ana.password);
    await expect(trying('guess-1', 'guess-2', 'guess-3', ana.password)).rejects.toThrow('hung up');
    await expect(connect(port, { username: ana.password, password: 'ana' })).rejects.toThrow(REFUSED);

    expect(lines.filter((line) => line.startsWith('Refused'))).toHaveLength(6);
    expect(lines.filter((line) => line.includes('guess-') || line.includes(ana.password))).toEqual([]);
  });

  it('gives no shell, command, forwarding or links', async () => {
    const { port, client } = await start();
    const { ssh, symlink } = await client();
    const asking = (name, ...args) => promisify(ssh[name]).call(ssh, ...args);

    await expect(asking('shell', false)).rejects.toThrow('Unable to open shell');
    await expect(asking('exec', 'true')).rejects.toThrow('Unable to exec');
    await expect(asking('forwardOut', '127.0.0.1', 0, '127.0.0.1', port)).rejects.toThrow('open failure');
    await expect(asking('forwardIn', '127.0.0.1', 0)).rejects.toThrow('Unable to bind');
    await expect(symlink('a', 'b')).rejects.toMatchObject({ code: OP_UNSUPPORTED });
  });
});

describe('the limits', () => {
  it('drop a client that does not log in, and one that only sends keep-alives', async () => {
    const { port, ana, lines } = await start({ limits: { loginMs: 1500, idleMs: 200 } });
    const silent = closing(connectTcp(port, '127.0.0.1').resume());
    await closing(await connect(port, { ...ana, keepaliveInterval: 50, keepaliveCountMax: 100 }));
    await silent;
    expect(lines.join()).toMatch(/It was idle/);
    expect(lines.join()).toMatch(/did not log in in time/);
  });

  it('keep one party from taking every connection, and free a place when it leaves', async () => {
    const { port, ana, enrol } = await start({ limits: { connectionsAParty: 1, connections: 3 } });
    const first = await connect(port, ana);
    await expect(connect(port, ana)).rejects.toThrow();
    await connect(port, await enrol('bea'));
    first.end();
    await until(() => connect(port, ana).catch(() => false));
    await connect(port, await enrol('cai'));
    await expect(connect(port, await enrol('dan'))).rejects.toThrow();
  });

  it('count the connections of an address only until they log in', async () => {
    const { port, ana } = await start({ limits: { strangersAnAddress: 1 } });
    await connect(port, ana);
    const waiting = connectTcp(port, '127.0.0.1').on('error', () => {});
    await once(waiting, 'data');
    await expect(connect(port, ana)).rejects.toThrow();
    waiting.destroy();
  });

  it('close a channel whose packets could carry nothing, and go on serving', async () => {
    const { port, ana, client } = await start();
    const ssh = await connect(port, ana);
    const protocol = ssh['_protocol'];
    const open = protocol.session.bind(protocol);
    protocol.session = (channel, window) => open(channel, window, 0);
    await expect(promisify(ssh.sftp).call(ssh)).rejects.toThrow();
    expect(await (await client()).names('/')).toEqual([]);
  });

  it('cap channels and open handles', async () => {
    const { client } = await start({ limits: { handlesAChannel: 2, channelsAConnection: 1 } });
    const sftp = await client();
    const [first] = [await sftp.open('a', 'w'), await sftp.open('b', 'w')];
    await expect(sftp.open('c', 'w')).rejects.toThrow('At most 2 files may be open');
    await sftp.close(first);
    await sftp.open('c', 'w');
    await expect(sftp.close(first)).rejects.toThrow('not open');
    await expect(promisify(sftp.ssh.sftp).call(sftp.ssh)).rejects.toThrow('open failure');
  });

  it('share out memory by party, and get it back from a connection that drops', async () => {
    const { port, client, enrol, files } = await start({ limits: { bufferedBytesAParty: MB + 100 * KB } });
    const [hoarder, second] = [await client(), await client()];
    await hoarder.writeAt(await hoarder.open('held', 'w'), 0, Buffer.alloc(MB));
    await second.open('spare', 'w');
    await (await logIn(port, await enrol('bea'))).writeFile('of-bea', Buffer.alloc(MB));
    await files.write('box/large', Buffer.alloc(MB));
    await expect(second.open('large', 'r')).rejects.toThrow('Too many transfers');

    hoarder.ssh.destroy();

    await until(() => second.open('large', 'r').catch(() => false));
    expect(await second.names('/')).toEqual(['large', 'of-bea']);
  });
});

describe('a download', () => {
  it('comes whole to a client that keeps many requests of an odd size under way', async () => {
    const { files, client } = await start();
    const [content, copy] = [randomBytes(7 * MB + 17), join(await temporaryDirectory(), 'copy')];
    await files.write('box/file', content);
    await (await client()).fastGet('file', copy, { concurrency: 100, chunkSize: 30_001 });
    expect(content.equals(await readFile(copy))).toBe(true);
  });

  it('resumes or jumps anywhere in 50 GB, and reads only near there', async () => {
    const size = 50 * 1024 * MB;
    const { served, ...file } = endless(size);
    const sftp = await (await start(file)).client();
    const handle = await sftp.open('endless', 'r');
    expect((await sftp.fstat(handle)).size).toBe(size);

    const offsets = [size - KB, 5000 * MB, 3 * KB, 5000 * MB - KB];
    const pieces = await Promise.all(offsets.map((offset) => sftp.readAt(handle, offset, KB)));

    expect(pieces).toEqual(offsets.map((offset) => Buffer.alloc(KB, (offset / KB) % 251)));
    expect(await sftp.readAt(handle, size, KB)).toHaveLength(0);
    expect(served.bytes).toBeLessThan(8 * MB);
  });

  it('waits for a client that asks for much and reads nothing, and ends when it goes', async () => {
    const { served, ...file } = endless(1024 * MB);
    const sftp = await (await start(file)).client();
    const handle = await sftp.open('endless', 'r');
    const socket = sftp.ssh['_sock'].pause();
    const scratch = Buffer.alloc(30 * KB);
    for (let at = 0; at < 300 * MB; at += 30 * KB) sftp.channel.read(handle, scratch, 0, 30 * KB, at, () => {});
    await until(() => served.bytes > MB);
    await sleep(300);
    expect(served.bytes).toBeLessThan(10 * MB);

    socket.resume();
    await until(() => served.bytes > 20 * MB);
    sftp.ssh.destroy();
    await until(() => served.closed);
  });

  it('goes on with the version that it opened', async () => {
    const { files, client } = await start();
    await files.write('box/file', Buffer.alloc(6 * MB, 'a'));
    const sftp = await client();
    const handle = await sftp.open('file', 'r');
    await sftp.readAt(handle, 0, 3);
    await files.write('box/file', Buffer.alloc(6 * MB, 'b'));
    expect(String(await sftp.readAt(handle, 5 * MB, 3))).toBe('aaa');
  });

  it('fails if the store has lost that version', async () => {
    const { tree, open } = endless(MB);
    const sftp = await (
      await start({ tree, open: async () => ({ ...(await open()), read: async () => {} }) })
    ).client();
    await expect(sftp.readFile('endless')).rejects.toThrow('was replaced or removed');
  });
});

describe('an upload', () => {
  it('may come in any order, and is stored only when it is closed', async () => {
    const { files, client } = await start();
    const [sftp, content] = [await client(), randomBytes(200_000)];
    const handle = await sftp.open('file', 'w');
    for (const at of [150_000, 0, 100_000, 40_000, 50_000])
      await sftp.writeAt(handle, at, content.subarray(at, at + 50_000));
    await sftp.fsetstat(handle, { mode: 0o600 });
    expect(await files.list('box/')).toEqual([]);
    await sftp.close(handle);
    expect(content.equals(await files.read('box/file'))).toBe(true);
  });

  it.each([
    ['goes past its room', ROOM, `at most ${ROOM} bytes`],
    ['leaves a gap', 10, 'never sent'],
  ])('stores nothing if it %s', async (_, offset, refusal) => {
    const { files, client } = await start();
    const sftp = await client();
    const handle = await sftp.open('file', 'w');
    await sftp.writeAt(handle, 0, Buffer.from('start'));
    const written = await sftp.writeAt(handle, offset, Buffer.from('x')).then(
      () => true,
      () => false,
    );
    expect(written).toBe(offset < ROOM);
    await expect(sftp.close(handle)).rejects.toThrow(refusal);
    expect(await files.list('box/')).toEqual([]);
  });

  it.each(['a', 'r+', 'wx'])('in mode %s leaves a file that exists as it is', async (mode) => {
    const { files, client } = await start();
    await files.write('box/file', Buffer.from('old'));
    await expect((await client()).open('file', mode)).rejects.toThrow(/cannot be changed|exists/);
  });

  it("is answered only once it is stored, which the listener's own end waits for", async () => {
    let store: () => void;
    const { client, close } = await start({ tree: { put: () => new Promise((resolve) => (store = resolve)) } });
    const events: string[] = [];
    const writing = (await client()).writeFile('file', 'text').catch(() => events.push('cut off'));
    await until(() => store);
    const closed = close().then(() => events.push('closed'));
    await writing;
    expect(events).toEqual(['cut off']);
    store();
    await closed;
  });

  it.each([
    [new Problem(409, 'The tray is full.'), 'The tray is full.'],
    [new Error('The disk at /srv is full.'), 'The hub failed. It is safe to try again.'],
  ])('that meets %s tells the client: %s', async (error, message) => {
    const sftp = await (await start({ tree: { put: () => Promise.reject(error) } })).client();
    await expect(sftp.writeFile('file', 'text')).rejects.toMatchObject({ code: FAILURE, message });
  });

  it('that is taken away at once answers one stat, and no more', async () => {
    const sftp = await (await start({ tree: { put: async () => {} } })).client();
    await sftp.writeFile('file', 'text');
    await sftp.setstat('file', { mode: 0o600 });
    expect((await sftp.stat('/./file')).size).toBe(4);
    await expect(sftp.stat('file')).rejects.toMatchObject({ code: NO_SUCH_FILE });
  });
});

it('a tree is held to its own access', async () => {
  const { files, client, lines } = await start({
    tree: { find: async () => ({ path: 'other/file', size: 1, modifiedAt: 0 }) },
  });
  await files.write('other/file', Buffer.from('x'));
  await expect((await client()).readFile('file')).rejects.toThrow('The hub failed');
  expect(lines.join()).toContain('AccessError');
});

it('a long directory is listed whole, and a path leads nowhere above the top', async () => {
  const names = Array.from({ length: 1000 }, (_, index) => `file-${index}`);
  const sftp = await (await start({ tree: { list: async () => names.map((name) => ({ name })) } })).client();
  expect(await sftp.names('.')).toEqual(names);
  for (const path of ['', '.', '..', '/../..', 'a/../../']) expect(await sftp.realpath(path)).toBe('/');
  expect(await sftp.realpath('../../a//b/./')).toBe('/a/b');
  await expect(sftp.stat('a'.repeat(2000))).rejects.toThrow('at most 1024 characters');
});

import { createServer } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { overSftp } from '../../shared/porting/de/exchange/remote-home.ts';
import { Client } from '../support/client.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { logIn, REFUSED } from '../support/sftp.ts';
import { Node } from './support.ts';

async function start() {
  const node = await Node.start(embeddedHome, ['D001', 'D002']);
  for (const [operator, peer] of [
    ['D001', 'D003'],
    ['D002', 'D003'],
    ['D001', 'D004'],
  ])
    await node.addPeer(operator, peer);
  return node;
}

it('passes the access trial of section 5.2.2.1, in a home that no other login sees', async () => {
  const node = await start();
  const [own, sibling, stranger] = await Promise.all([
    node.visit('D001', 'D003'),
    node.visit('D002', 'D003'),
    node.visit('D001', 'D004'),
  ]);
  await own.writeFile('test.txt', 'Probe');
  expect(String(await own.readFile('/test.txt'))).toBe('Probe');
  expect(await Promise.all([own, sibling, stranger].map((sftp) => sftp.names('/..')))).toEqual([
    ['test.txt', 'itex'],
    ['itex'],
    ['itex'],
  ]);
  await own.unlink('test.txt');
  expect(await own.names('/')).toEqual(['itex']);
});

it("takes none of the publisher's kinds of file from a peer, and only so many others", async () => {
  const sftp = await (await start()).visit('D001', 'D003');
  await expect(sftp.writeFile('1D260302.txt', 'x')).rejects.toThrow('Put yours on your own server');
  await expect(sftp.writeFile('itex/fetch/a', 'x')).rejects.toThrow('ITEX files in /itex/drop/');
  await expect(sftp.writeFile('large.txt', Buffer.alloc(65 * 1024))).rejects.toThrow('at most 65536 bytes');
  for (let count = 0; count < 20; count++) await sftp.writeFile(`${count}.txt`, 'x');
  await sftp.open('more.txt', 'w').then(async (handle) => expect(sftp.close(handle)).rejects.toThrow('Delete some'));
});

it("opens no route with a peer's secret, no home with an operator's, and nothing once the peer is removed", async () => {
  const node = await start();
  const [{ sftpPort }, login] = [await node.hub.listeners(), node.logins['D003-at-D001']];
  expect((await new Client(node.hub.url, login.password).call('GET', '/de/alarms')).status).toBe(403);
  await expect(logIn(sftpPort, { ...login, password: node.as.D001.secret })).rejects.toThrow(REFUSED);
  await node.admin.ok('DELETE', '/de/participants/D001/peers/D003');
  await expect(logIn(sftpPort, login)).rejects.toThrow(REFUSED);
});

it("lists, reads, replaces and deletes on a peer's server", async () => {
  const { password, ...server } = await (await start()).serverFor('D001', 'D003');
  const content = Buffer.from(Array.from({ length: 3 * 2 ** 20 + 5 }, (_, at) => at % 251));
  await overSftp({ ...server, directory: '.' }, { password }, async (home) => {
    for (const bytes of [Buffer.from('first'), content]) await home.put('itex/drop', 'a.DAT', bytes);
    expect(await home.list('itex/drop')).toEqual([{ name: 'a.DAT', size: content.length }]);
    expect((await buffer(await home.read('itex/drop', 'a.DAT'))).equals(content)).toBe(true);
    for (let times = 0; times < 2; times++) await home.remove('itex/drop', 'a.DAT');
    expect([await home.read('itex/drop', 'a.DAT'), await home.list('')]).toEqual([undefined, []]);
  });
});

it('says why a server cannot be used', async () => {
  const { password, ...server } = await (await start()).serverFor('D001', 'D003');
  const mute = createServer((socket) => socket.on('error', () => {}).resume()).listen(0, '127.0.0.1');
  onTestFinished(() => void mute.close());
  const visit = (changes: object, login = { password }, mostMs = 60_000) =>
    overSftp({ ...server, directory: '.', ...changes }, login, (home) => home.list(''), mostMs);
  await expect(visit({ hostKey: `SHA256:${'A'.repeat(43)}` })).rejects.toThrow(`its host key is ${server.hostKey}`);
  await expect(visit({}, { password: 'wrong' })).rejects.toThrow(/^Logging in at 127.0.0.1:\d+ failed: All configured/);
  await expect(visit({ directory: 'elsewhere' })).rejects.toThrow(/^Listing elsewhere at .* No such file/);
  await expect(visit({ port: mute.address().port }, { password }, 200)).rejects.toThrow('has taken 0.2 seconds');
});

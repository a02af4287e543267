import { once } from 'node:events';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join } from 'node:path';
import * as openpgp from 'openpgp';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Client, until } from '../../support/client.ts';
import { portico, serve, temporaryDirectory } from '../../support/command.ts';
import { embeddedHome } from '../../support/embedded-home.ts';
import { START } from '../support.ts';
import { contactOf, gefs, IDS, nameOf, port, portRecord, preselection, wrapped } from './samples.ts';
import { enrol, introduce, newKey, oneNode, Operator, twoNodes, withStranger } from './support.ts';

it("shows one hosted operator nothing of another's, and refuses bad requests by their field", async () => {
  const { losing, gaining } = await oneNode(embeddedHome);
  const { node } = losing;
  const id = await gaining.place('D001', { ...port(), number: '2' });
  await gaining.sendTo(losing);
  const third = new Operator(node, 'D003');
  expect([await third.work(), await third.files('in')]).toEqual([[], []]);
  const statusOf = async (method: string, path: string, body?: object) =>
    (await third.client.call(method, `/de/itex/${path}`, body)).status;
  expect([
    await statusOf('GET', `orders/${id}`),
    await statusOf('POST', `orders/${id}/reply`, { reply: { reason: 'AEA' } }),
    await statusOf('GET', 'files/1/content'),
    await statusOf('GET', `orders/${id}?participant=D001`),
    await statusOf('GET', 'files?participant=D001'),
  ]).toEqual([404, 404, 404, 403, 403]);

  const [address] = port().addresses;
  for (const [more, field, status = 400] of [
    [{ to: 'D002' }, 'to'],
    [{ number: '0000000002' }, 'number', 409],
    [{ addresses: [{ ...address, name: 'Dvořák' }] }, 'addresses[0].name'],
    [{ addresses: [{ ...address, city: 'a;b' }] }, 'addresses[0].city'],
    [{ addresses: [{ ...address, street: ' ' }] }, 'addresses[0].street'],
    [{ numbers: [{ areaCode: '03923', number: '123456789' }] }, 'numbers[0].number'],
    [{ socket: { location: 'Keller' } }, 'socket'],
    [{ termination: undefined }, 'termination'],
    [{ to: 'D003' }, 'contact.customerNumber'],
    [{ parameters: Array(40).fill({ name: 'n', value: 'v'.repeat(255) }) }, 'The record'],
  ])
    expect(
      (await gaining.client.call('POST', '/de/itex/orders', { to: 'D001', ...port(), ...more })).json,
    ).toMatchObject({ field, status });
  expect((await gaining.refused(id, 'reply', { reply: { reason: 'AEA' } })).detail).toMatch(/contractor's to send/);
  expect((await losing.refused(id, 'reply', { reply: { reason: 'toString' } })).field).toBe('reply.reason');
  await losing.move(id, 'reply', { reply: { reason: 'AEA', date: '' } });
  expect((await losing.refused(id, 'execution')).detail).toMatch(/2026-03-12, which is yet to come/);
  await losing.sendTo(gaining);
  expect((await gaining.refused(id, 'answer', { answer: { class: 'C1' } })).detail).toMatch(
    /no answer for the kind RNRM/,
  );

  // Numbers that were chosen are skipped, and a long list comes in pages both ways.
  for (let count = 0; count < 51; count++) await gaining.place('D001', preselection());
  const numbersIn = async (query: string) => {
    const { work, next } = await gaining.client.get(`/de/itex/orders?${query}`);
    const more = next ? await gaining.work(`?${query}&after=${next}`) : [];
    return [work, more].map((page) => page.map(({ orders: [one] }) => Number(one.id.slice(9))));
  };
  const rising = [2, 1, ...Array.from({ length: 50 }, (_, at) => at + 3)];
  expect(await numbersIn('since=0')).toEqual([rising.slice(0, 50), [51, 52]]);
  expect(await numbersIn('')).toEqual([rising.slice(2).reverse(), [1, 2]]);
});

it("takes a provider's id and a key with a passphrase, and refuses keys that it cannot use", async () => {
  const { losing, gaining } = await oneNode(embeddedHome);
  const { node } = losing;
  await node.addPeer('D001', 'D004');
  const [key, old] = [
    await newKey(),
    { userIDs: { name: 'old' }, date: new Date('2020-01-01'), keyExpirationTime: 60 },
  ];
  const privateKey = (await openpgp.encryptKey({ privateKey: key, passphrase: 'made-up' })).armor();
  const hosted = { id: 'P102-018', contact: contactOf('D002') };
  for (const [code, body, detail] of [
    ['D004', { id: 'XXXX-031' }, /^publicKey is required/],
    ['D004', { id: 'XXXX-031', publicKey: 'nonsense' }, /^publicKey cannot be used/],
    ['D004', { id: 'XXXX-031', publicKey: privateKey }, /^publicKey is a private key/],
    ['D004', { id: 'XXXX-031', publicKey: (await openpgp.generateKey(old)).publicKey }, /expired/],
    ['D004', { id: 'D001-034' }, /^id must begin with D004/],
    ['D002', { ...hosted, privateKey }, /needs its passphrase/],
    ['D002', { ...hosted, privateKey, passphrase: 'wrong' }, /^privateKey cannot be used/],
  ])
    expect((await node.admin.call('PUT', `/de/itex/operators/${code}`, body)).json.detail).toMatch(detail);
  const { fingerprint } = await enrol(node, 'D002', { ...hosted, privateKey, passphrase: 'made-up' });
  expect(fingerprint).toBe(key.getFingerprint().toUpperCase());
  expect((await node.admin.call('PUT', '/de/itex/operators/D003', hosted)).status).toBe(409);

  // The provider orders for a third network, which is the one that gains.
  const order = port('2026-03-02');
  const id = await gaining.place('D001', { ...order, request: { ...order.request, operator: IDS.D003 } });
  expect(id).toBe('P102-018.0000000001');
  await gaining.sendTo(losing);
  await losing.move(id, 'reply', { reply: { reason: 'AEA' } });
  await losing.sendTo(gaining);
  expect((await losing.move(id, 'execution')).portingRecords).toEqual(['3023125001,,02032026,D003,D001,L']);
  expect((await gaining.move(id, 'execution')).portingRecords).toEqual([]);
});

it("keeps files while a peer's key has expired, and sends them once it has another", async () => {
  const { losing, gaining, moveTo } = await twoNodes(embeddedHome);
  const { publicKey } = await openpgp.generateKey({ userIDs: { name: 'brief' }, keyExpirationTime: 3600 });
  await introduce(gaining.node, { code: 'D001', id: IDS.D001, publicKey });
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 7_200_000, shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
  await gaining.place('D001', port());
  await gaining.sendTo(losing);
  expect(await gaining.alarms()).toMatchObject([{ kind: 'itex-keys', text: expect.stringMatching(/expired/) }]);
  await introduce(gaining.node, await enrol(losing.node, 'D001'));
  await moveTo('2026-03-02T10:00:00+01:00');
  await gaining.sendTo(losing);
  expect([(await losing.work()).length, await gaining.alarms()]).toEqual([1, []]);
});

it('takes a bracket of 998 orders as one piece of work, and refuses a file past 12 MB', async () => {
  const { operator, stranger } = await withStranger(embeddedHome);
  expect(
    await stranger.send(Array.from({ length: 998 }, (_, at) => portRecord(at, { bracket: 'B016;5;998;' }))),
  ).toEqual([]);
  expect((await operator.work('?waiting=true')).map(({ orders }) => orders.length)).toEqual([998]);
  expect(await stranger.drop('large', 'x'.repeat(12 * 2 ** 20 + 1))).toEqual([]);
  expect((await operator.files('in'))[1].refusals).toEqual([{ code: 102, cause: 'The file must have at most 12 MB.' }]);
});

it('fetches from one peer while another hangs, and raises an alarm when that hangs up', async () => {
  const { losing, gaining } = await twoNodes(embeddedHome);
  const sockets = [];
  const silent = createServer((socket) => sockets.push(socket.on('error', () => {}))).listen(0, '127.0.0.1');
  onTestFinished(() => void silent.close());
  await once(silent, 'listening');
  const server = { ...(await gaining.node.serverFor('D002', 'D001')), port: silent.address().port };
  await losing.node.addPeer('D001', 'D003', server);
  await introduce(losing.node, { code: 'D003', id: IDS.D003, publicKey: (await newKey()).toPublic().armor() });
  await gaining.place('D001', port());
  await gaining.node.moveTo();
  await losing.node.moveTo('2026-03-02T10:00:00+01:00');
  await until(async () => sockets.length > 0 && (await losing.work()).length > 0);
  expect(await losing.alarms()).toEqual([]);
  for (const socket of sockets) socket.destroy();
  await losing.settle();
  expect(await losing.alarms()).toMatchObject([{ kind: 'itex-mailbox', peer: 'D003' }]);
});

it("keeps subscribers' data and private keys out of the mailbox, the data directory and the logs", async () => {
  const data = await temporaryDirectory();
  const hub = await serve(data, '--services', 'de', '--clock', START, '--log-level', 'debug');
  const admin = new Client(hub.url, hub.adminToken);
  const privateKey = (await newKey()).armor();
  for (const code of ['D001', 'D002']) {
    await admin.ok('PUT', `/de/participants/${code}`, { name: code, kind: 'hosted' });
    await enrol({ admin }, code, code === 'D002' ? { privateKey } : {});
  }
  const order = { to: 'D001', ...preselection(), addresses: [{ ...port().addresses[0], name: 'Zaunkoenig' }] };
  const { id } = await admin.ok('POST', '/de/itex/orders?participant=D002', order);
  await admin.ok('POST', '/sandbox/clock', { to: '2026-03-02T10:00:00+01:00' });
  const replied = await admin.ok('POST', `/de/itex/orders/${id}/reply?participant=D001`, { reply: { reason: 'AIF' } });
  expect(replied.dialogue[1].content.addresses[0].name).toBe('Zaunkoenig');
  await admin.ok('POST', '/sandbox/clock', {});
  await hub.stop('SIGTERM');

  const files = (await readdir(data, { recursive: true, withFileTypes: true })).filter((entry) => entry.isFile());
  const texts = await Promise.all(files.map(({ parentPath, name }) => readFile(join(parentPath, name), 'latin1')));
  const all = [...texts, hub.output()].join();
  for (const shown of ['BEGIN PGP MESSAGE', 'BEGIN PGP PUBLIC KEY', '/de/itex/orders'])
    expect(all.includes(shown), shown).toBe(true);
  for (const secret of ['Zaunkoenig', '23125001', 'PRIVATE KEY BLOCK', privateKey.split('\n')[3]])
    expect(all.includes(secret), secret).toBe(false);
});

it('checks and shows a file with portico itex', async () => {
  const [folder, key] = [await temporaryDirectory(), await newKey()];
  const text = gefs(1, [portRecord(1), portRecord('')]);
  const message = await openpgp.createMessage({ binary: Buffer.from(text, 'latin1') });
  const sealed = wrapped(nameOf(1), await openpgp.encrypt({ message, encryptionKeys: key, signingKeys: key }));
  const contents = { clear: text, cut: text.slice(0, 300), sealed, key: key.armor(), from: key.toPublic().armor() };
  for (const [name, content] of Object.entries(contents)) await writeFile(join(folder, name), content, 'latin1');
  const run = (...words: string[]) =>
    portico(['itex', ...words.map((word) => (word in contents ? join(folder, word) : word))]);

  expect(await run('check', 'clear')).toMatchObject({
    code: 1,
    stdout: `${folder}/clear:3: 250 (A mandatory field is empty): order.number is required.\n`,
  });
  expect((await run('check', 'cut')).stderr).toMatch(/refused with 105 .* cut short/);
  const { records } = JSON.parse((await run('show', 'sealed', '--key', 'key', '--from', 'from')).stdout);
  expect(records).toMatchObject([
    { type: 'D07', content: { addresses: [{ name: 'Müller-Weiß' }] } },
    { fault: { code: 250 } },
  ]);
});

it('tells its story with portico demo itex', async () => {
  const { code, stdout } = await portico(['demo', 'itex', '--exit']);
  expect(code).toBe(0);
  expect(stdout).toMatch(
    /B004;Müller[^]*B005;B2;NAT;20260304[^]*B005;B3;ABA[^]*D902,D901,P[^]*D902,D901,L[^]*is executed/,
  );
});

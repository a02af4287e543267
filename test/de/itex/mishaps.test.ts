import * as openpgp from 'openpgp';
import { expect, it, onTestFinished, vi } from 'vitest';
import { embeddedHome } from '../../support/embedded-home.ts';
import { startPeerServer } from '../peer-server.ts';
import { cancelRecord, contactOf, gefs, IDS, nameOf, port, portRecord, wrapped } from './samples.ts';
import { enrol, introduce, newKey, oneNode, twoNodes, withStranger } from './support.ts';

const d01 = (code: number, name: string) => `D01;${code};${name};${' '.repeat(64)}`;
const ours = (message: string, id: string) => `B001;${message};D001-033;${id.slice(9)};;RNRM;D002-020;`;
/** D002's reply to an order of D001. */
const reply = (id: string, verdict: string, date = '') =>
  `D15;${ours('AUR', id)}B005;${verdict};${date};;;B003;030;23125001;;;;B004;Roth;;Weg;;10115;Köln;CA;;B015;Roth;Ute;030 1;;;4711;;;`;
const codesIn = (records: string[]) => records.map((record) => record.slice(0, 7));
const kindsOf = async (operator) => (await operator.alarms()).map(({ kind }) => kind);

async function withExpiredKey(node) {
  const { publicKey } = await openpgp.generateKey({ userIDs: { name: 'brief' }, keyExpirationTime: 3600 });
  await introduce(node, { code: 'D002', id: IDS.D002, publicKey });
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 7_200_000, shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
}

it("takes the files after one that the peer's server will not open or delete, each once", async () => {
  const [{ node, operator, stranger }, peer] = [await withStranger(embeddedHome), await startPeerServer('itex/fetch')];
  await node.addPeer('D001', 'D002', peer.server);
  const pathOf = (number: number) => `itex/fetch/${nameOf(number)}`;
  for (const at of [1, 2, 3])
    peer.files.set(pathOf(at), Buffer.from(wrapped(nameOf(at), await stranger.seal(gefs(at, [portRecord(at)])))));
  peer.locked.add(`OPEN ${pathOf(1)}`).add(`REMOVE ${pathOf(2)}`);
  const taken = async () => (await operator.files('in')).map(({ name }) => name);
  for (let round = 0; round < 2; round++) await operator.fetch();
  expect(await taken()).toEqual([nameOf(2), nameOf(3)]);
  expect(await operator.alarms()).toMatchObject([{ kind: 'itex-mailbox', text: expect.stringContaining(nameOf(1)) }]);
  peer.locked.clear();
  await operator.fetch();
  expect([await taken(), peer.files.size, await operator.alarms()]).toEqual([[2, 3, 1].map((at) => nameOf(at)), 0, []]);
});

it("ends the alarms about a peer's server and key when the server or the peer is removed", async () => {
  const [{ node, operator }, peer] = [await withStranger(embeddedHome), await startPeerServer()];
  await node.addPeer('D001', 'D002', { ...peer.server, password: 'wrong' });
  await withExpiredKey(node);
  await operator.place('D002', port());
  await operator.fetch();
  expect(await kindsOf(operator)).toEqual(['itex-keys', 'itex-mailbox']);
  await node.addPeer('D001', 'D002', null);
  expect(await kindsOf(operator)).toEqual(['itex-keys']);
  await node.admin.ok('DELETE', '/de/participants/D001/peers/D002');
  expect(await kindsOf(operator)).toEqual([]);
});

it('refuses a move that would send a record to an operator that is no longer a peer', async () => {
  const { node, operator, stranger } = await withStranger(embeddedHome);
  await stranger.send([portRecord(1)]);
  await node.admin.ok('DELETE', '/de/participants/D001/peers/D002');
  expect(await operator.refused('D002-020.1', 'reply', { reply: { reason: 'AEA' } })).toMatchObject({
    status: 409,
    detail: expect.stringMatching(/D002 is no longer a peer/),
  });
});

it('keeps what a PUT leaves out', async () => {
  const { gaining } = await oneNode(embeddedHome);
  const put = (body: object) => gaining.client.ok('PUT', '/de/itex/peers/D001', body);
  expect(await put({ replyDays: 5 })).toEqual({ replyDays: 5, customerNumber: '4711' });
  expect(await put({ customerNumber: '42' })).toEqual({ replyDays: 5, customerNumber: '42' });
  expect(await put({ customerNumber: '' })).toEqual({ replyDays: 5 });
  expect((await enrol(gaining.node, 'D002', { contact: undefined, newKey: true })).contact).toEqual(contactOf('D002'));
});

it('lists operators in pages', async () => {
  const { node } = (await oneNode(embeddedHome)).gaining;
  const first = await node.admin.get('/de/itex/operators?limit=2');
  const second = await node.admin.get(`/de/itex/operators?limit=2&after=${first.next}`);
  expect([first, second].map(({ operators }) => operators.map(({ code }) => code))).toEqual([
    ['D001', 'D002'],
    ['D003'],
  ]);
  expect(second.next).toBeUndefined();
});

it('never sends an order again whose cancellation crossed its notification', async () => {
  const { operator, stranger } = await withStranger(embeddedHome);
  const id = await operator.place('D002', port());
  const [{ name }] = await stranger.collect();
  await operator.move(id, 'cancellation');
  await stranger.collect();
  await stranger.send([d01(104, name)], 'CON');
  expect(await stranger.send([`D22;${ours('STR', id)}B005;B3;ANB;;;;`])).toEqual([]);
  expect([await operator.order(id), await operator.alarms()]).toMatchObject([{ state: 'cancelled', moves: [] }, []]);
  const [{ id: file }] = await operator.files('out');
  expect((await operator.client.call('POST', `/de/itex/files/${file}/resend`)).status).toBe(409);
});

it('lets no order be withdrawn or sent by itself while its file waits to go again', async () => {
  const { node, operator, stranger } = await withStranger(embeddedHome);
  const id = await operator.place('D002', port());
  await stranger.send([d01(100, (await stranger.collect())[0].name)], 'CON');
  await withExpiredKey(node);
  await operator.place('D002', port());
  await node.moveTo();
  await operator.client.ok('POST', `/de/itex/files/${(await operator.files('out'))[0].id}/resend`);
  for (const move of ['cancellation', 'resend'])
    expect((await operator.refused(id, move)).detail).toMatch(/is being sent again/);
});

it("ends a refused file's alarm when its orders are dealt with one by one", async () => {
  const { operator, stranger } = await withStranger(embeddedHome);
  const id = await operator.place('D002', port());
  await stranger.send([d01(101, (await stranger.collect())[0].name)], 'CON');
  expect(await kindsOf(operator)).toEqual(['itex-file-refused', 'itex-undelivered']);
  await operator.move(id, 'resend');
  expect(await kindsOf(operator)).toEqual([]);
});

// Section 3.2.11: a refusal closes the order.
it('lets no late reply change an order that is refused, executed or withdrawn', async () => {
  const { operator, stranger } = await withStranger(embeddedHome);
  const place = () => operator.place('D002', port('2026-03-02'));
  const withdrawn = await place();
  await stranger.send([d01(104, (await stranger.collect())[0].name)], 'CON');
  await operator.move(withdrawn, 'cancellation');
  const [refused, executed, doubled] = [await place(), await place(), await place()];
  await stranger.collect();
  await stranger.send([reply(refused, 'B3;AIF'), reply(executed, 'B1;AEA'), reply(doubled, 'B3;AGA')]);
  await operator.move(executed, 'execution');

  const late = [refused, executed, withdrawn].map((id) => reply(id, 'B2;NAT', '20260320'));
  expect(codesIn(await stranger.send(late))).toEqual(['D02;200', 'D02;200', 'D02;200']);
  // The same reply again is no fault, and an AGA may have been for a second copy.
  const harmless = [reply(refused, 'B3;AIF'), reply(executed, 'B1;AEA'), reply(doubled, 'B1;AEA')];
  expect(await stranger.send(harmless)).toEqual([]);
  expect(await Promise.all([refused, executed, withdrawn, doubled].map((id) => operator.order(id)))).toMatchObject([
    { state: 'refused' },
    { state: 'executed', portingRecords: ['3023125001,,02032026,D001,D002,P'] },
    { state: 'cancelled' },
    { state: 'confirmed' },
  ]);
});

it("bounds an order's dialogue, however often a peer repeats the order", async () => {
  const { operator, stranger } = await withStranger(embeddedHome);
  const answers = await stranger.send(Array(60).fill(portRecord(1)));
  expect(answers.filter((record) => record.startsWith('D02;200'))).toHaveLength(49);
  expect(answers.filter((record) => record.includes('B3;AGA'))).toHaveLength(10);
  // Repeats leave room for what matters.
  expect(await stranger.send([cancelRecord(1)])).toEqual([expect.stringContaining('B1;SEA')]);
  await stranger.send(Array(60).fill(cancelRecord(1)));
  expect((await operator.order('D002-020.1')).dialogue).toHaveLength(101);
});

it('refuses a record in UTF-8 or Windows-1252, and a message that unpacks past the limit', async () => {
  const { operator, stranger } = await withStranger(embeddedHome);
  const inUtf8 = Buffer.from(portRecord(1).replace(/[ßÄ]/g, 's')).toString('latin1');
  expect(codesIn(await stranger.send([inUtf8, portRecord(2).replace('-Weiß', '\x96Weiß')]))).toEqual([
    ...['D02;200', 'D02;200'],
  ]);
  expect((await operator.files('in'))[0].refusals[0].cause).toMatch(/addresses\[0\].name .* UTF-8/);

  const key = await newKey();
  const config = { preferredCompressionAlgorithm: openpgp.enums.compression.zlib };
  const { publicKey, privateKey } = await openpgp.generateKey({ userIDs: { name: 'D001' }, format: 'object', config });
  await enrol(operator.node, 'D001', { privateKey: privateKey.armor() });
  const packed = await stranger.seal('x'.repeat(9_000_000), { encryptionKeys: publicKey, signingKeys: key, config });
  expect(packed.length).toBeLessThan(100_000);
  await stranger.sftp.writeFile('/itex/drop/packed', Buffer.from(wrapped(nameOf(9), packed)));
  await operator.fetch();
  expect((await operator.files('in'))[1].refusals).toMatchObject([{ code: 100, cause: expect.stringMatching(/size/) }]);
});

it('names what follows a trailer as the fault', async () => {
  const { operator, stranger } = await withStranger(embeddedHome);
  const good = gefs(7, [portRecord(1)]);
  for (const text of [good.slice(0, -1), `${good}\n`]) {
    await stranger.drop(nameOf(7), wrapped(nameOf(7), await stranger.seal(text)));
    expect((await operator.files('in')).at(-1).refusals).toEqual([
      { code: 105, cause: 'The trailer must be followed by one line feed, and nothing else.' },
    ]);
  }
});

// Table 19, and row 11 of table 21.
it("demands the contract's two dates when a port is refused with AVB", async () => {
  const { operator, stranger } = await withStranger(embeddedHome);
  await stranger.send([portRecord(1)]);
  const refusal = { reply: { reason: 'AVB' } };
  expect(await operator.refused('D002-020.1', 'reply', refusal)).toMatchObject({ status: 400, field: 'contractDates' });
  const contractDates = { earliestTermination: '2026-12-31', resubmitBy: '2026-09-30' };
  await operator.move('D002-020.1', 'reply', { ...refusal, contractDates });
  expect((await stranger.collect())[0].records).toEqual([expect.stringMatching(/B020;20261231;20260930;$/)]);
});

it('counts no file as accepted while it lies in the mailbox', async () => {
  const { node, operator, stranger } = await withStranger(embeddedHome);
  await operator.place('D002', port());
  await node.moveTo('2026-03-02T15:00:00+01:00');
  expect(await operator.files('out')).toMatchObject([{ state: 'sent' }]);
  await stranger.collect();
  expect(await operator.files('out')).toMatchObject([{ state: 'accepted' }]);
});

// B002 has the date that is wished for, and B005 a date only where the order is executed on another.
it('sends no date that has passed and none beside AEA, and flags a past date from a peer', async () => {
  const { operator, stranger } = await withStranger(embeddedHome);
  const yesterday = await operator.client.call('POST', '/de/itex/orders', { to: 'D002', ...port('2026-03-01') });
  expect(yesterday.json).toMatchObject({ status: 400, field: 'request.date' });
  const id = await operator.place('D002', port('2026-03-02'));
  await stranger.collect();
  // Table 20 has no code for it.
  expect(await stranger.send([portRecord(1, { date: '20260301' }), reply(id, 'B2;NAT', '20250312')])).toEqual([]);
  for (const one of [id, 'D002-020.1']) expect((await operator.order(one)).backdated).toBe(true);
  for (const given of [
    { reason: 'NAT', date: '2026-03-01' },
    { reason: 'AEA', date: '2026-03-12' },
  ])
    expect((await operator.refused('D002-020.1', 'reply', { reply: given })).field).toBe('reply.date');
  const moved = await operator.move('D002-020.1', 'reply', { reply: { reason: 'NAT', date: '2026-03-02' } });
  expect(moved.backdated).toBe(false);
});

// B001 names both operators by their ids.
it("changes neither party's id while an order is unsettled, unless that is abandoned", async () => {
  const { node, operator, stranger } = await withStranger(embeddedHome);
  const change = async (id: string, more = {}) =>
    (await node.admin.call('PUT', `/de/itex/operators/${id.slice(0, 4)}`, { id, ...more })).json;
  await stranger.send([portRecord(1)]);
  for (const id of ['D001-034', 'D002-021'])
    expect(await change(id)).toMatchObject({ status: 409, detail: expect.stringContaining('D002-020.0000000001') });
  await operator.move('D002-020.1', 'reply', { reply: { reason: 'RNG' } });
  expect((await change('D002-021')).id).toBe('D002-021');
  await operator.place('D002', port());
  expect((await change('D001-034', { abandonOrders: true })).id).toBe('D001-034');
});

// Section 3.2.5.3, and row 1 of table 20.
it('sends a file again whose refusal could not be verified under the same wrong key, and came by telephone', async () => {
  const { losing, gaining } = await twoNodes(embeddedHome);
  await introduce(gaining.node, { code: 'D001', id: IDS.D001, publicKey: (await newKey()).toPublic().armor() });
  const id = await gaining.place('D001', port());
  await gaining.node.moveTo();
  const post = async (action: string, body = {}) =>
    (await gaining.client.call('POST', `/de/itex/files/1/${action}`, body)).status;
  expect(await post('refusal', { code: 100 })).toBe(409);
  await gaining.sendTo(losing);
  await losing.sendTo(gaining);
  expect([(await gaining.order(id)).state, await post('resend')]).toEqual(['open', 409]);

  await introduce(gaining.node, await enrol(losing.node, 'D001'));
  expect([await post('refusal', { code: 100 }), await post('refusal', { code: 100 })]).toEqual([200, 200]);
  expect(await gaining.order(id)).toMatchObject({ state: 'not-delivered', dialogue: [{ undelivered: { code: 100 } }] });
  expect(await post('resend')).toBe(200);
  await gaining.sendTo(losing);
  await losing.move(id, 'reply', { reply: { reason: 'AEA' } });
  await losing.sendTo(gaining);
  expect([(await gaining.order(id)).state, await post('refusal', { code: 100 })]).toEqual(['confirmed', 409]);
});

// It goes in one transaction, which holds 100 writes.
it('sends the largest bracket again, whole, after its file was refused late', async () => {
  const { node, operator, stranger } = await withStranger(embeddedHome);
  const body = { to: 'D002', orders: Array(25).fill(port()) };
  const { orders } = await operator.client.ok('POST', '/de/itex/brackets', body);
  const [first] = await stranger.collect();
  await node.moveTo('2026-03-06T09:00:00+01:00');
  await stranger.send([d01(104, first.name)], 'CON');
  await operator.move(orders[0].id, 'resend');
  expect((await stranger.collect()).map(({ records }) => records)).toEqual([first.records]);
  expect(await kindsOf(operator)).toEqual([]);
});

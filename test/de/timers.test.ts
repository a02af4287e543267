import { expect, it } from 'vitest';
import { until } from '../support/client.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { alarmOf, berlin, fetchAll, fileOf, importBlocks, importFile, publish, stockOf } from './porting-data.ts';
import { startWithPeer } from './suites/fetching.ts';
import { Node } from './support.ts';

const kindsOf = async (node: Node) => (await node.alarms()).map(({ kind }) => kind);

it('drops what is older than the RUZ from homes and stocks, and stops supplying a neglected home', async () => {
  const node = await Node.start(embeddedHome, ['D001', 'D002']);
  await importBlocks(node, '3012345000;3012345999;D001');
  await node.addPeer('D001', 'D003');
  const [returned, ported] = ['3012345001,,02032026,D001,D002,P', '3012345002,,02032026,D002,D001,L'];
  await publish(node, 'D001', returned, ported);
  await publish(node, 'D002', '3012345001,,02032026,,D002,Z', '3012345002,,02032026,D002,D001,P');
  await node.as.D001.ok('POST', '/de/blocks', {
    blocks: [{ from: '3012346000', to: '3012346999', effective: '2026-06-01' }],
  });
  const sftp = await node.visit('D001', 'D003');
  const has = async (...names: string[]) => sftp.names('/').then((all) => names.map((name) => all.includes(name)));

  await node.moveTo(berlin('2026-05-03', '09:00'));
  expect([await has('1B260303.txt', '1D260503.txt'), await kindsOf(node)]).toEqual([[true, true], []]);
  expect(await stockOf(node, 'D001', '2026-01-01')).toEqual([returned, ported]);
  await node.moveTo(berlin('2026-05-04', '09:00'));
  expect([await has('1B260303.txt', '1D260504.txt'), await kindsOf(node)]).toEqual([
    [false, false],
    ['neglected-home'],
  ]);
  expect([await stockOf(node, 'D001'), await stockOf(node, 'D001', '2026-01-01')]).toEqual([[ported], []]);

  await node.admin.ok('PUT', '/de/settings', { ruzMonths: 3 });
  expect(await stockOf(node, 'D001', '2026-01-01')).toEqual([returned, ported]);
  for (const name of ['1D260303.txt', '1D260304.txt']) await sftp.unlink(name);
  await node.moveTo(berlin('2026-05-05', '09:00'));
  expect([await has('1D260505.txt'), await kindsOf(node)]).toEqual([[true], []]);
});

it('reports a peer that owes a record and has published none for more than 30 working days', async () => {
  const node = await Node.start(embeddedHome, ['D001']);
  await node.addPeer('D001', 'D003');
  await publish(node, 'D001', '3012345001,,02032026,D001,D003,P');
  // From 3 March, with Good Friday and Easter Monday between.
  await node.moveTo(berlin('2026-04-16', '09:00'));
  await importFile(node, 'D003', '1D260416.txt', fileOf([]));
  expect(await kindsOf(node)).toEqual(['missing-partner']);
  await node.moveTo(berlin('2026-04-17', '09:00'));
  expect(await alarmOf(node, 'silent-peer')).toMatchObject({
    peer: 'D003',
    text: expect.stringContaining('tell the regulator'),
  });
  await importFile(node, 'D003', '1D260417.txt', fileOf(['3012345001,,02032026,D001,D003,L']));
  await node.moveTo(berlin('2026-04-18', '09:00'));
  expect(await kindsOf(node)).toEqual([]);
});

it("raises alarms for a peer's late default file and late answers, and ends them when these come", async () => {
  const { node, files } = await startWithPeer(embeddedHome);
  const ask = (body: object) => node.as.D001.call('POST', '/de/requests', { peer: 'D003', ...body });
  expect((await ask({ since: '2026-02-23' })).json).toEqual({ name: '1Q260302.txt', line: 'D001,23022026,' });
  await ask({});
  await fetchAll(node);
  expect([...files].map(([name, content]) => `${name} ${content}`)).toEqual([
    '1Q260302.txt D001,23022026,\r',
    '2Q260302.txt D001,,\r',
  ]);
  expect((await node.as.D001.get('/de/peers')).peers[0].requests.map(({ dueBy }) => dueBy)).toEqual([
    '2026-03-02T12:00:00+01:00',
    '2026-03-10T00:00:00+01:00',
  ]);
  expect(await kindsOf(node)).toEqual([]);

  await node.moveTo(berlin('2026-03-02', '12:00'));
  expect((await alarmOf(node, 'late-answer')).subject).toBe('1Q260302.txt');
  await node.moveTo(berlin('2026-03-03', '04:00'));
  await alarmOf(node, 'late-file');
  await fetchAll(node);

  files.clear();
  files
    .set('1D260303.txt', fileOf([]))
    .set('1R260302.txt', fileOf([]))
    .set('2R260302.txt', Buffer.from('Request-File Error\r'));
  await node.moveTo(berlin('2026-03-03', '05:00'));
  await until(async () => files.size === 0 && (await kindsOf(node)).length === 1);
  expect((await node.alarms())[0].text).toBe('2R260302.txt of D003: The peer answers that the request was faulty.');

  for (let day = 1; day <= 9; day++)
    expect((await ask({ since: `2026-02-0${day}` })).json.name).toBe(`${day}Q260303.txt`);
  expect((await ask({})).status).toBe(409);
});

it('goes on past a file that the server will not give or delete, and ends each alarm when its cause is gone', async () => {
  const { node, files, locked } = await startWithPeer(embeddedHome);
  files
    .set('1D260228.txt', fileOf([]))
    .set('1D260301.txt', fileOf([]))
    .set('1D260302.txt', fileOf([]))
    .set('K260302.txt', Buffer.from('cut'));
  locked.add('OPEN 1D260228.txt').add('REMOVE 1D260301.txt');
  expect((await fetchAll(node))[0].result.taken).toEqual(['1D260301.txt', '1D260302.txt']);
  const subjects = async () => (await node.alarms()).map(({ subject }) => subject).sort();
  expect(await subjects()).toEqual(['1D260228.txt', '1D260301.txt', 'K260302.txt']);

  locked.delete('OPEN 1D260228.txt');
  files.delete('K260302.txt');
  await node.admin.ok('PUT', '/de/participants/D001/peers/D003', { keys: '' });
  await fetchAll(node);
  expect(await subjects()).toEqual(['1D260301.txt']);
  await node.admin.ok('PUT', '/de/participants/D001/peers/D003', { server: null });
  expect([await subjects(), await fetchAll(node)]).toEqual([[], []]);
});

it('pages its peers', async () => {
  const node = await Node.start(embeddedHome, ['D001', 'D002']);
  for (const operator of ['D001', 'D002']) for (const peer of ['D003', 'D004']) await node.addPeer(operator, peer);
  const first = await node.admin.get('/de/peers?limit=3');
  expect(first.peers).toHaveLength(3);
  expect(await node.admin.get(`/de/peers?after=${first.next}`)).toEqual({
    peers: [expect.objectContaining({ user: 'D004-at-D002' })],
  });
});

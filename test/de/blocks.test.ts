import { expect, it } from 'vitest';
import { embeddedHome } from '../support/embedded-home.ts';
import { alarmOf, berlin, fetchAll, fileOf, importBlocks, importFile, routing } from './porting-data.ts';
import { startWithPeer } from './suites/fetching.ts';
import { Node } from './support.ts';

const block = (digit: number, effective: string, returned = false) => ({
  from: `301234${digit}000`,
  to: `301234${digit}999`,
  effective,
  returned,
});

it('a block takes effect at noon of its date, can be withdrawn before, and is returned with D000', async () => {
  const node = await Node.start(embeddedHome, ['D001']);
  await node.addPeer('D001', 'D003');
  await importBlocks(node, '030 12345000;030 12345999;D001', '+49 30 12348000;+49 30 12348999;D003');
  const announce = (...blocks: object[]) => node.as.D001.call('POST', '/de/blocks', { blocks });
  // Twenty working days from Tuesday 3 March.
  expect((await announce(block(6, '2026-03-30'))).json.detail).toBe(
    "blocks[0] cannot be published. It gives 19 working days' notice.",
  );
  expect((await announce(block(6, '2026-03-31'), block(8, '2026-03-31'))).json.detail).toContain(
    'blocks[1] cannot be published. The block belongs to D003',
  );
  await announce(block(5, '2026-03-31', true), block(6, '2026-03-31'), block(7, '2026-03-31'));
  await node.moveTo(berlin('2026-03-03', '09:00'));
  const lines = [
    '5000,3012345999,03032026,31032026,D000',
    '6000,3012346999,03032026,31032026,D001',
    '7000,3012347999,03032026,31032026,D001',
  ].map((rest) => `301234${rest}`);
  const sftp = await node.visit('D001', 'D003');
  expect(await sftp.readFile('1B260303.txt')).toEqual(fileOf(lines, ''));
  await node.as.D001.ok('POST', '/de/blocks/withdrawals', { line: lines[2] });
  // A number of the block that is to be returned has been away, and has come back.
  await importFile(
    node,
    'D001',
    '1R260303.txt',
    fileOf(['3012345001,,01012026,D003,D001,L', '3012345001,,03022026,D001,D003,P']),
  );
  await importFile(
    node,
    'D003',
    '1R260303.txt',
    fileOf(['3012345001,,01012026,D003,D001,P', '3012345001,,02022026,,D003,Z']),
  );

  await node.moveTo(berlin('2026-03-31', '11:59'));
  expect(await sftp.readFile('FB260304.txt')).toEqual(fileOf([`RNB-Fehlerdatensatz:${lines[2]}`], ''));
  expect(await alarmOf(node, 'block-activation')).toMatchObject({
    subject: '2026-03-17',
    text: expect.stringMatching(/today: 3012346000.$/),
  });
  const numbers = ['3012345001', '3012346001', '30123460019', '30123460', '3012347001'];
  expect(await routing(node, ...numbers)).toBe('D001 - - - -');
  await node.moveTo(berlin('2026-03-31', '12:00'));
  expect(await routing(node, ...numbers)).toBe('- D001 D001 D001 -');
  expect((await node.admin.get('/de/numbers/3012345001?at=2026-03-15T00:00:00Z')).ida).toBe('D001');
  expect((await node.as.D001.call('POST', '/de/blocks/withdrawals', { line: lines[1] })).json.detail).toContain(
    'in effect since',
  );
  const first = await node.as.D001.get('/de/blocks?limit=1');
  const second = await node.as.D001.get(`/de/blocks?after=${first.next}`);
  expect([...first.blocks, ...second.blocks].map(({ line }) => line)).toEqual([lines[1], lines[0]]);
});

it('tells a peer, once each, of an unreadable block file and of faulty blocks', async () => {
  const { node, files } = await startWithPeer(embeddedHome);
  const line = (digit: number, rest: string) => `401234${digit}000,401234${digit}999,02032026,${rest}`;
  files.set('1B260302.txt', fileOf([line(1, '30032026,D003'), line(2, '27032026,D003'), line(3, '30032026,D004')], ''));
  files.set('FB260302.txt', Buffer.from('RNB-Fehlerdatensatz:'));
  await fetchAll(node);
  await fetchAll(node);
  expect(Object.fromEntries([...files].map(([name, content]) => [name, String(content)]))).toEqual({
    'FB260302.txt': 'RNB-Fehlerdatensatz:',
    '1Q260302.txt': 'Datensatzfehler_in_File:1B260302.txt,Datensatznummer:2,3\r',
    '2Q260302.txt': 'RNB-File-Error:FB260302.txt\r',
  });
  expect((await node.admin.get('/de/findings')).findings.map(({ kind }) => kind)).toEqual(['warning', 'set-aside']);

  // Section 6.5 allows the counter F. A block that the node has never seen may still be withdrawn.
  files.set('FB260302.txt', fileOf([`RNB-Fehlerdatensatz:${line(4, '30032026,D003')}`, line(1, '30032026,D003')], ''));
  await fetchAll(node);
  expect(String(files.get('3Q260302.txt'))).toBe('Datensatzfehler_in_File:FB260302.txt,Datensatznummer:2\r');
});

it('undoes no return when a new list names another owner', async () => {
  const node = await Node.start(embeddedHome, ['D001']);
  await importBlocks(node, '3012345000;3012345999;D003', '3012346000;3012346999;D004');
  await importFile(
    node,
    'D003',
    '1R260302.txt',
    fileOf(['3012345001,,01012026,D004,D003,L', '3012345001,,03022026,D003,D004,P']),
  );
  await importFile(
    node,
    'D004',
    '1R260302.txt',
    fileOf(['3012345001,,01012026,D004,D003,P', '3012345001,,02022026,,D004,Z']),
  );
  for (const owner of ['D005', 'D006']) {
    await importBlocks(node, `3012345000;3012345999;${owner}`);
    expect(await routing(node, '3012345001')).toBe(owner);
  }
  expect((await node.admin.call('GET', '/de/numbers/3012345001?at=9999-12-31T23:59:59Z')).json.ida).toBe('D006');
});

it("refuses a block that a neighbour has queued, and the return of one that is not the operator's", async () => {
  const { as } = await Node.start(embeddedHome, ['D001', 'D002']);
  const announce = async (operator: string, one: object) =>
    (await as[operator].call('POST', '/de/blocks', { blocks: [one] })).json.detail;
  for (let times = 0; times < 2; times++) expect(await announce('D002', block(6, '2026-05-04'))).toBeUndefined();
  expect(await announce('D001', block(6, '2026-05-04'))).toContain('D002 has queued that block');
  expect(await announce('D001', block(7, '2026-05-04', true))).toContain('does not know it for a block of D001');
});

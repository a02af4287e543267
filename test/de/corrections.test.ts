import { expect, it } from 'vitest';
import { embeddedHome } from '../support/embedded-home.ts';
import {
  alarmOf,
  berlin,
  fileOf,
  importBlocks,
  importFile,
  publish,
  recordOf,
  routing,
  startNetwork,
  stockOf,
} from './porting-data.ts';
import { Node } from './support.ts';

const BLOCKS = ['3012345000;3012345999;D001', '4012345000;4012345999;D001'];
const jsonOf = (line?: string) => line && recordOf(line);
const correct = (node: Node, operator: string, code: string, original?: string, record?: string) =>
  node.as[operator].call('POST', '/de/corrections', { code, original, record: jsonOf(record) });

it('codes 01 to 06 and 20 to 25 have their effect on register and stock, at a third party too', async () => {
  const network = await startNetwork(embeddedHome, [['D001', 'D002'], ['D004']], BLOCKS);
  const [node] = network.nodes;
  const good = (last: string, status = 'P') => `30123450${last},,02032026,D002,D001,${status}`;
  const replaced = [
    ['01', '3012345001,3012345002,02032026,D002,D001,P'],
    ['02', '4012345002,,02032026,D002,D001,P'],
    ['03', '3012345003,,01032026,D002,D001,P'],
    ['04', '3012345004,,02032026,D001,D002,L'],
    ['05', '3012345005,,02032026,D002,D004,P'],
    ['06', '301234506,,02032026,D002,D001,P'],
  ];
  const [z, range] = ['3012345022,,02032026,,D002,Z', '3012345023,3012345024,02032026,D002,D001,P'];
  await network.publish(...replaced.flatMap(([code, line]) => [line, good(code, 'L')]));
  await network.publish(
    ...['20', '21'].flatMap((last) => [good(last), good(last, 'L')]),
    z,
    range,
    good('24'),
    good('25'),
  );
  expect((await correct(node, 'D002', '20', good('20'))).json).toMatchObject({ status: 409, field: 'original' });
  await network.reach('2026-03-03');
  const numbers = ['01', '02', '03', '04', '05', '06', '20', '21', '25'].map((last) => `30123450${last}`);
  expect(await network.routing(...numbers)).toEqual(Array(2).fill(`${'D001 '.repeat(6)}D002* D002* D001`));

  for (const [code, line] of replaced) await correct(node, 'D002', code, line, good(code));
  for (const [code, line] of [
    ['20', good('20')],
    ['22', z],
    ['23', range],
    ['24', good('24')],
  ])
    await correct(node, 'D002', code, line);
  await correct(node, 'D001', '21', good('21', 'L'));
  await correct(node, 'D001', '25', good('25'));
  await network.reach('2026-03-04');

  expect(await network.routing(...numbers)).toEqual(Array(2).fill(`${'D002* '.repeat(6)}D001 D001 D001`));
  const codes = replaced.map(([code]) => code);
  expect(await network.stocks()).toEqual([
    [...codes, '20'].map((last) => good(last, 'L')),
    [...codes, '21'].map((last) => good(last)),
    [],
  ]);
  const { findings } = await network.nodes[1].admin.get('/de/findings');
  expect(findings.map(({ kind, line }) => `${kind} ${line}`).sort()).toEqual([
    `contested ${good('25')}`,
    `lone ${good('20', 'L')}`,
    `lone ${good('21')}`,
  ]);
  const [file] = (await node.admin.get('/de/participants/D001/files')).files;
  expect([file.name, await node.admin.get(`/de/participants/D001/files/${file.id}`)]).toEqual([
    'K260304.txt',
    String(fileOf([`21U:${good('21', 'L')},K:,,,,,`, `25U:${good('25')},K:,,,,,`])),
  ]);
});

it("code 00 mends a peer's line that is no record, and code 40 returns a part of a range", async () => {
  const node = await Node.start(embeddedHome, ['D001']);
  await importBlocks(node, ...BLOCKS, '5012345000;5012345999;D003');
  const [faulty, whole] = [
    '03012345000,03012345099,02032026,D003,D001,P',
    '3012345000,3012345099,02032026,D003,D001,P',
  ];
  await publish(node, 'D001', whole.replace(/P$/, 'L'));
  await node.moveTo(berlin('2026-03-04', '09:00'));
  await importFile(node, 'D003', '1D260303.txt', fileOf([faulty]));
  expect((await node.as.D001.get('/de/findings?kind=set-aside')).findings).toMatchObject([
    { author: 'D003', file: '1D260303.txt', line: faulty, reason: expect.stringContaining('without its leading 0') },
  ]);

  await importFile(
    node,
    'D003',
    'K260304.txt',
    fileOf([`00U:${faulty},K:${whole}`, `40U:${whole},K:3012345050,3012345099,04032026,,D003,Z`]),
  );
  expect(await routing(node, '3012345049', '3012345050')).toBe('D003* D003*');
  const { findings } = await node.as.D001.get('/de/findings');
  expect(findings).toMatchObject([
    { kind: 'lone', reason: 'It awaits the P of D001.', proposals: [{ operator: 'D001', day: '2026-03-11' }] },
  ]);

  await node.moveTo(berlin('2026-03-11', '09:00'));
  expect(await node.alarms()).toEqual([]);
  await node.moveTo(berlin('2026-03-12', '09:00'));
  await alarmOf(node, 'missing-half');
  await node.as.D001.ok('POST', '/de/corrections', {
    code: '40',
    original: whole,
    record: findings[0].proposals[0].record,
  });
  await node.moveTo(berlin('2026-03-13', '09:00'));
  expect([await routing(node, '3012345049', '3012345050'), await node.alarms()]).toEqual(['D003* D001', []]);
  expect(await stockOf(node, 'D001')).toEqual([
    '3012345000,3012345049,02032026,D003,D001,L',
    '3012345050,3012345099,04032026,D001,D003,P',
  ]);
});

it('lists a missing partner, and after 10 working days a single message settles it for others unless there is an objection', async () => {
  const network = await startNetwork(embeddedHome, [['D001', 'D002'], ['D004']], BLOCKS);
  const [node, third] = network.nodes;
  const lone = [
    '3012345060,,02032026,D002,D001,P',
    '3012345061,,02032026,D002,D001,L',
    '3012345062,,02032026,D001,D002,P',
    '3012345063,,02032026,D002,D001,P',
  ];
  await network.publish(...lone, '3012345062,,01022026,D002,D001,P', '3012345062,,01022026,D002,D001,L');
  await network.reach('2026-03-13');
  const { findings } = await node.admin.get('/de/findings');
  expect(findings.map(({ line }) => line).sort()).toEqual(lone);
  const messages = findings.map(({ proposals }) => proposals.at(-1)).sort((a, b) => a.record.from - b.record.from);
  expect(messages.map(({ code, operator, day }) => `${code} ${operator} ${day}`)).toEqual(
    ['60 D002', '61 D001', '62 D001', '60 D002'].map((one) => `${one} 2026-03-17`),
  );
  const send = ({ operator, code, record }) => node.as[operator].call('POST', '/de/corrections', { code, record });
  expect((await send(messages[0])).json.detail).toContain('is not 10 working days old');

  await network.reach('2026-03-17');
  expect((await node.alarms(node.as.D002)).map(({ kind }) => kind)).toEqual(['missing-half', 'missing-partner']);
  for (const message of messages) expect((await send(message)).status).toBe(200);
  await correct(node, 'D001', '25', lone[3]);
  const numbers = lone.map((line) => line.slice(0, 10));
  expect(await routing(third, ...numbers)).toBe('D001 D001 D002* D001');
  await network.reach('2026-03-18');
  expect(await routing(third, ...numbers)).toBe('D002* D002* D001 D001');
  expect((await third.admin.get(`/de/numbers/${numbers[0]}/history`)).moves).toMatchObject([{ oneSided: true }]);
  expect((await send(messages[3])).json.detail).toContain('D001 has objected');
  expect(await node.alarms()).toEqual([]);
});

it.each([
  ['3012345001,,02032026,D002,D001,P', 403, 'It is for D002 to publish this P'],
  ['3012345009,3012345001,02032026,D001,D002,P', 400, 'runs backwards'],
  ['3012345001,30123450019,02032026,D001,D002,P', 400, 'differ in length'],
  ['3010000000,3019999999,02032026,D001,D002,P', 400, 'more than a million'],
  ['3012345001,,02032026,D002,D001,Z', 400, 'A Z has no gaining operator'],
  ['3012345001,,02032062,D001,D002,P', 400, 'more than a year ahead'],
  ['03012345001,,02032026,D001,D002,P', 400, 'without its 0'],
])('refuses to queue %s, and the good record beside it', async (line, status, cause) => {
  const { as } = await Node.start(embeddedHome, ['D001']);
  const records = ['3012345002,,02032026,D001,D002,P', line].map(recordOf);
  const { json } = await as.D001.call('POST', '/de/records', { records });
  expect(json).toMatchObject({
    status,
    field: expect.stringContaining('records[1]'),
    detail: expect.stringContaining(cause),
  });
  expect(await as.D001.get('/de/queue')).toEqual({ queued: [] });
});

it("lets an operator take back its own queued line, and touch nothing of its neighbour's", async () => {
  const node = await Node.start(embeddedHome, ['D001', 'D002']);
  const [{ id }] = (await publish(node, 'D001', '3012345001,,02012026,,D001,Z')).queued;
  const late = await alarmOf(node, 'late-return');
  const job = await node.job('/de/exports', { content: 'stock' }, node.as.D001);
  const tries = [
    ['DELETE', `/de/queue/${id}`],
    ['DELETE', `/de/queue/${id}?participant=D001`],
    ['GET', '/de/peers?participant=D001'],
    ['DELETE', `/de/alarms/${late.id}`],
    ['GET', `/de/exports/jobs/${job.id}`],
    ['GET', '/de/exports/stock'],
  ];
  expect(
    await Promise.all(tries.map(async ([method, path]) => (await node.as.D002.call(method, path)).status)),
  ).toEqual([404, 403, 403, 404, 404, 404]);
  await node.as.D001.ok('DELETE', `/de/queue/${id}`);
  await node.as.D001.ok('DELETE', `/de/alarms/${late.id}`);
  await node.moveTo(berlin('2026-03-03', '09:00'));
  expect([await stockOf(node, 'D001'), await node.alarms()]).toEqual([[], []]);
});

it('refuses a correction of a record that is still queued, and one that clashes with a queued one', async () => {
  const node = await Node.start(embeddedHome, ['D001']);
  const [line, other] = ['02', '01'].map((day) => `3012345001,,${day}032026,D001,D002,P`);
  const [{ id }] = (await publish(node, 'D001', line)).queued;
  // Section 4.6.2: no sooner than a day after the record's publication.
  expect((await correct(node, 'D001', '20', line)).json.detail).toMatch(new RegExp(`still queued.* ${id} `));
  await node.moveTo(berlin('2026-03-03', '09:00'));
  for (let times = 0; times < 2; times++) expect((await correct(node, 'D001', '20', line)).status).toBe(200);
  expect((await correct(node, 'D001', '03', line, other)).json).toMatchObject({
    status: 409,
    detail: expect.stringContaining(`20U:${line},K:,,,,, is queued`),
  });
});

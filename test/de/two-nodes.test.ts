import { readdir, readFile, truncate, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { PUBLISHED_FOLDER } from '../../shared/porting/de/exchange/home-files.ts';
import { until } from '../support/client.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { port } from './itex/samples.ts';
import { twoNodes } from './itex/support.ts';
import { alarmOf, berlin, fetchAll, importBlocks, recordOf, startNetwork } from './porting-data.ts';
import type { Node } from './support.ts';

// What the other files show against a scripted peer, here with Portico on both sides.

const BLOCKS = ['3012345000;3012345999;D001'];
const open = (clock?: string) => startNetwork(embeddedHome, [['D001'], ['D002']], BLOCKS, clock);
const onBoth = (routes: string) => [routes, routes];

const alarmTexts = async (node: Node) => (await node.alarms()).map(({ kind, text }) => `${kind}: ${text}`).sort();

/** Takes the trailer off the one file of D001 that has this text, in its node's store. Gives what mends it. */
async function cutShort({ hub }: Node, text: string) {
  const folder = join(hub.data, 'files', PUBLISHED_FOLDER, 'D001');
  for (const path of (await readdir(folder)).map((name) => join(folder, name))) {
    const whole = await readFile(path);
    if (!whole.includes(text)) continue;
    await truncate(path, whole.indexOf('Zeilenanzahl:'));
    return () => writeFile(path, whole);
  }
  throw new Error(`No file of D001 has ${text}.`);
}

it("another node's file changes nothing while it is cut short, says why, and is fetched again an hour later", async () => {
  const network = await open();
  const [publisher, reader] = network.nodes;
  await network.publish('3012345001,,02032026,D002,D001,P', '3012345001,,02032026,D002,D001,L');
  for (const node of network.nodes) await node.moveTo(berlin('2026-03-03', '03:30'));
  const mend = await cutShort(publisher, ',L');
  for (const node of network.nodes) await node.moveTo(berlin('2026-03-03', '04:00'));
  for (const node of network.nodes) await fetchAll(node);

  expect(await network.routing('3012345001')).toEqual(['D002*', 'D001']);
  expect((await alarmOf(reader, 'unreadable-file')).text).toMatch(/^1D260303.txt of D001 changes nothing.*cut short/);
  expect(await reader.admin.get('/de/participants/D001/files')).toEqual({ files: [] });
  const home = await publisher.visit('D001', 'D002');
  expect(await home.names('/')).toContain('1D260303.txt');

  await mend();
  await reader.moveTo(berlin('2026-03-03', '05:00'));
  await until(async () => (await reader.alarms()).length === 0);
  await reader.moveTo();
  expect(await network.routing('3012345001')).toEqual(onBoth('D002*'));
  expect(await home.names('/')).not.toContain('1D260303.txt');
});

it('a node tells another of its unreadable block file, and of a block that the list gives to someone else', async () => {
  const network = await open();
  const [publisher, reader] = network.nodes;
  await importBlocks(reader, ...BLOCKS, '3012347000;3012347999;D002');
  for (const digit of [6, 7])
    await publisher.as.D001.ok('POST', '/de/blocks', {
      blocks: [{ from: `301234${digit}000`, to: `301234${digit}999`, effective: '2026-03-31' }],
    });
  for (const node of network.nodes) await node.moveTo(berlin('2026-03-03', '03:30'));
  const told = async () => {
    await fetchAll(reader);
    await publisher.moveTo();
    return alarmTexts(publisher);
  };

  const mend = await cutShort(publisher, '3012346000');
  const unreadable = 'block-notice: D002 cannot read 1B260303.txt.';
  expect(await told()).toEqual([unreadable]);
  await mend();
  // Sections 6.1.4.1 and 6.3: a block must not contradict the regulator's list, and every fault is told.
  expect(await told()).toEqual([unreadable, 'block-notice: D002 finds fault with 1B260303.txt: record 2.']);
  expect(await (await publisher.visit('D001', 'D002')).names('/')).toEqual(['itex']);
});

it('both nodes follow a block that is announced, one that is withdrawn and one that is returned', async () => {
  const network = await open();
  const [owner] = network.nodes;
  const blocks = [5, 6, 7].map((digit) => ({
    ...{ from: `301234${digit}000`, to: `301234${digit}999` },
    ...{ effective: '2026-03-31', returned: digit === 5 },
  }));
  await owner.as.D001.ok('POST', '/de/blocks', { blocks });
  await network.reach('2026-03-03');
  await owner.as.D001.ok('POST', '/de/blocks/withdrawals', { line: '3012347000,3012347999,03032026,31032026,D001' });
  await network.reach('2026-03-04');

  const numbers = ['3012345001', '3012346001', '3012347001'];
  for (const node of network.nodes) await node.moveTo(berlin('2026-03-31', '11:59'));
  expect(await network.routing(...numbers)).toEqual(onBoth('D001 - -'));
  for (const node of network.nodes) await node.moveTo(berlin('2026-03-31', '12:00'));
  expect(await network.routing(...numbers)).toEqual(onBoth('- D001 -'));
});

it('code 00 replaces a record and code 40 returns a part of a range, on both nodes', async () => {
  const network = await open();
  const [owner, holder] = network.nodes;
  const range = '3012345000,3012345099,02032026,D002,D001,';
  const mistaken = '3012345000,3012345009,01032026,D002,D001,P';
  await network.publish(mistaken, `${range}L`);
  await network.reach('2026-03-03');
  const numbers = ['3012345049', '3012345050'];
  expect(await network.routing(...numbers)).toEqual(onBoth('D001 D001'));

  const correct = (client, code: string, original: string, line: string) =>
    client.ok('POST', '/de/corrections', { code, original, record: recordOf(line) });
  await correct(holder.as.D002, '00', mistaken, `${range}P`);
  await network.reach('2026-03-04');
  expect(await network.routing(...numbers)).toEqual(onBoth('D002* D002*'));

  await correct(holder.as.D002, '40', `${range}P`, '3012345050,3012345099,04032026,,D002,Z');
  await network.reach('2026-03-05');
  expect(await network.routing(...numbers)).toEqual(onBoth('D002* D002*'));
  await correct(owner.as.D001, '40', `${range}P`, '3012345050,3012345099,04032026,D001,D002,P');
  await network.reach('2026-03-06');
  expect(await network.routing(...numbers)).toEqual(onBoth('D002* D001'));
});

it('a node reports another that owes a record for 30 working days, until the record comes', async () => {
  const network = await open();
  const [, waiting] = network.nodes;
  const kinds = async () => (await waiting.alarms()).map(({ kind }) => kind);
  await network.publish('3012345001,,02032026,D002,D001,P');
  // From 3 March, with Good Friday and Easter Monday between.
  await network.reach('2026-04-16');
  expect(await kinds()).not.toContain('silent-peer');
  await network.reach('2026-04-17');
  expect(await alarmOf(waiting, 'silent-peer')).toMatchObject({ peer: 'D001' });

  await network.publish('3012345001,,02032026,D002,D001,L');
  await network.reach('2026-04-18');
  await network.reach('2026-04-19');
  expect([await kinds(), await network.routing('3012345001')]).toEqual([[], onBoth('D002*')]);
});

it("a node answers another's cancellation with SEA until the second day before the port, and then with ABA", async () => {
  const { losing, gaining, moveTo } = await twoNodes(embeddedHome);
  const ids = [await gaining.place('D001', port('2026-03-04')), await gaining.place('D001', port('2026-03-04'))];
  await gaining.sendTo(losing);
  for (const id of ids) await losing.move(id, 'reply', { reply: { reason: 'AEA' } });
  await losing.sendTo(gaining);

  async function cancel(id: string) {
    await gaining.move(id, 'cancellation');
    await gaining.sendTo(losing);
    await losing.sendTo(gaining);
    const orders = [await gaining.order(id), await losing.order(id)];
    return orders.map(({ state, dialogue }) => `${state} ${dialogue.at(-1).content.reply.reason}`);
  }
  expect(await cancel(ids[0])).toEqual(onBoth('cancelled SEA'));
  await moveTo(berlin('2026-03-03', '00:00'));
  expect(await cancel(ids[1])).toEqual(onBoth('confirmed ABA'));
});

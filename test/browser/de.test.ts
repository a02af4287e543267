import { expect, it } from 'vitest';
import { startPeerServer } from '../de/peer-server.ts';
import { berlin, fileOf, importBlocks } from '../de/porting-data.ts';
import { Node } from '../de/support.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { inspect } from './support/browser.ts';
import { button, choose, field, finish, rowOf, useConsole } from './support/console.ts';
import { fill } from './support/porting.ts';

const open = useConsole();

it("runs Germany's porting data by clicks", { timeout: 300_000 }, async () => {
  const [node, { files, server }] = [await Node.start(embeddedHome, []), await startPeerServer()];
  const page = await open(node.admin);

  await choose(page, "The node's operators");
  await button(page, 'Add an operator').click();
  await fill(page, { 'Porting ID': 'd001', Name: 'Amsel <Telefon>' });
  await field(page, 'This node hosts it').check();
  await button(page, 'Save').click();
  expect(await field(page, 'Secret').inputValue()).toMatch(/^de\.D001\./);
  await finish(page, 'Done');
  await importBlocks(node, '3012345000;3012345999;D001', '3012346000;3012346999;D003');
  await page.reload();

  await choose(page, 'Peers');
  await button(page, 'Add a peer').click();
  await field(page, 'Hosted operator').selectOption('D001');
  await field(page, 'Peer').selectOption('D003');
  await fill(page, { 'Its SFTP server': server.host, Port: String(server.port), 'Our user there': server.user });
  await fill(page, { 'Our password there': server.password, "Its host key's fingerprint": server.hostKey });
  await button(page, 'Save').click();
  await finish(page, 'Done');
  files
    .set('1D260302.txt', fileOf(['3012345001,,01032026,D003,D001,P', '<b>no record</b>']))
    .set('K260302.txt', Buffer.from('cut'));
  await button(page, 'Fetch now').click();
  await page.getByText('Fetched: 1D260302.txt.').waitFor();
  await page.getByText('K260302.txt: It does not end with').waitFor();
  await inspect(page, 'de-peers');
  await node.moveTo();

  await choose(page, 'Findings');
  await rowOf(page, '<b>no record</b>').waitFor();
  await inspect(page, 'de-findings');
  await button(page, 'Publish the L of D001').click();
  await finish(page, 'Queue it');

  await choose(page, 'Announced blocks');
  await button(page, 'Announce a block').click();
  await fill(page, {
    'Number, or the first': '030 12347000',
    'Last number': '030 12347999',
    'Takes effect on': '2026-03-10',
  });
  await button(page, 'Queue it').click();
  await page.getByText("5 working days' notice").waitFor();
  await fill(page, { 'Takes effect on': '2026-05-04' });
  await finish(page, 'Queue it');

  await choose(page, 'To publish');
  await button(page, 'Publish a record').click();
  await fill(page, { 'Number, or the first': '+49 30 12346001', 'Porting date': '2026-03-02' });
  await field(page, 'Losing operator').selectOption('D003');
  await inspect(page, 'de-record');
  await finish(page, 'Queue it');
  await button(rowOf(page, '3012346001,,02032026,D001,D003,P'), 'Take back').click();
  await expect.poll(async () => (await node.admin.get('/de/queue?participant=D001')).queued.length).toBe(2);
  await node.moveTo(berlin('2026-03-03', '03:30'));

  await choose(page, 'Routing');
  await fill(page, { Number: '030 12345001' });
  await button(page, 'Search').click();
  await rowOf(page, /2026-03-01.*D001.*D003.*Ported/).waitFor();
  await inspect(page, 'de-number');
  await choose(page, 'Porting data');
  await rowOf(page, '1B260303.txt').waitFor();
  await choose(page, 'Alarms');
  await button(rowOf(page, 'K260302.txt of D003 changes nothing'), 'Dismiss').click();
  await page.getByText('Nothing waits for a person.').waitFor();
});

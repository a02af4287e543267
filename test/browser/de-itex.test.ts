import { expect, it } from 'vitest';
import { contactOf, loopAndPort, port } from '../de/itex/samples.ts';
import { enrol, Operator } from '../de/itex/support.ts';
import { Node } from '../de/support.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { inspect } from './support/browser.ts';
import { button, choose, field, finish, rowOf, useConsole, visit } from './support/console.ts';
import { arrived, card, faultAt, fill, link } from './support/porting.ts';

const open = useConsole();

it('sets up ITEX, and places, answers, cancels and executes orders by clicks', { timeout: 300_000 }, async () => {
  const node = await Node.start(embeddedHome, ['D001', 'D002']);
  const [losing, gaining] = [new Operator(node, 'D001'), new Operator(node, 'D002')];
  await enrol(node, 'D001');

  const admin = await open(node.admin, '/de/itex/keys');
  await button(admin, 'Set up').click();
  const { name, firstName, telephone } = contactOf('D002');
  await fill(admin, { 'ITEX id': 'D002-020', Name: name, 'First name': firstName, Telephone: telephone });
  await inspect(admin, 'itex-operator');
  await finish(admin);
  await field(admin, 'Hosted operator').selectOption('D002');
  await button(rowOf(card(admin, 'Terms with each peer'), 'D001-033'), 'Edit').click();
  await fill(admin.getByRole('dialog'), { 'Our customer number': '4711' });
  await finish(admin);
  await rowOf(admin, '4711').waitFor();
  await inspect(admin, 'itex-keys');

  const heron = await open(gaining.client, '/de/itex/orders');
  await link(heron, 'Place an order').click();
  await field(heron, 'Peer').selectOption('D001');
  await fill(heron, {
    'Signed on': '2026-02-27',
    'Date of execution': '2026-03-02',
    'Area code': '30',
    Number: '23125001',
  });
  await fill(heron, { Name: '<b>Müller</b>', Street: 'Weg', Postcode: '10115', City: 'Berlin', Window: '06000800' });
  await field(heron, 'Kind of address').selectOption('CA');
  await field(heron, 'Terminates the line').selectOption('J');
  await button(heron, 'Send').click();
  expect(await faultAt(heron, 'Area code')).toContain('leading 0');
  await fill(heron, { 'Area code': '030' });
  await inspect(heron, 'itex-place');
  await button(heron, 'Bracket with another order').click();
  await fill(card(heron, 'Order 2'), { 'Date of execution': '2026-03-12', Number: '23125002' });
  await button(heron, 'Send').click();
  await arrived(heron, 'D002-020.0000000001');
  const loop = await gaining.place('D001', { ...loopAndPort(), remark: { text: 'Bitte klingeln' } });
  await gaining.sendTo(losing);

  const otter = await open(losing.client, '/de/itex/orders');
  expect(await rowOf(otter, 'Bracket 1').getByRole('link').count()).toBe(2);
  await inspect(otter, 'itex-orders');
  await link(otter, 'D002-020.0000000001').click();
  await otter.getByText('Name: <b>Müller</b>').waitFor();
  await button(otter, 'Reply').click();
  await field(otter, 'Reason').selectOption('NAT');
  await otter.getByRole('dialog').getByLabel('Date of execution').fill('2026-03-20');
  // B005 has a date only for a new one, so what was typed is dropped.
  await field(otter, 'Reason').selectOption('AEA');
  await finish(otter, 'Reply');
  await button(otter, 'Mark as executed').click();
  await finish(otter, 'Mark as executed');
  await otter.getByText('3023125001,,02032026,D002,D001,L').waitFor();
  await inspect(otter, 'itex-order');

  await visit(otter, `/de/itex/orders/${loop}`);
  await button(otter, 'Mark as read').click();
  await finish(otter, 'Mark as read');
  await button(otter, 'Reply').click();
  await field(otter, 'Reason').selectOption('HNM');
  await field(otter, 'Class').selectOption('B4');
  await button(otter.getByRole('group', { name: 'Alternatives', exact: true }), 'Add').click();
  await field(otter, 'Product').selectOption({ label: '1 · Copper, 2 wires' });
  await inspect(otter, 'itex-reply');
  await finish(otter, 'Reply');
  await losing.sendTo(gaining);

  await link(heron, 'D002-020.0000000002').click();
  await arrived(heron, 'D002-020.0000000002');
  await button(heron, 'Cancel the order').click();
  await finish(heron, 'Cancel the order');
  await visit(heron, `/de/itex/orders/${loop}`);
  await heron.getByText('Product: 1 (Copper, 2 wires)').waitFor();
  await button(heron, 'Answer').click();
  await field(heron, 'Class').selectOption('C3');
  await finish(heron, 'Answer');
  await gaining.sendTo(losing);
  await losing.sendTo(gaining);
  expect([(await losing.order(loop)).state, (await gaining.order('D002-020.2')).state]).toEqual([
    'answered',
    'cancelled',
  ]);

  // The file lies in the mailbox while its recipient changes its key twice.
  const lost = await gaining.place('D001', port());
  await node.moveTo();
  for (let times = 0; times < 2; times++) await enrol(node, 'D001', { newKey: true });
  await gaining.sendTo(losing);
  await losing.sendTo(gaining);
  await choose(heron, 'Alarms');
  await rowOf(heron, 'did not take a record').getByRole('link', { name: 'Open the order' }).click();
  await arrived(heron, lost);
  await choose(heron, 'ITEX files');
  await rowOf(heron, /Refused.*100/).waitFor();
  await inspect(heron, 'itex-files');
  await button(heron, 'Send again').click();
  await rowOf(heron, '_01_D002-020').waitFor();
  await gaining.sendTo(losing);
  expect((await losing.order(lost)).state).toBe('open');

  await button(rowOf(heron, '_01_D002-020'), 'Note a refusal').click();
  await inspect(heron, 'itex-refusal');
  await finish(heron);
  expect((await gaining.order(lost)).state).toBe('not-delivered');
});

import { expect, it, onTestFinished } from 'vitest';
import { member } from '../staff/member.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { MONDAY, Portugal } from '../support/portugal.ts';
import { inspect } from './support/browser.ts';
import { button, cellsOf, choose as go, field, rowOf, useConsole } from './support/console.ts';
import { accepted, arrived, card, choose, faultAt, fill, link, stateOf } from './support/porting.ts';

const open = useConsole();

it('ports a Portuguese number by clicks alone', { timeout: 300_000 }, async () => {
  const running = await embeddedHome.startHub({ clock: MONDAY });
  onTestFinished(() => running.close());
  const hub = await new Portugal(running).populate();
  const clerkOf = async (code: string) => open(await member(hub.admin, `desk${code}`, 'carrier', { pt: code }));

  const recipient = await clerkOf('072');
  await go(recipient, 'New request');
  await link(recipient, 'Request a port').click();
  await field(recipient, 'First number').fill('+351 910 001 234');
  await fill(recipient, { 'SIM number': '8935100000000000001', Facilities: '001', "Customer's name": 'Inês Exemplo' });
  // Five working days ahead is open to a mobile number alone.
  await field(recipient, 'Window 2').selectOption('2026-03-10T15:30');
  await field(recipient, 'Last number').fill('910001230');
  await button(recipient, 'Send').click();
  expect(await faultAt(recipient, 'Last number')).toMatch(/\(\d{3}\)$/);
  await inspect(recipient, 'pt-request');
  await field(recipient, 'Last number').fill('910001239');
  await button(recipient, 'Send').click();
  const portId = await accepted(recipient);
  expect(await stateOf(recipient)).toBe('Awaiting the holder');

  const holder = await clerkOf('071');
  await link(holder, 'Confirm the port').click();
  await card(holder, 'Request').getByText('Inês Exemplo').waitFor();
  await choose(holder, /10 Mar 2026, 15:30/);
  await button(holder, 'Send').click();
  await accepted(holder);
  expect(await stateOf(holder)).toBe('Confirmed');

  await hub.at('2026-03-10 15:35');
  await go(recipient, 'Awaiting you');
  await link(recipient, 'Report it done').click();
  await button(recipient, 'Send').click();
  await accepted(recipient);
  await hub.at();

  await holder.reload();
  await link(holder, 'Confirm the update').click();
  await button(holder, 'Send').click();
  await holder.getByText('1 of 3 have confirmed').waitFor();
  expect(await link(holder, 'Confirm the update').count()).toBe(0);

  // It is no party to the case, so it has only the broadcast.
  const stranger = await clerkOf('073');
  await inspect(stranger, 'pt-inbox');
  await rowOf(stranger, '910001234–910001239').getByRole('link', { name: 'Confirm the update' }).click();
  await button(stranger, 'Send').click();
  await stranger.getByText('Message accepted:').waitFor();
  for (const { code } of [hub.tejo, hub.minho]) {
    const { messages } = await hub.admin.get(`/pt/mailbox?participant=${code}`);
    const types = messages.filter((one) => one.portId === portId).map(({ messageId }) => messageId);
    expect([types.includes('004'), types.includes('010')]).toEqual([true, false]);
  }

  await hub.at('2026-03-10 17:01');
  await go(recipient, 'Cases');
  await recipient.getByRole('searchbox').fill('910 001 236');
  await button(recipient, 'Search').click();
  await card(recipient, 'Who serves it today').getByText('D072101').waitFor();
  await link(recipient, portId).click();
  await arrived(recipient, portId);
  expect(await stateOf(recipient)).toBe('Concluded');
  const roll = await cellsOf(card(recipient, '011 Routing updated').getByRole('table'));
  expect(roll).toEqual([
    ['sado', 'Not yet'],
    ['tejo', '10 Mar 2026, 15:35'],
    ['minho', '10 Mar 2026, 15:35'],
  ]);
  await recipient.locator('summary', { hasText: 'Routing updated' }).click();
  await recipient.getByText('Listaprestadores=').waitFor();
  await inspect(recipient, 'pt-case');
});

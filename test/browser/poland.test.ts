import { expect, it } from 'vitest';
import { start } from '../pl/suites/start.ts';
import { member } from '../staff/member.ts';
import { until } from '../support/client.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { inspect } from './support/browser.ts';
import { button, cellsOf, choose as go, field, finish, rowOf, useConsole, visit } from './support/console.ts';
import { accepted, arrived, card, choose, faultAt, fill, link, stateOf } from './support/porting.ts';

const open = useConsole();

it('ports a Polish number by clicks alone', { timeout: 300_000 }, async () => {
  const hub = await start(embeddedHome);
  const clerkOf = async (code: string) => open(await member(hub.admin, `desk${code}`, 'carrier', { pl: code }));
  async function answer(page, action: string) {
    await go(page, 'Awaiting you');
    await link(page, action).click();
    await button(page, 'Send').click();
    await accepted(page);
    return stateOf(page);
  }

  const recipient = await clerkOf('00012');
  await go(recipient, 'New request');
  await link(recipient, 'Request a port').click();
  await fill(recipient, { Number: '+48 601 001 234', 'Its number': '79020200123' });
  await recipient.getByLabel("Subscriber's name").fill('Żaneta <b>Przykład</b>');
  await choose(recipient, 'No');
  await button(recipient, 'Send').click();
  await recipient.getByRole('alert').getByText('(119)').waitFor();
  await inspect(recipient, 'pl-request');
  await choose(recipient, 'Yes');
  await button(recipient, 'Send').click();
  const caseId = await accepted(recipient);
  expect(await stateOf(recipient)).toBe('Awaiting the donor (2)');

  const donor = await clerkOf('00011');
  expect(await answer(donor, 'Confirm that it can be ported')).toBe('Awaiting the order (4)');
  await card(donor, 'Request').getByText('Żaneta <b>Przykład</b>').waitFor();
  expect(await answer(recipient, 'Order the port')).toBe('Awaiting the release (6)');
  expect(await answer(donor, 'Release the number')).toBe('Awaiting its time (9)');

  await hub.at('2026-03-03 10:00');
  await go(recipient, 'Cases');
  await recipient.getByRole('searchbox').fill('601 001 234');
  await button(recipient, 'Search').click();
  await card(recipient, 'Who serves it today').getByText('C0121').waitFor();
  await inspect(recipient, 'pl-number');
  await link(recipient, caseId).click();
  await arrived(recipient, caseId);
  expect(await stateOf(recipient)).toBe('Completed (22)');
  await inspect(recipient, 'pl-case');
});

it(
  'lets the administrator certify an operator, mend its delivery and close its case',
  { timeout: 300_000 },
  async () => {
    const hub = await start(embeddedHome);
    const { wisla, odra } = hub;
    const site = await wisla.connect();
    site.mode = 'down';
    const e03 = await odra.deliver(hub.request(odra, '601000001'));
    await odra.put([e03], { number: 7 });
    await until(() => site.calls.length > 0);

    const page = await open(hub.admin, '/pl/participants');
    await inspect(page, 'pl-participants');
    await visit(page, '/pl/participants/00013');
    await button(page, 'Issue a certificate').click();
    await button(page.getByRole('dialog'), 'Issue a certificate').click();
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Save the key').click()]);
    expect(download.suggestedFilename()).toBe('00013.key');
    await finish(page, 'Done');
    await button(page, 'Set its FTPS server').click();
    await fill(page, { Host: 'ftp://127.0.0.1', User: 'cbd', Password: 'a made-up password' });
    await button(page, 'Save').click();
    expect(await faultAt(page, 'Host')).toContain('no scheme');
    await field(page, 'Host').fill('127.0.0.1');
    await finish(page);
    await page.getByText('cbd@127.0.0.1').waitFor();
    await inspect(page, 'pl-participant');
    await button(page, 'Revoke').click();
    await finish(page, 'Revoke');
    expect(await hub.admin.get('/pl/participants/00013/certificates')).toEqual({ certificates: [] });

    await visit(page, '/pl/messages?view=packages&participant=00012');
    await rowOf(page, '#7').waitFor();
    expect((await cellsOf(card(page, 'Packages').getByRole('table'))).map((cells) => cells.at(-1))).toEqual([
      expect.stringMatching(/^Refused\s+110: Atrybut/),
      'Accepted',
    ]);
    await visit(page, '/pl/messages?view=packages&participant=00011');
    await rowOf(page, 'Try now').waitFor();
    await inspect(page, 'pl-packages');
    site.mode = 'up';
    await button(page, 'Try now').click();
    await until(async () => (await hub.state(e03)) === 'SENT_E03');

    await visit(page, `/pl/ports/${e03['case-id']}`);
    await button(page, 'End this case').click();
    await field(page, 'Reason').fill('A duplicate');
    await finish(page, 'End this case');
    await page.getByText("E16 155: The hub's staff closed the case.").waitFor();
    await visit(page, '/pl/settings');
    await page.getByLabel('Porting is suspended').waitFor();
    await inspect(page, 'pl-settings');
  },
);

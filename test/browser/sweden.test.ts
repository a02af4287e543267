import { expect, it } from 'vitest';
import { openSweden } from '../se/suites/open.ts';
import { member } from '../staff/member.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { stamp, PORTING } from '../support/sweden.ts';
import { inspect } from './support/browser.ts';
import { button, choose as go, field, rowOf, useConsole } from './support/console.ts';
import { accepted, arrived, card, choose, faultAt, fill, link, stateOf } from './support/porting.ts';

const open = useConsole();

it(
  'ports a Swedish number between an operator that clicks and one that sends frames',
  { timeout: 300_000 },
  async () => {
    const hub = await openSweden(embeddedHome);
    const page = await open(await member(hub.admin, 'alfa', 'carrier', { se: 'ALFA' }));
    const subscriber = { "Subscriber's name": 'Åsa Öberg', Address: 'Kvarngränd 7' };

    await go(page, 'New request');
    // A P5 can open either of two flows.
    expect(await link(page, 'Renumber ported numbers').count()).toBe(1);
    await link(page, 'Order a port').click();
    await fill(page, {
      ...{ 'First number': '070-100 00 01', 'Porting time': '2026-03-10T10:00', 'Identity number': '198001019876' },
      ...{ ...subscriber, 'Postal code': 'SE-111 29', City: 'Łódź' },
      ...{ 'Contact department': 'Portering', 'Contact phone': '46846500400', 'Contact fax': '46846500401' },
    });
    for (const name of ['Retain the subscription', 'Retain directory information'])
      await page.getByRole('radiogroup', { name }).getByLabel('Yes').check();
    await expect.poll(() => field(page, 'Receiver').inputValue(), { timeout: 30_000 }).toBe('BETA');
    await button(page, 'Send').click();
    expect(await faultAt(page, 'City')).toContain('ISO 8859-1');
    await inspect(page, 'se-order');
    await field(page, 'City').fill('Mariefred');
    await button(page, 'Send').click();
    const portId = await accepted(page);

    const [b1] = await hub.beta.read();
    expect(b1).toMatchObject({
      type: 'B1',
      firstNumber: '46701000001',
      subscriberName: 'Åsa Öberg',
      portingTime: stamp(PORTING),
    });
    const order = hub.order(b1.firstNumber, { portingId: b1.portingId });
    await order.send('B2', { oppositeMessageId: b1.messageId });
    await order.send('K2');

    await go(page, 'Awaiting you');
    await link(page, 'Report as the recipient').click();
    await choose(page, 'OK');
    await fill(page, { ...subscriber, 'Geographical information': 'Strängnäs' });
    await button(page, 'Send').click();
    await accepted(page);
    await hub.at();
    expect((await hub.beta.read()).map(({ type }) => type)).toEqual(['L2', 'K3']);

    // It is no party to the case, and by now has had a reminder too.
    await hub.at('2026-03-02 11:00');
    const stranger = await open(await member(hub.admin, 'gamma', 'carrier', { se: 'GAMMA' }), '/se/messages');
    expect(await rowOf(stranger, 'K3').count()).toBe(2);
    await link(stranger, 'Acknowledge the reference data').first().click();
    await card(stranger, 'The message that you answer').getByText(`portingId: ${b1.portingId}`).waitFor();
    await inspect(stranger, 'se-reply');
    await button(stranger, 'Send').click();
    await link(stranger, 'Awaiting you').last().and(stranger.locator('.button')).click();
    await stranger.getByText('No broadcast awaits your confirmation.').waitFor();

    await page.reload();
    await link(page, 'Acknowledge the reference data').click();
    await button(page, 'Send').click();
    await page.getByText('2 of 5 have confirmed').waitFor();

    await hub.at(PORTING);
    expect(await hub.server('46701000001')).toBe('ALFA*');
    await go(page, 'Cases');
    await page.getByRole('searchbox').fill(b1.portingId);
    await button(page, 'Search').click();
    await arrived(page, b1.portingId);
    await link(page, portId).click();
    const flag = await page.getByText('no acknowledgement of K3 from').innerText();
    expect(flag.split(' from ')[1].split(', ').sort()).toEqual(['BETA', 'ESE', 'NPA']);
    // Both confirmed in the same minute, and only ALFA's clerk may be named.
    const confirmations = card(page, 'Timeline').getByRole('listitem').filter({ hasText: 'K4' }).locator('p');
    await expect
      .poll(() => confirmations.allInnerTexts())
      .toEqual(['2 Mar 2026, 11:00 · Gamma Nät', '2 Mar 2026, 11:00 · Alfa Tele (alfa)']);
    expect(await stateOf(page)).toBe('Active');
    await inspect(page, 'se-case');
  },
);

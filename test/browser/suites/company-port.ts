import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { member, PASSWORD } from '../../staff/member.ts';
import type { Home } from '../../support/home.ts';
import { Mexico } from '../../support/mexico.ts';
import { inspect } from '../support/browser.ts';
import { button, field, menuOf, useConsole } from '../support/console.ts';
import { accepted, arrived, attach, card, choose, link, stateOf } from '../support/porting.ts';

const go = (page: Page, name: string) => menuOf(page).getByRole('link', { name, exact: true }).click();

export function companyPortByClicks(home: Home) {
  const open = useConsole();

  it("ports a company's numbers by clicks alone", { timeout: 600_000 }, async () => {
    const hub = await Mexico.start(home);
    const { url } = hub.admin;
    await member(hub.admin, 'recipient', 'carrier', { mx: '202' });
    await member(hub.admin, 'donor', 'carrier', { mx: '061' });
    await member(hub.admin, 'reviewer', 'reviewer');
    await member(hub.admin, 'administrator', 'administrator');
    async function signIn(login: string) {
      const page = await open({ url });
      await field(page, 'Login').fill(login);
      await field(page, 'Password').fill(PASSWORD);
      await button(page, 'Sign in').click();
      await menuOf(page).waitFor();
      return page;
    }

    const recipient = await signIn('recipient');
    await go(recipient, 'New request');
    await link(recipient, 'Request a port').click();
    await field(recipient, 'Numbers').fill('5510000100-5510000119\n55 1000 0200 - 55 1000 0209\n5510000300');
    await choose(recipient, 'A company');
    await attach(recipient, 'Request form', 'Identity document', 'Power of attorney');
    const folio = await field(recipient, 'Folio').inputValue();
    await button(recipient, 'Check without sending').click();
    await recipient.getByText('Donor (DIDA): Ajolote Móvil').waitFor();
    await button(recipient, 'Send').click();
    const portId = await accepted(recipient);
    expect(await stateOf(recipient)).toBe('Port requested');

    const donor = await signIn('donor');
    await link(donor, 'Answer the request').click();
    await button(donor, 'Power of attorney').click();
    await donor.getByText('Portico sandbox: Power of attorney').waitFor();
    await choose(donor, 'Reject some numbers');
    await button(donor, '5510000200-5510000209').click();
    await field(donor, 'Reason 1').selectOption('R001');
    await button(donor, '5510000300').click();
    await field(donor, 'Reason 2').selectOption('R004');
    await attach(donor, 'Invoice');
    await button(donor, 'Send').click();
    await accepted(donor);

    const reviewer = await signIn('reviewer');
    await link(reviewer, 'Review').click();
    await button(reviewer, 'Invoice').click();
    await reviewer.getByText('Portico sandbox: Invoice').waitFor();
    await button(reviewer, 'Split').click();
    await field(reviewer, 'First number of the second part').fill('5510000206');
    await reviewer.getByRole('dialog').getByRole('button', { name: 'Split' }).click();
    const verdicts = { '5510000200-5510000205': 'Overturn', '5510000206-5510000209': 'Uphold', 5510000300: 'Uphold' };
    for (const [name, verdict] of Object.entries(verdicts))
      await reviewer.getByRole('radiogroup', { name }).getByLabel(verdict).check();
    await reviewer.getByText('Staying with the donor: 5 numbers. To be ported: 26 numbers.').waitFor();
    await button(reviewer, 'Give the verdict').click();
    await reviewer.getByText('Nothing awaits a verdict.').waitFor();

    await go(recipient, 'Awaiting you');
    await link(recipient, 'Schedule the port').click();
    await choose(recipient, /^Thu.* 5 Mar/);
    await button(recipient, 'Send').click();
    await accepted(recipient);
    await card(recipient, 'Request').getByText('26 numbers').waitFor();
    const judged = card(recipient, "The donor's rejection").locator('.badge');
    expect(await judged.allTextContents()).toEqual(['Partly upheld', 'Upheld']);
    await inspect(recipient, 'porting-case-scheduled');

    const administrator = await signIn('administrator');
    await link(administrator, portId).click();
    await arrived(administrator, portId);
    await button(administrator, 'Move the clock').click();
    await button(administrator, 'Days').click();
    await field(administrator, 'How many').fill('2');
    await button(administrator, 'Move').click();
    await administrator.getByRole('dialog').waitFor({ state: 'detached', timeout: 300_000 });
    await expect.poll(() => stateOf(administrator), { timeout: 30_000 }).toBe('Ported');
    await expect
      .poll(async () => (await card(administrator, 'Timeline').textContent()).match(/\(\w+\)/g), { timeout: 30_000 })
      .toEqual(['(recipient)', '(donor)', '(reviewer)', '(recipient)']);

    await administrator.goto(`${url}/status/`);
    for (const [number, told] of [
      ['5510000205', 'Quetzal Telecom'],
      ['5510000206', 'El solicitante no es el titular del número.'],
    ]) {
      await administrator.getByLabel('Folio').fill(folio);
      await administrator.getByLabel('Número telefónico').fill(number);
      await button(administrator, 'Consultar').click();
      await administrator.getByRole('status').getByText(told).first().waitFor();
    }
    const numbers = ['5510000119', '5510000205', '5510000206', '5510000300'];
    const served = await hub.cenote.ok('POST', '/mx/numbers/lookups', { numbers });
    expect(served.numbers.map(({ ida }) => ida)).toEqual(['202', '202', '061', '061']);
  });
}

import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { member, PASSWORD } from '../staff/member.ts';
import { Client } from '../support/client.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { Mexico } from '../support/mexico.ts';
import { inspect } from './support/browser.ts';
import { button, emptySandbox, field, useConsole, visit } from './support/console.ts';

const open = useConsole();

async function signIn(page: Page, login: string, password: string) {
  await field(page, 'Login').fill(login);
  await field(page, 'Password').fill(password);
  await button(page, 'Sign in').click();
}

it('signs in to the page that was asked for, changes the password, and signs out', async () => {
  const admin = await emptySandbox(embeddedHome);
  await member(admin, 'reviewer', 'reviewer', {}, 'Mesa de control');
  const page = await open({ url: admin.url }, '/mx/holidays');
  await signIn(page, 'reviewer', 'not the password');
  expect(await page.getByRole('alert').innerText()).toBe('The login or the password is wrong.');
  await inspect(page, 'sign-in');

  await signIn(page, 'Reviewer ', PASSWORD);
  await page.getByRole('heading', { name: 'Holidays' }).waitFor();
  await page.reload();
  await button(page, 'Change password').click();
  await field(page, 'Current password').fill('not the password');
  for (const label of ['New password', 'Repeat the password']) await field(page, label).fill('another long password');
  await button(page, 'Save').click();
  await page.getByText('Is not your password.', { exact: true }).waitFor();
  await inspect(page, 'change-password');
  await field(page, 'Current password').fill(PASSWORD);
  await button(page, 'Save').click();
  await page.getByText('Your password has been changed.').waitFor();
  await page.keyboard.press('Escape');

  const { secret } = JSON.parse(await page.evaluate('sessionStorage.getItem("portico.session")'));
  await button(page, 'Sign out').click();
  await page.getByRole('heading', { name: 'Sign in' }).waitFor();
  expect((await new Client(admin.url, secret).call('GET', '/session')).status).toBe(401);
  await signIn(page, 'reviewer', 'another long password');
  await page.getByText('Mesa de control').waitFor();
});

it('takes an invitation once, and leaves it out of the address', async () => {
  const admin = await emptySandbox(embeddedHome);
  const { invitation } = await admin.ok('PUT', '/staff/audit', { name: 'Supervisión', role: 'regulator' });
  const page = await open({ url: admin.url });
  async function accept(again: string) {
    await field(page, 'New password').fill(PASSWORD);
    await field(page, 'Repeat the password').fill(again);
    await button(page, 'Save and sign in').click();
  }
  await visit(page, `invitation=${invitation}`);
  await page.reload();
  await accept(`${PASSWORD}!`);
  await page.getByText('The passwords differ.').waitFor();
  expect(page.url()).not.toContain('invitation');
  await inspect(page, 'invitation');
  await accept(PASSWORD);
  await page.getByText('Supervisión').waitFor();

  await visit(page, `invitation=${invitation}`);
  await accept(PASSWORD);
  await page.getByText('This invitation has been used or has expired.').waitFor();
});

it("signs in by a party's secret, and returns to the login when the hub stops taking it", async () => {
  const { admin, quetzal } = await Mexico.start(embeddedHome);
  const page = await open({ url: admin.url });
  await button(page, 'Use a token or a secret').click();
  await field(page, 'Token or secret').fill('contraseña');
  await button(page, 'Sign in').click();
  await page.getByText('That token or secret is not valid.').waitFor();
  await field(page, 'Token or secret').fill(quetzal.secret);
  await button(page, 'Sign in').click();
  await page.getByText('Carrier · 202').waitFor();

  await admin.ok('POST', '/mx/participants/202/secret', {});
  await visit(page, '/mx/holidays');
  await page.getByText('Your session has ended.').waitFor();
});

it("keeps a member's form behind the sign-in for them alone, and follows a change of their party", async () => {
  const { admin } = await Mexico.start(embeddedHome);
  await member(admin, 'other', 'carrier', { mx: '202' });
  const page = await open(await member(admin, 'desk', 'carrier', { mx: '202' }), '/mx/new/1001?number=5510000001');
  const focus = () => page.evaluate('dispatchEvent(new Event("focus"))');
  async function comeBackAs(login: string) {
    const { secret } = JSON.parse(await page.evaluate('sessionStorage.getItem("portico.session")'));
    await new Client(admin.url, secret).ok('DELETE', '/session');
    await focus();
    await page.getByText('Your session has ended.').waitFor();
    expect(await field(page, 'Comments').isVisible()).toBe(false);
    await signIn(page, login, PASSWORD);
    await page.getByRole('banner').getByText(login, { exact: true }).waitFor();
  }
  await field(page, 'Comments').fill('Llamar por la tarde');
  await button(page, 'Change password').click();
  await field(page, 'New password').fill('half typed');
  await comeBackAs('desk');
  expect(await field(page, 'New password').inputValue()).toBe('half typed');
  await button(page.getByRole('dialog'), 'Cancel').click();
  expect(await field(page, 'Comments').inputValue()).toBe('Llamar por la tarde');
  await field(page, 'PIN').fill('0000');
  await button(page, 'Send').click();
  await page
    .getByText(/\(E5\d\d\)/)
    .first()
    .waitFor();

  await comeBackAs('other');
  expect(await field(page, 'Comments').inputValue()).toBe('');

  await admin.ok('PUT', '/staff/other', { name: 'other', role: 'carrier', parties: { mx: '061' } });
  await focus();
  await page.getByText('Carrier · 061').waitFor();
});

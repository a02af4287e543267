import { expect, it } from 'vitest';
import { member, PASSWORD } from '../staff/member.ts';
import { Client } from '../support/client.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { Mexico } from '../support/mexico.ts';
import { inspect } from './support/browser.ts';
import { button, choose, emptySandbox, field, finish, rowOf, useConsole } from './support/console.ts';

const open = useConsole();

it('invites, changes, disables and invites anew, and the journal names who did', async () => {
  const { admin } = await Mexico.start(embeddedHome);
  await member(admin, 'reviewer', 'reviewer', {}, 'Mesa de control');
  const page = await open(await member(admin, 'operations', 'administrator', {}, 'Operaciones'), '/staff');
  const dialog = page.getByRole('dialog');
  const accept = async (link: string) =>
    new Client(admin.url).call('POST', '/session/invitation', {
      invitation: link.split('/console/#invitation=')[1],
      password: PASSWORD,
    });

  await button(page, 'Invite someone').click();
  await field(dialog, 'Login').fill('reviewer');
  await field(dialog, 'Name').fill('<b>Portabilidad</b> Quetzal');
  await field(dialog, 'Participant in Mexico').selectOption('202');
  await button(dialog, 'Create the invitation').click();
  await page.getByText('Someone already has the login reviewer.').waitFor();
  await inspect(page, 'staff-form');
  await field(dialog, 'Login').fill('quetzal');
  await button(dialog, 'Create the invitation').click();
  const first = await field(page, 'Invitation link').inputValue();
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await button(dialog, 'Copy').click();
  await button(dialog, 'Copied').waitFor();
  expect(await page.evaluate('navigator.clipboard.readText()')).toBe(first);
  await inspect(page, 'staff-invitation');
  await finish(page, 'Done');
  const row = rowOf(page, '<b>Portabilidad</b> Quetzal');

  await button(row, 'New invitation').click();
  await button(dialog, 'New invitation').click();
  const second = await field(page, 'Invitation link').inputValue();
  await finish(page, 'Done');
  expect([(await accept(first)).status, (await accept(second)).status]).toEqual([401, 200]);

  await button(row, 'Disable').click();
  await finish(page, 'Disable');
  await row.getByText('Disabled').waitFor();
  await button(row, 'Edit').click();
  await field(dialog, 'Role').selectOption('Regulator');
  await finish(page);
  await row.getByText('Regulator').waitFor();
  expect((await admin.get('/staff')).staff[1]).toMatchObject({ login: 'quetzal', parties: {}, state: 'disabled' });
  await inspect(page, 'staff');
  await button(row, 'Enable').click();
  await finish(page, 'Enable');
  await row.getByText('Active').waitFor();

  await choose(page, 'Journal');
  await rowOf(page, 'Ajolote Móvil').getByText("Administrator's token").waitFor();
  await inspect(page, 'journal');
  await button(page, 'Staff and sign-ins').click();
  await field(page, 'Login, action or detail').fill('issued');
  await rowOf(page, 'Issued an invitation').getByText('operations').waitFor();
  expect(await page.getByRole('row').count()).toBe(2);
});

it('lists the work that keeps failing, and has it tried again', async () => {
  const admin = await emptySandbox(embeddedHome);
  const page = await open(admin, '/staff');
  // Nothing that a user can do makes a task fail.
  const at = '2026-03-03T17:00:00Z';
  const tasks = [
    {
      id: 'one',
      service: 'mx',
      kind: 'cut',
      subject: 'cut-2026-03-02',
      dueAt: at,
      failures: 7,
      retryAt: at,
      error: 'ENOSPC: no space left on device, write',
    },
  ];
  await page.route('**/tasks/failing', (route) => route.fulfill({ json: { tasks } }));
  await page.route('**/tasks/retry', (route) => {
    if (route.request().postDataJSON().id === 'one') tasks.pop();
    return route.fulfill({ json: {} });
  });
  await choose(page, 'Dead letters');
  await inspect(page, 'dead-letters');
  await button(rowOf(page, 'ENOSPC'), 'Try now').click();
  await page.getByText('No background work is failing.').waitFor();
  expect(tasks).toEqual([]);
});

it('says so when the hub does not answer, and tries again', async () => {
  const page = await open(await emptySandbox(embeddedHome), '/journal');
  await page.route('**/staff', (route) => route.abort());
  await choose(page, 'Staff');
  expect(await page.getByRole('alert').innerText()).toContain('No answer came.');
  await page.unrouteAll();
  await button(page, 'Try again').click();
  await page.getByText('Nobody has a login yet.').waitFor();
});

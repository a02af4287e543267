import ssh from 'ssh2';
import { expect, it } from 'vitest';
import { makeAuthority } from '../../shared/platform/tls/certificates.ts';
import { Client } from '../support/client.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { Mexico, PLAN } from '../support/mexico.ts';
import { inspect } from './support/browser.ts';
import { button, cellsOf, emptySandbox, field, finish, rowOf, useConsole, visit } from './support/console.ts';

const open = useConsole();
const GATEWAY = { url: 'http://127.0.0.1:9/np', userId: 'hub', password: 'made-up' };

it('adds a participant, and renews its secret, registers its key and suspends it', async () => {
  const { admin } = await Mexico.start(embeddedHome);
  const page = await open(admin, '/mx/participants');
  const dialog = page.getByRole('dialog');
  const works = async (secret: string) => (await new Client(admin.url, secret).call('GET', '/session')).status === 200;

  await button(page, 'Add a participant').click();
  await field(dialog, 'Name').fill('Tucán Móvil');
  await field(dialog, 'Kind').selectOption('Mobile');
  for (const [code, fault] of [
    ['202', 'A participant already has the code 202.'],
    ['000', "Is the hub's own code."],
  ]) {
    await field(dialog, 'Code').fill(code);
    await button(dialog, 'Save').click();
    await dialog.getByText(fault, { exact: true }).waitFor();
  }
  await field(dialog, 'Code').fill('707');
  await button(dialog, 'Save').click();
  const first = await field(dialog, 'Secret').inputValue();
  await finish(page, 'Done');
  await rowOf(page, 'Tucán').waitFor();
  await inspect(page, 'participants');
  await field(page, 'Code or name').fill('tucan');
  expect(await cellsOf(page.getByRole('table'))).toEqual([['707', 'Tucán Móvil', 'Mobile', 'Mailbox', 'Active']]);
  await page.getByRole('link', { name: 'Tucán Móvil' }).click();

  async function renew(overlap: string) {
    await button(page, 'New secret').click();
    await field(dialog, 'The old secret stops working').selectOption(overlap);
    await button(dialog, 'Issue the secret').click();
    const secret = await field(dialog, 'Secret').inputValue();
    await finish(page, 'Done');
    return secret;
  }
  const second = await renew('In an hour');
  expect([await works(first), await works(second)]).toEqual([true, true]);
  const third = await renew('At once');
  expect([await works(second), await works(third)]).toEqual([false, true]);

  for (const bits of [256, 384]) {
    await button(page, 'Add a key').click();
    await field(dialog, 'Public key').fill(ssh.utils.generateKeyPairSync('ecdsa', { bits }).public);
    await finish(page);
  }
  await button(page, 'Suspend').click();
  await field(dialog, 'Reason').fill('Falta de pago');
  await finish(page, 'Suspend');
  await button(page, 'Lift the suspension').waitFor();
  await inspect(page, 'participant');
  await button(rowOf(page, 'nistp256'), 'Remove').click();
  await finish(page, 'Remove');
  expect((await admin.get('/mx/participants/707/keys')).keys).toMatchObject([
    { key: expect.stringContaining('nistp384') },
  ]);
  expect((await admin.get('/mx/participants')).participants.at(-1)).toMatchObject({ code: '707', suspended: true });

  await visit(page, `token=${third}`);
  await page.getByText('Tucán Móvil is suspended').waitFor();
});

it('does not let an edit lose a gateway or its password unnoticed', async () => {
  const admin = await emptySandbox(embeddedHome);
  await admin.ok('PUT', '/mx/participants/202', {
    name: 'Quetzal',
    kind: 'mobile',
    gateways: { default: { ...GATEWAY, ca: (await makeAuthority('A carrier')).cert } },
  });
  const stored = async () => (await admin.get('/mx/participants')).participants[0];
  const page = await open(admin, '/mx/participants/202');
  const dialog = page.getByRole('dialog');

  await button(page, 'Edit').click();
  await field(dialog, 'Name').fill('Quetzal Telecom');
  await button(dialog, 'Save').click();
  await dialog.locator('[type=password]:focus:invalid').waitFor();
  await inspect(page, 'participant-form');
  await field(dialog, 'Password').fill(GATEWAY.password);
  await button(dialog, 'Save').click();
  expect((await stored()).gateways.default.holds).toEqual(['ca']);
  await dialog.locator('[type=checkbox]:focus:invalid').check();
  await finish(page);
  expect(await stored()).toMatchObject({ name: 'Quetzal Telecom', gateways: { default: { url: GATEWAY.url } } });

  await page.getByRole('heading', { level: 1, name: 'Quetzal Telecom' }).waitFor();
  await button(page, 'Edit').click();
  await field(dialog, 'Deliver its messages to a gateway').uncheck();
  await button(dialog, 'Save').click();
  await dialog.locator('[type=checkbox]:focus:invalid').check();
  await finish(page);
  expect((await stored()).gateways).toBeUndefined();
});

it("shows a plan's faults by line, checks a good one, and imports it", async () => {
  const admin = await emptySandbox(embeddedHome);
  const page = await open(admin, '/mx/plan');
  const give = (content: string) =>
    field(page, "The plan's file").setInputFiles({
      name: 'plan.csv',
      mimeType: 'text/csv',
      buffer: Buffer.from(content),
    });
  await give(PLAN);
  await button(page, 'Check').click();
  await page.getByText('--create-participants is the box').waitFor();
  await field(page, 'Create the participants that are missing').check();
  await give(PLAN.replace('5520099999', '55200'));
  await button(page, 'Check').click();
  await rowOf(page, '55200').waitFor();
  expect(await cellsOf(page.getByRole('table', { name: 'Errors' }))).toEqual([['5', expect.stringContaining('55200')]]);
  await inspect(page, 'plan-faults');

  await give(PLAN);
  await button(page, 'Check').click();
  await page.getByText('The file is valid. Nothing has been changed.').waitFor();
  expect((await admin.call('GET', '/mx/plan')).status).toBe(404);
  await field(page, 'Only check it, and change nothing').uncheck();
  await button(page, 'Import').click();
  await page.getByRole('region', { name: 'The version in force' }).getByText('plan.csv').waitFor();
  await page.reload();
  await page.getByText('The file has been imported.').waitFor();
  await inspect(page, 'plan');

  // The public plan has names and no codes.
  await give(
    'ZONA, NUMERACION_INICIAL, NUMERACION_FINAL, OCUPACION, MODALIDAD, RAZON_SOCIAL, FECHA_ASIGNACION\n' +
      '5,5550000000,5550009999,10000,CPP,Tucán Móvil,02/01/2026\n',
  );
  await field(page, 'Create the participants that are missing').check();
  await field(page, 'Only check it, and change nothing').uncheck();
  await button(page, 'Import').click();
  await page.getByText('New participants: 1').waitFor();
  const { code } = (await admin.get('/mx/participants')).participants.find(({ madeUp }) => madeUp);
  await visit(page, `/mx/participants/${code}`);
  await button(page, 'New secret').click();
  const dialog = page.getByRole('dialog');
  await dialog.getByText('fixes that code for good').waitFor();
  expect(await field(dialog, 'The old secret stops working').count()).toBe(0);
  await field(dialog, `Keep the code ${code} for good`).check();
  await button(dialog, 'Save').click();
  expect(await field(dialog, 'Secret').inputValue()).not.toBe('');
});

import { expect, it } from 'vitest';
import { member } from '../staff/member.ts';
import { alone } from '../support/alone.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { openListener, openUk, Provider, secondOf, START } from '../uk/support.ts';
import { inspect } from './support/browser.ts';
import { button, cellsOf, choose, field, finish, menuOf, rowOf, useConsole } from './support/console.ts';
import { card, faultAt, fill } from './support/porting.ts';

const open = useConsole();

it("runs the UK's database by clicks", { timeout: 300_000 }, async () => {
  const hub = await openUk(alone(embeddedHome, 'uk'));
  const page = await open(hub.admin);

  await choose(page, 'Providers');
  await button(page, 'Add a provider').click();
  await fill(page, { Code: 'heron', Name: 'Heron <Telecom>', Sections: '0141, 20' });
  await button(page, 'Save').click();
  expect(await faultAt(page, 'Sections')).toContain('Must be a Section');
  await fill(page, { Sections: '0141, 02079' });
  await inspect(page, 'uk-provider');
  await button(page, 'Save').click();
  const heron = new Provider(hub.url, 'heron', await field(page, 'Secret').inputValue());
  await finish(page, 'Done');
  await rowOf(page, 'Heron <Telecom>').waitFor();
  await inspect(page, 'uk-providers');

  const listener = await openListener();
  const confirm = listener.answer;
  listener.answer = async () => [503, ''];
  await choose(page, 'Subscribed servers');
  await button(page, 'Subscribe a server').click();
  await field(page, 'Provider').selectOption('heron');
  await fill(page, { Name: 'glasgow', URL: listener.url, 'Wait after a failure, in seconds': '0' });
  await page.getByText('Credentials').click();
  await fill(page, { 'Token to send it': 'made-up' });
  await inspect(page, 'uk-server');
  await finish(page);

  await choose(page, 'Import records');
  const csv =
    'number,last,ttl,pstn,send-n\n01414960000,01414960999,720,73100244,\n02079460000,,720,,\n014149,,60,,12\n';
  await field(page, 'File').setInputFiles({ name: 'march.csv', mimeType: 'text/csv', buffer: Buffer.from(csv) });
  await button(page, 'Import').click();
  await page.getByText('1,002').waitFor();
  await inspect(page, 'uk-import');

  await choose(page, 'Subscribed servers');
  await rowOf(page, /Suspended.*503/).waitFor();
  await inspect(page, 'uk-servers');
  listener.answer = confirm;
  await button(page, 'Resume').click();
  await hub.server('glasgow', { state: 'active', owed: 0 });
  await rowOf(page, 'Active').waitFor();
  // A change of its settings keeps the token, which the page cannot read.
  await button(page, 'Edit').click();
  await fill(page, { Sections: '01414' });
  await finish(page);

  await hub.at('2026-03-03T10:00:00Z');
  await choose(page, 'Records');
  await fill(page, { 'Number or prefix': '+44 141 496 0223' });
  await button(page, 'Search').click();
  await button(page, 'Edit').click();
  await fill(page, { 'PSTN destination': '61000000', 'IMS destination': 'cs3.p28.dg.example.uktel.org.uk' });
  await button(page, 'Save').click();
  expect(await faultAt(page, 'PSTN destination')).toContain('72000000');
  await fill(page, { 'PSTN destination': '75200017' });
  await inspect(page, 'uk-record-edit');
  await finish(page);
  await card(page, 'History').getByText('75200017').waitFor();
  expect((await cellsOf(page.getByRole('table'))).map((cells) => [cells[1], cells[5]])).toEqual([
    ['75200017', "Administrator's token"],
    ['73100244', 'File march.csv'],
  ]);
  await inspect(page, 'uk-record');
  const [{ entry }] = await heron.download(['01414', secondOf(START)]);
  expect(entry).toEqual([{ first: '960223', ttl: '720', pstn: '75200017', ims: 'cs3.p28.dg.example' }]);
  await expect.poll(() => listener.calls.at(-1).notices).toEqual([['01414', secondOf(START) + 3600]]);
  expect(listener.calls.at(-1).headers.authorization).toBe('Bearer made-up');

  await choose(page, 'Sections');
  await rowOf(page, new RegExp(`01414.*1,001.*${secondOf(START) + 3600}`)).waitFor();
  await inspect(page, 'uk-sections');
  await button(rowOf(page, '01414'), 'Derive SEND-N').click();
  await fill(page, { 'Time to live, in seconds': '60' });
  await button(page.getByRole('dialog'), 'Derive SEND-N').click();
  // 9, 96, 960, ten of four digits and a hundred of five. The file gave the first already.
  await page
    .getByRole('dialog')
    .getByText(/Prefixes113Records changed112/)
    .waitFor();

  const staff = await member(hub.admin, 'ana', 'carrier', { uk: 'heron' });
  const spanish = await open(staff, '/uk/records?number=01414970000', { locale: 'es-MX' });
  await spanish.getByText('Registro del prefijo').waitFor();
  expect(await menuOf(spanish).getByRole('link').allInnerTexts()).toEqual([
    'Registros',
    'Secciones',
    'Servidores suscritos',
  ]);
  expect(await button(spanish, 'Escribir un registro').count()).toBe(0);
  await inspect(spanish, 'uk-record-spanish');
  await choose(spanish, 'Servidores suscritos');
  await rowOf(spanish, 'Activo').waitFor();
  await inspect(spanish, 'uk-servers-spanish');
});

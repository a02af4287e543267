import { expect, it } from 'vitest';
import { embeddedHome } from '../support/embedded-home.ts';
import { Mexico, mx } from '../support/mexico.ts';
import { inspect } from './support/browser.ts';
import { button, cellsOf, emptySandbox, field, finish, rowOf, useConsole } from './support/console.ts';

const open = useConsole();

it('shows the cases that a holiday affects before it is saved', async () => {
  const hub = await Mexico.start(embeddedHome);
  await hub.admin.ok('PUT', '/mx/holidays', { dates: ['2026-01-01', '2026-05-01', '2026-09-16'] });
  const portId = await hub.ready('5510000001');
  const page = await open(hub.admin, '/mx/holidays');
  await field(page, 'Date').fill('2026-03-07');
  await button(page, 'Add').click();
  expect(await cellsOf(page.getByRole('table', { name: 'Affected cases' }))).toEqual([
    [portId, 'Its deadline is on that day, and stands: Scheduling (T3)'],
  ]);
  expect((await hub.admin.get('/mx/holidays')).dates).not.toContain('2026-03-07');
  await inspect(page, 'holiday-effects');
  await finish(page);
  await rowOf(page, '7 March 2026').waitFor();
  await inspect(page, 'holidays');
  await button(rowOf(page, '1 May 2026'), 'Remove').click();
  await finish(page);
  expect((await hub.admin.get('/mx/holidays')).dates).toEqual(['2026-01-01', '2026-03-07', '2026-09-16']);
});

it('changes hours and timers, puts a fault by its field, and keeps the rest', async () => {
  const admin = await emptySandbox(embeddedHome);
  const before = await admin.ok('PUT', '/mx/settings', { wrongPins: 9 });
  const page = await open(admin, '/mx/settings');
  await field(page.getByRole('group', { name: '(T1)' }), 'Business minutes').fill('90');
  await field(page, 'Saturday').uncheck();
  // Another administrator, meanwhile.
  await admin.ok('PUT', '/mx/settings', { ...before, wrongPins: 7 });
  await field(page, 'Last message of the day').fill('23:00');
  await button(page, 'Save').click();
  await page.getByText('Must not be after cut.', { exact: true }).waitFor();
  await page.locator('[name=lastCall]:focus').fill('21:00');
  await button(page, 'Save').click();
  await page.getByText('Changes saved.').waitFor();
  expect(await admin.get('/mx/settings')).toEqual({
    ...before,
    wrongPins: 7,
    T1: { businessMinutes: 90 },
    weekdays: [1, 2, 3, 4, 5],
    lastCall: '21:00',
  });
  await inspect(page, 'settings');
});

it("declares an outage in the country's time, and lists the timers that it came too late for", async () => {
  const hub = await Mexico.start(embeddedHome);
  const portId = await hub.requested('5510000001');
  await hub.at('2026-03-03 13:00');
  const page = await open(hub.admin, '/mx/outages');
  await button(page, 'Declare an outage').click();
  await field(page, 'From').fill('2026-03-03T12:05');
  await field(page, 'Until').fill('2026-03-03T14:00');
  await field(page, '061 · Ajolote Móvil').check();
  await field(page, 'Reason').fill('Corte de fibra');
  await inspect(page, 'outage-form');
  await button(page, 'Declare').click();
  await rowOf(page, portId).getByText('(T12)').waitFor();
  await finish(page, 'Close');
  await rowOf(page, 'Ajolote Móvil').getByText('Under way').waitFor();
  expect((await hub.admin.get('/mx/outages')).outages).toEqual([
    { from: mx('2026-03-03 12:05'), until: mx('2026-03-03 14:00'), participants: ['061'] },
  ]);
  await inspect(page, 'outages');
});

it('sets, changes and removes the ways of a PIN', async () => {
  const admin = await emptySandbox(embeddedHome);
  const page = await open(admin, '/mx/pin-delivery');
  const [sms, voice] = ['SMS centre', 'Voice system'].map((name) => page.getByRole('region', { name }));
  const dialog = page.getByRole('dialog');
  await button(sms, 'Set up').click();
  await field(dialog, 'Kind').selectOption('Amazon SNS');
  await field(dialog, 'AWS region').waitFor();
  await field(dialog, 'Kind').selectOption('SMPP');
  for (const [label, value] of Object.entries({
    Host: '127.0.0.1',
    Port: '9',
    'System ID': 'hub',
    Password: 'made-up',
    'Source address': '051',
  }))
    await field(dialog, label).fill(value);
  await field(dialog, 'TLS').check();
  await finish(page);

  await button(sms, 'Edit').click();
  await inspect(page, 'sms-centre-form');
  await field(dialog, 'Password').fill('made-up');
  await field(dialog, 'Tries').fill('3');
  await finish(page);
  await button(voice, 'Set up').click();
  await button(dialog, 'Save').click();
  expect(await field(dialog, 'Secret').inputValue()).not.toBe('');
  await finish(page, 'Done');
  await button(voice, 'New secret').waitFor();
  expect(await admin.get('/mx/pin-delivery')).toMatchObject({
    sms: { port: 9, tls: true, tries: 3 },
    voice: { spacingSeconds: 120 },
  });
  await inspect(page, 'pin-delivery');
  await button(sms, 'Remove').click();
  await finish(page, 'Remove');
  await sms.getByText('Not set.').waitFor();
});

it("changes a reason's code and the list of rejections, each keeping the other", async () => {
  const admin = await emptySandbox(embeddedHome);
  const { suggestedRejections } = await admin.get('/mx/reason-codes');
  const page = await open(admin, '/mx/reason-codes');
  const dialog = page.getByRole('dialog');
  await inspect(page, 'reason-codes');
  await field(page, 'Code or text').fill('pin_wrong');
  await button(rowOf(page, 'PIN_WRONG'), 'Edit').click();
  await field(dialog, 'Code').fill('REC0042');
  await finish(page);

  await button(page, 'Edit the list').click();
  await button(dialog, 'Remove').first().click();
  await button(dialog, 'Add').click();
  for (const [label, value] of Object.entries({
    Code: 'X1',
    'In Spanish': 'Otra causa',
    'In English': 'Another cause',
  }))
    await field(dialog, label).last().fill(value);
  await inspect(page, 'rejections-form');
  await finish(page);
  expect(await admin.get('/mx/reason-codes')).toMatchObject({
    reasons: { PIN_WRONG: { code: 'REC0042' } },
    rejections: [...suggestedRejections.slice(1), { code: 'X1', es: 'Otra causa', en: 'Another cause', partial: true }],
  });
});

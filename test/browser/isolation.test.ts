import { readFile } from 'node:fs/promises';
import { expect, it } from 'vitest';
import { samplePdf } from '../../shared/porting/mx/simulators/sample-pdf.ts';
import { member } from '../staff/member.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { Mexico } from '../support/mexico.ts';
import { inspect } from './support/browser.ts';
import { button, field, useConsole, visit } from './support/console.ts';
import { accepted, arrived, attach, card, choose, enclosed, link } from './support/porting.ts';

const open = useConsole();

it("shows one carrier nothing of another's case, by list, search or address", async () => {
  const hub = await Mexico.start(embeddedHome);
  const portId = await hub.companyRequested(['5510000100-5510000109']);
  const own = await hub.companyRequested(['5510000500'], { to: hub.jaguar });
  const { folioId, attachments } = await hub.quetzal.get(`/mx/ports/${portId}`);
  const stranger = await member(hub.admin, 'stranger', 'carrier', { mx: '303' });

  // The same searches find it for a party.
  for (const [user, found] of [
    [hub.quetzal, true],
    [stranger, false],
  ]) {
    const page = await open(user);
    await link(page, found ? portId : own).waitFor();
    expect(await link(page, found ? own : portId).count()).toBe(0);
    for (const sought of ['5510000105', folioId, portId]) {
      await page.getByRole('searchbox').fill(sought);
      await button(page, 'Search').click();
      await arrived(page, found || sought !== portId ? sought : 'Case not found');
      expect((await page.getByRole('main').innerText()).includes(portId), sought).toBe(found);
    }
  }

  const page = await open(stranger);
  for (const [path, title] of [
    [`/mx/ports/${portId}/send/1004`, 'Case not found'],
    [`/mx/reviews/${portId}`, 'Page not found'],
    ['/mx/ports?participant=202', 'Cases'],
    ['/mx/messages?participant=061', 'Messages'],
    ['/mx/ports?awaits=061', 'Cases'],
  ]) {
    await visit(page, path);
    await arrived(page, title);
    expect(await page.getByRole('main').innerText(), path).not.toMatch(new RegExp(`${portId}|5510000100`));
  }
  for (const path of [`/mx/ports/${portId}`, `/mx/ports/${portId}/journal`, attachments[0].url])
    expect((await stranger.call('GET', path)).status, path).toBe(404);
});

// A page that ran any of these scripts, or had one blocked by its policy, would fail its test.
const MARKUP = '<img src=x onerror=alert(1)><script>alert(2)</script><b>bold</b> &amp; ]]>';

it('shows markup in a comment or a name as text', async () => {
  const hub = await Mexico.start(embeddedHome);
  await hub.admin.ok('PUT', '/mx/participants/202', { name: '<b>Quetzal</b>', kind: 'intermodal' });
  const portId = await hub.companyRequested(['5510000100'], { Comments: MARKUP });
  const page = await open(hub.ajolote, `/mx/ports/${portId}/send/1004`);
  await choose(page, 'Reject the whole port');
  await field(page, 'Reason').selectOption('R001');
  await field(page, 'Comments').fill(MARKUP);
  await attach(page, 'Contract');
  await button(page, 'Send').click();
  await accepted(page);
  for (const type of ['1003', '1004']) await card(page, 'Messages').locator('summary', { hasText: type }).click();
  await expect.poll(() => page.locator('blockquote').allTextContents()).toEqual([MARKUP, MARKUP, MARKUP]);
  await expect.poll(() => page.locator('pre').last().textContent()).toContain(MARKUP);
  expect(await card(page, 'Request').innerText()).toContain('<b>Quetzal</b>');
  expect(await page.locator('main :is(img, script, b)').count()).toBe(0);
});

const HTML = '<!doctype html><script>alert(3)</script>';
const SVG = '<svg xmlns="http://www.w3.org/2000/svg" onload="alert(4)"><script>alert(5)</script></svg>';
const GIF = Buffer.from('R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7', 'base64');
const SCRIPTED_PDF = samplePdf('scripted')
  .toString()
  .replace('/Type /Catalog', '/Type /Catalog /OpenAction << /S /JavaScript /JS (app.alert\\(6\\)) >>');

it('draws a document, or saves it, and never runs it', async () => {
  const hub = await Mexico.start(embeddedHome);
  const request = hub.companyRequest(hub.quetzal, ['5510000100'], { RecoveryFlagType: 'Y' });
  const contents = {
    'S.html': HTML,
    'I.jpg': SVG,
    'P.pdf': SCRIPTED_PDF,
    'R.gif': Buffer.concat([GIF, Buffer.from(HTML)]),
  };
  const portId = await hub.accepted(hub.quetzal, '1001', { ...request, ...enclosed(request.PortID, '1001', contents) });
  const page = await open(hub.ajolote, `/mx/ports/${portId}`);
  await page.evaluate(`{
    const create = URL.createObjectURL;
    window.blobTypes = [];
    URL.createObjectURL = (blob) => (blobTypes.push(blob.type), create(blob));
  }`);

  const dialog = page.getByRole('dialog');
  const unshown = dialog.getByText('It is no PDF or picture that can be shown.');
  const row = (name: string) => card(page, 'Documents').getByRole('row', { name });
  for (const [name, shown] of [
    ['Request form', unshown],
    ['Identity document', unshown],
    ['Proof of cancellation', dialog.getByRole('img')],
    ['Power of attorney', dialog.getByText('Portico sandbox: scripted')],
  ] as const) {
    await row(name).getByRole('button', { name: 'View' }).click();
    await shown.waitFor();
    expect(await page.locator('iframe, embed, object, a[href^="blob:"]').count()).toBe(0);
    if (name === 'Power of attorney') await inspect(page, 'porting-document');
    await page.keyboard.press('Escape');
  }

  const saving = page.waitForEvent('download');
  await row('Request form').getByRole('button', { name: 'Download' }).click();
  expect(await readFile(await (await saving).path(), 'utf8')).toBe(HTML);
  expect(await page.evaluate('blobTypes')).toEqual(['image/gif', 'application/octet-stream']);
  expect(page.context().pages()).toHaveLength(1);
});

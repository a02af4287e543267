import { expect, it } from 'vitest';
import { member } from '../staff/member.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { documents, Mexico } from '../support/mexico.ts';
import { inspect } from './support/browser.ts';
import { button, field, useConsole, visit } from './support/console.ts';
import { arrived, card, choose, link, rejectSome, requestWithPdfs } from './support/porting.ts';

const open = useConsole();
const SPANISH = { locale: 'es-MX' };

async function look(page, path: string, title: string | RegExp, name: string) {
  await visit(page, path);
  await arrived(page, title);
  await inspect(page, name);
}

/** Two days of Quetzal's and Ajolote's work. */
async function busyHub() {
  const hub = await Mexico.start(embeddedHome);
  const ported = await hub.scheduled('5510000001', '20260304');
  await hub.at('2026-03-04 11:20');
  const ranges = ['5510001000-5510001049', '5510002000-5510002009', '5510003000'];
  const disputed = await requestWithPdfs(hub, ranges, { Comments: 'Conmutador y líneas de la planta norte.' });
  await rejectSome(hub, disputed, ranges.slice(1), { Comments: 'La factura adjunta muestra otro titular.' });
  const PortID = await hub.companyRequested(['5510004000-5510004004']);
  const rejection = { PortID, DIDAResponse: 'N', ReasonCode: 'R003', ...documents(PortID, '1004', 'O') };
  await hub.accepted(hub.ajolote, '1004', rejection);
  await hub.admin.ok('POST', `/mx/reviews/${PortID}`, { uphold: true, comments: 'El poder no se puede leer.' });
  await hub.at('2026-03-04 12:35');
  const ready = await hub.ready('5510000002');
  await hub.requested('5510000003');
  const requested = await requestWithPdfs(hub, ['5510005000-5510005099', '5510006000-5510006019']);
  return { hub, ported, disputed, rejected: PortID, ready, requested };
}

it('shows every list with nothing in it', async () => {
  const hub = await Mexico.start(embeddedHome);
  const page = await open(hub.jaguar);
  await card(page, 'Awaiting your answer').getByText('No case awaits your answer.').waitFor();
  await inspect(page, 'porting-inbox-empty');
  await look(page, '/mx/ports', 'Cases', 'porting-cases-empty');
  await look(page, '/mx/numbers/5599999999', 'Number 5599999999', 'porting-number-empty');
  await look(page, `/mx/ports/${'1'.repeat(21)}`, 'Case not found', 'porting-case-empty');
  await look(page, `/mx/folios/${'1'.repeat(18)}`, 'Folio', 'porting-folio-empty');
  await look(page, '/mx/files', 'Files', 'porting-files-empty');
  await look(page, '/mx/messages', 'Messages', 'porting-mailbox-empty');
  await look(page, '/mx/messages?view=undelivered', 'Messages', 'porting-undelivered-empty');
  await look(page, '/mx/messages?view=unreadable', 'Messages', 'porting-unreadable-empty');
  await look(page, '/mx/new/8201', 'End an association', 'porting-form-empty');
  await page.getByText('There is no valid option at present.').waitFor();
  await inspect(await open(await member(hub.admin, 'reviewer', 'reviewer')), 'porting-reviews-empty');
});

it("shows a carrier's lists and cases, the soonest deadline first", async () => {
  const { hub, ported, disputed, rejected } = await busyHub();
  const page = await open(await member(hub.admin, 'mesa', 'carrier', { mx: '061' }, 'Mesa de control'), '', SPANISH);
  await expect
    .poll(() => card(page, 'Esperan su respuesta').locator('td[data-header="Plazo"]').allTextContents())
    .toEqual(['Vence en 10 min', 'Vence en 2 h']);
  await inspect(page, 'porting-inbox');

  await page.getByRole('searchbox').fill('+52 55 1000 0001');
  await button(page, 'Buscar').click();
  await arrived(page, 'Número 5510000001');
  expect(await card(page, 'Quién lo atiende hoy').textContent()).toContain('Quetzal Telecom');
  await inspect(page, 'porting-number');

  await link(page, ported).click();
  await arrived(page, ported);
  expect(await page.locator('.flow .current').textContent()).toBe('Portado');
  expect(await page.locator('.flow .arrow.taken').count()).toBe(4);
  await inspect(page, 'porting-case-ported');
  await look(page, `/mx/ports/${disputed}`, disputed, 'porting-case-disputed');
  await button(page, 'Ver todo el flujo').click();
  await expect.poll(() => page.getByRole('dialog').locator('.box.possible').count()).toBe(12);
  await inspect(page, 'porting-flow');
  await page.keyboard.press('Escape');

  await visit(page, `/mx/ports/${rejected}`);
  await page.getByRole('status').getByText('El poder no se puede leer.').waitFor();
  await card(page, 'Mensajes').getByText('1091').click();
  await card(page, 'Mensajes').getByText('<ReasonCode>R003</ReasonCode>').waitFor();
  await inspect(page, 'porting-case-rejected');
});

it('shows the forms', async () => {
  const { hub, ready, requested } = await busyHub();
  const recipient = await open(hub.quetzal, '', SPANISH);
  await look(recipient, '/mx/new', 'Nueva solicitud', 'porting-choices');
  await look(recipient, `/mx/ports/${ready}/send/1006`, 'Programar la portación', 'porting-form-1006');
  await visit(recipient, '/mx/new/1001');
  await field(recipient, 'Números').fill('5510007000-5510007019\n5510008000');
  await recipient.getByText('21 números · 5510007000 está hoy con Ajolote Móvil').waitFor();
  await choose(recipient, 'Persona moral');
  await inspect(recipient, 'porting-form-1001');

  const donor = await open(hub.ajolote, `/mx/ports/${requested}/send/1004`, SPANISH);
  await choose(donor, 'Rechazar algunos números');
  await button(donor, '5510005000-5510005099').click();
  await button(donor, '5510006000-5510006019').click();
  await donor.getByText('Portico sandbox: S').waitFor();
  await inspect(donor, 'porting-form-1004');
});

it("shows the reviewer's queue and desk", async () => {
  const { hub, disputed } = await busyHub();
  const page = await open(await member(hub.admin, 'reviewer', 'reviewer', {}, 'Mesa de revisión'), '', SPANISH);
  await page.getByText('Vence en 45 min').waitFor();
  await inspect(page, 'porting-reviews');
  await link(page, 'Dictaminar').click();
  await arrived(page, disputed);
  await button(page, 'Factura').click();
  await page.getByText('Portico sandbox: F').waitFor();
  await inspect(page, 'porting-review');
});

it('lets the regulator read, with no documents and no buttons, and the administrator end a case', async () => {
  const { hub, disputed } = await busyHub();
  const regulator = await open(await member(hub.admin, 'regulator', 'regulator'), `/mx/ports/${disputed}`);
  await card(regulator, 'Messages').getByText('1004').waitFor();
  expect(await regulator.locator('.page-header :is(button, .button)').count()).toBe(0);
  expect(await card(regulator, 'Documents').count()).toBe(0);

  const page = await open(hub.admin, '/mx/ports');
  await inspect(page, 'porting-cases');
  await field(page, 'Participant').selectOption('061');
  await field(page, 'Only those that await its answer').check();
  await expect.poll(() => page.locator('tbody tr').count()).toBe(2);

  await visit(page, `/mx/ports/${disputed}`);
  await button(page, 'End this case').click();
  await page.getByRole('dialog').getByLabel('Reason').fill('Asked for by both carriers');
  await page.getByRole('dialog').getByRole('button', { name: 'End this case' }).click();
  await page.getByRole('status').getByText('Asked for by both carriers').waitFor();
  expect(await hub.state(disputed)).toBe('TERMINATED');
});

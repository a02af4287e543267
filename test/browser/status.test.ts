import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { partialRejection } from '../mx/suites/company-port.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { Mexico } from '../support/mexico.ts';
import { inspect, NARROW, useBrowser } from './support/browser.ts';

const open = useBrowser();

async function ask(page: Page, folio: string, number: string) {
  await page.getByLabel('Folio').fill(folio);
  await page.getByLabel('Número telefónico').fill(number);
  await Promise.all([page.waitForResponse('**/mx/status'), page.getByRole('button', { name: 'Consultar' }).click()]);
  return page.getByRole('status').locator('> *').innerText();
}

it('speaks Spanish first, whatever the browser does, and follows a port to its end', async () => {
  const hub = await Mexico.start(embeddedHome);
  await hub.admin.ok('PUT', '/mx/participants/202', { name: '<b>Quetzal</b>, S.A.', kind: 'intermodal' });
  const PortID = await hub.companyRequested(['5510000100-5510000101']);
  const { folioId } = await hub.admin.get(`/mx/ports/${PortID}`);
  const page = await open(`${hub.admin.url}/status/`, { viewport: NARROW });
  await inspect(page, 'status-empty');
  expect(await ask(page, folioId, '55 1000 0100')).toMatch(/Portación solicitada.*hasta el 3 de marzo de 2026.*14:00/s);
  await inspect(page, 'status-requested');

  await hub.accepted(hub.ajolote, '1004', partialRejection(PortID, '5510000100 R001'));
  expect(await ask(page, folioId, '5510000101')).toContain('otros números de la solicitud');
  await hub.admin.ok('POST', `/mx/reviews/${PortID}`, { uphold: true });
  expect(await ask(page, folioId, '5510000100')).toContain('Motivo: El solicitante no es el titular del número.');
  await inspect(page, 'status-rejected');

  await hub.accepted(hub.quetzal, '1006', { PortID, PortExecDate: '20260304020000' });
  await hub.at('2026-03-04 02:00');
  expect(await ask(page, folioId, '5510000101')).toContain('Ahora le da servicio <b>Quetzal</b>, S.A.\n');
  await page.getByRole('button', { name: 'English' }).click();
  expect(await page.getByRole('status').innerText()).toMatch(/ported on 4 March 2026.*02:00/);
  expect(await page.locator('html').getAttribute('lang')).toBe('en');
  await inspect(page, 'status-ported');
});

it('works by keyboard, and says what is wrong with a field, a guess, or too many', async () => {
  const hub = await Mexico.start(embeddedHome);
  const page = await open(`${hub.admin.url}/status/`, { viewport: NARROW });
  for (const key of ['Tab', 'Tab', '1', 'Tab', ...'5510000100', 'Enter']) await page.keyboard.press(key);
  await page.getByText('El folio debe tener 18 dígitos.').waitFor();
  expect(await page.locator(':focus').getAttribute('id')).toBe('folio');
  await inspect(page, 'status-fault');

  const answers = [];
  for (let guess = 10; guess <= 20; guess++) answers.push(await ask(page, `2022603031200000${guess}`, '5510000100'));
  expect(answers.at(-2)).toContain('No encontramos');
  expect(answers.at(-1)).toMatch(/Demasiados intentos.*(59|60) min/);
});

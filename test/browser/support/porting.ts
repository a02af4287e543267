import type { Page } from 'playwright-core';
import { samplePdf } from '../../../shared/porting/mx/simulators/sample-pdf.ts';
import { list, type Mexico } from '../../support/mexico.ts';
import { field, settled } from './console.ts';

export const link = (page: Page, name: string | RegExp) => page.getByRole('link', { name, exact: true });
export const card = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
export const choose = (page: Page, name: string | RegExp) => page.getByRole('radio', { name, exact: true }).check();

/** Waits for the page of this title, and for all that it loads. */
export async function arrived(page: Page, title: string | RegExp) {
  await page.getByRole('heading', { level: 1, name: title }).waitFor();
  await settled(page);
}

/** Gives each of these document fields a PDF that shows the field's label. */
export async function attach(page: Page, ...labels: string[]) {
  for (const label of labels)
    await field(page, label).setInputFiles({ name: 'scan.PDF', mimeType: 'application/pdf', buffer: samplePdf(label) });
}

/** Waits for the case to which an accepted message leads. Gives its id. */
export async function accepted(page: Page) {
  await page.getByText('Message accepted:').waitFor();
  return /\/ports\/(\d+)/.exec(page.url())[1];
}

/** Types into each field, by its label. */
export async function fill(page: Page, values: Record<string, string>) {
  for (const [label, value] of Object.entries(values)) await field(page, label).fill(value);
}

/** The hub's words at the field that it faults, once that has the focus. */
export async function faultAt(page: Page, label: string) {
  const control = field(page, label).and(page.locator('[aria-invalid="true"]:focus'));
  const [id] = (await control.getAttribute('aria-describedby')).split(' ');
  return page.locator(`[id="${id}"]`).innerText();
}

export const stateOf = (page: Page) => page.locator('.page-header .badge').textContent();

/** Documents for a message that goes by the API, each with its type's letter and its content. */
export const enclosed = (portId: string, type: string, contents: Record<string, string | Buffer>) => ({
  Attachments: Object.entries(contents).map(([ending, content]) => ({
    FileName: `${portId}${type}-${ending}`,
    Content: Buffer.from(content).toString('base64'),
  })),
});

const pdfs = (portId: string, type: string, letters: string) =>
  enclosed(portId, type, Object.fromEntries([...letters].map((letter) => [`${letter}.pdf`, samplePdf(letter)])));

/** Quetzal asks Ajolote for a company's numbers, with documents that can be drawn. */
export function requestWithPdfs(hub: Mexico, ranges: string[], fields = {}) {
  const request = hub.companyRequest(hub.quetzal, ranges, fields);
  return hub.accepted(hub.quetzal, '1001', { ...request, ...pdfs(request.PortID, '1001', 'SIP') });
}

/** Ajolote rejects some ranges of a request. */
export function rejectSome(hub: Mexico, PortID: string, ranges: string[], fields = {}) {
  const Numbers = list(...ranges).Numbers.NumberRange.map((range, index) => ({
    ...range,
    ReasonCode: index % 2 ? 'R004' : 'R001',
  }));
  return hub.accepted(hub.ajolote, '1004', { PortID, Numbers, ...pdfs(PortID, '1004', 'F'), ...fields });
}

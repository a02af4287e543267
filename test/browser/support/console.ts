import type { Locator, Page } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { Client } from '../../support/client.ts';
import type { Home } from '../../support/home.ts';
import { TUESDAY } from '../../support/mexico.ts';
import { useBrowser } from './browser.ts';

/** A sandbox with nothing in it, for this test. Gives its administrator. `Mexico.start(home)` gives one with carriers. */
export async function emptySandbox(home: Home, clock = TUESDAY) {
  const hub = await home.startHub({ clock });
  onTestFinished(() => hub.close());
  return new Client(hub.url, hub.adminToken);
}

/** Follows a link of the console's own, such as `/mx/holidays`. */
export const visit = (page: Page, path: string) =>
  page.evaluate(`new Promise((resolve) => {
    const before = location.hash;
    addEventListener('hashchange', () => requestAnimationFrame(() => resolve()), { once: true });
    location.hash = ${JSON.stringify(path)};
    if (location.hash === before) resolve();
  })`);

export const menuOf = (page: Page) => page.getByRole('navigation', { name: /^Men[uú]$/ });

/** Waits until nothing on the page is loading. */
export async function settled(page: Page) {
  await page.getByRole('heading', { level: 1 }).waitFor();
  await page.locator('.loading').first().waitFor({ state: 'detached' });
}

/** Opens the console, in English, as whoever a client is: the administrator, a `member` or a party. */
export function useConsole() {
  const open = useBrowser();
  return async (user: Pick<Client, 'url' | 'secret'>, path?: string, options?: Parameters<typeof open>[1]) => {
    const page = await open(`${user.url}/console/${user.secret ? `#token=${user.secret}` : ''}`, options);
    await page.getByRole('heading', { level: 1 }).waitFor();
    if (path) await visit(page, path);
    await settled(page);
    return page;
  };
}

export const button = (within: Page | Locator, name: string | RegExp) =>
  within.getByRole('button', { name, exact: true });
export const field = (within: Page | Locator, label: string) => within.getByLabel(label, { exact: true });
export const rowOf = (within: Page | Locator, text: string | RegExp) =>
  within.getByRole('row').filter({ hasText: text });

/** Goes to a page by the menu. */
export async function choose(page: Page, entry: string) {
  await menuOf(page).getByRole('link', { name: entry, exact: true }).click();
  await page.getByRole('heading', { level: 1, name: entry }).waitFor();
  await settled(page);
}

/** Presses a dialog's button, and waits for the dialog to go. */
export async function finish(page: Page, name = 'Save') {
  await button(page.getByRole('dialog'), name).click();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
}

/** A table's body, as the texts of its cells. */
export async function cellsOf(table: Locator) {
  await table.waitFor();
  return Promise.all((await table.locator('tbody tr').all()).map((row) => row.getByRole('cell').allInnerTexts()));
}

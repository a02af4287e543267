import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { embeddedHome } from '../support/embedded-home.ts';
import { TUESDAY } from '../support/mexico.ts';
import { inspect, NARROW, useBrowser } from './support/browser.ts';

const open = useBrowser();
let hub;
beforeAll(async () => void (hub = await embeddedHome.startHub({ clock: TUESDAY })));
afterAll(() => hub.close());

it('finds a route by keyboard, and asks no other host', async () => {
  const page = await open(`${hub.url}/reference/`);
  await page.getByRole('heading', { name: 'API reference' }).waitFor();
  await inspect(page, 'reference');

  await page.getByRole('searchbox').fill('nothing like this');
  await page.getByText('No route matches.').waitFor();
  await page.getByRole('searchbox').fill('post SubsReqTime messages/1001');
  await page.getByRole('link', { name: /Port request/ }).waitFor();
  for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
  await page.locator('h1:focus', { hasText: 'POST /mx/messages/1001' }).waitFor();
  expect(page.url()).toBe(`${hub.url}/reference/#post-mx-messages-1001`);
  expect(await page.getByRole('main').innerText()).toMatch(/For a party of mx.*FolioID.*NumberFrom.*Answers.*verdict/s);
  await inspect(page, 'reference-message');

  const fetched = await page.evaluate('performance.getEntriesByType("resource").map(({ name }) => name)');
  expect(fetched.filter((url) => !url.startsWith(hub.url))).toEqual([]);
});

it('opens a shared link on a phone, whose command works', async () => {
  const page = await open(`${hub.url}/reference/#put-mx-participants-code`, { viewport: NARROW });
  const command = (await page.locator('pre').innerText()).replace('<code>', '101');
  const env = { PATH: process.env.PATH, PORTICO_TOKEN: hub.adminToken };
  const { stdout } = await promisify(execFile)('sh', ['-c', command], { env });
  expect(JSON.parse(stdout)).toMatchObject({ code: '101', name: '<name>' });
  await inspect(page, 'reference-participant');

  await page.getByRole('link', { name: 'All routes' }).click();
  await page.getByRole('searchbox').waitFor();
  await page.goto(`${hub.url}/reference/#get-nothing`);
  await page.getByText('This hub has no such route.').waitFor();
});

it('shows every route of the document within a narrow screen', async () => {
  const { paths } = await (await fetch(`${hub.url}/openapi.json`)).json();
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, { operationId }]) => [operationId, `${method.toUpperCase()} ${path}`]),
  );
  const page = await open(`${hub.url}/reference/`, { viewport: NARROW });
  await page.getByRole('searchbox').waitFor();
  const shown = await page.evaluate(
    async (ids) => {
      const seen = [];
      for (const id of ids) {
        const before = document.querySelector('h1');
        location.hash = id;
        while (document.querySelector('h1') === before) await new Promise((resolve) => setTimeout(resolve));
        const isWhole =
          document.documentElement.scrollWidth <= innerWidth &&
          !/undefined|\[object/.test(document.querySelector('main').innerText);
        seen.push([id, isWhole && document.querySelector('h1').textContent]);
      }
      return seen;
    },
    routes.map(([id]) => id),
  );
  expect(shown).toEqual(routes);
});

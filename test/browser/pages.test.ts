import { expect, it, onTestFinished } from 'vitest';
import { embeddedHome } from '../support/embedded-home.ts';
import { useBrowser } from './support/browser.ts';

const open = useBrowser();

it.each(['console', 'status', 'reference'])('runs no script that is put into /%s/', async (name) => {
  const hub = await embeddedHome.startHub();
  onTestFinished(() => hub.close());
  const page = await open(`${hub.url}/${name}`);
  expect(page.url()).toContain(`/${name}/`);
  page.removeAllListeners('console');
  const blocked = await page.evaluate(`new Promise((resolve) => {
    document.addEventListener('securitypolicyviolation', (event) => resolve(event.effectiveDirective));
    document.body.insertAdjacentHTML('beforeend', '<img src="data:," onerror="alert(1)">');
  })`);
  expect(blocked).toBe('script-src-attr');
});

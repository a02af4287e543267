import { existsSync } from 'node:fs';
import { mkdir, readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { chromium, type Browser, type Page } from 'playwright-core';
import { beforeAll, expect, onTestFinished } from 'vitest';

const WIDE = { width: 1360, height: 850 };
export const NARROW = { width: 375, height: 740 };

const QUIET = ['gpu', 'quic', 'background-networking', 'component-update', 'sync'].map((part) => `--disable-${part}`);

// The first has no window to draw around each page, and so needs half the CPU.
const BROWSERS = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'];

function findChromium() {
  const onPath = BROWSERS.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)));
  const found = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!found) throw new Error('Install Chromium, or name it in CHROMIUM.');
  return found;
}

// It ends with the process, which serves many files.
let launching: Promise<Browser>;

/** Each call gives a page that shares nothing, and whose faults fail its test. */
export function useBrowser() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await (launching ??= chromium.launch({ executablePath: findChromium(), args: QUIET }));
  });

  return async (url: string, { viewport = WIDE, locale = 'en-GB' } = {}) => {
    const context = await browser.newContext({ viewport, locale });
    // Generous, since the AWS home's stand-ins start each function cold.
    context.setDefaultTimeout(90_000);
    const page = await context.newPage();
    const faults: string[] = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('dialog', (dialog) => (faults.push(`A script said: ${dialog.message()}`), dialog.dismiss()));
    page.on('console', (line) => /Content Security Policy/.test(line.text()) && faults.push(line.text()));
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

const AXE = await readFile(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/**
 * Holds a page, wide and narrow, to axe-core and to the screen's width.
 * With SCREENSHOTS=FOLDER it also saves both there, under this name.
 */
export async function inspect(page: Page, name: string) {
  const before = page.viewportSize();
  for (const [size, viewport] of Object.entries({ wide: WIDE, narrow: NARROW })) {
    await page.setViewportSize(viewport);
    if (process.env.SCREENSHOTS) {
      await mkdir(process.env.SCREENSHOTS, { recursive: true });
      await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-${size}.png`), fullPage: true });
    }
    if (!(await page.evaluate('Boolean(window.axe)'))) await page.evaluate(AXE);
    const { violations } = await page.evaluate('axe.run({ resultTypes: ["violations"] })');
    const serious = violations
      .filter(({ impact }) => ['serious', 'critical'].includes(impact))
      .map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
    expect(serious, `${name}, ${size}`).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth'), `${name}, ${size}`).toBeLessThanOrEqual(
      viewport.width,
    );
  }
  await page.setViewportSize(before);
}

import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../', import.meta.url));
const STAMP = join(root, 'dist', 'web.sha256');
// All that a page may import.
const SOURCES = ['web', 'client', 'shared/platform/http/pages.ts', 'package-lock.json'];

const filesOf = (path) =>
  /\.\w+$/.test(path)
    ? [join(root, path)]
    : readdirSync(join(root, path), { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile())
        .map(({ parentPath, name }) => join(parentPath, name));

/** Every script builds first, so Vite runs only when a source has changed. */
export async function buildPages() {
  const hash = createHash('sha256');
  for (const file of SOURCES.flatMap(filesOf).sort()) hash.update(file).update(readFileSync(file));
  const digest = hash.digest('hex');
  if (existsSync(join(root, 'dist', 'web')) && existsSync(STAMP) && readFileSync(STAMP, 'utf8') === digest) return;
  // Whatever the caller's is: another would bundle React's slow checks.
  process.env.NODE_ENV = 'production';
  const { build } = await import('vite');
  await build({ configFile: join(root, 'web', 'vite.config.ts') });
  writeFileSync(STAMP, digest);
}

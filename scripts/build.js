import { build } from 'esbuild';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildPages } from './build-pages.js';

// Each target's programs, by their names in dist/. The others are built only when their own script names them.
const TARGETS = {
  portico: { portico: 'cli/main.ts', client: 'client/client.ts', sandbox: 'client/sandbox.ts', cdk: 'infra/index.ts' },
  infra: { infra: 'infra/main.ts' },
  bench: { bench: 'bench/main.ts' },
  'api-types': { 'api-types': 'scripts/api-types.ts' },
};
const DIST = fileURLToPath(new URL('../dist/', import.meta.url));
const ZOD = fileURLToPath(import.meta.resolve('zod'));
const [name = 'portico'] = process.argv.slice(2);

const { outputFiles } = await build({
  absWorkingDir: fileURLToPath(new URL('../', import.meta.url)),
  entryPoints: TARGETS[name],
  outdir: 'dist',
  bundle: true,
  packages: 'external',
  // Node would read its hundred files at the start of every command.
  alias: { zod: ZOD },
  platform: 'node',
  format: 'esm',
  target: 'node20',
  sourcemap: true,
  logLevel: 'warning',
  // So that a command loads no service that it does not use, and the package's entries share one copy of each class.
  splitting: name === 'portico',
  chunkNames: 'part-[hash]',
  write: false,
});
// Only what has changed is written, so that one script can build while another's tests run the programs.
for (const { path, contents, text } of outputFiles) {
  if (existsSync(path) && readFileSync(path).equals(contents)) continue;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
}
copyFileSync(join(dirname(ZOD), 'LICENSE'), join(DIST, 'zod.LICENSE'));
const isStale = (file) => file.startsWith('part-') && !outputFiles.some(({ path }) => basename(path) === file);
if (name === 'portico') for (const file of readdirSync(DIST).filter(isStale)) rmSync(join(DIST, file));
if (name === 'portico' || name === 'infra') await buildPages();

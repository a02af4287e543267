import { build } from 'esbuild';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildPages } from './build-pages.js';

// Each target's programs, by their names in dist/. The others are built only when their own script names them.
const TARGETS = {
  portico: { portico: 'cli/main.ts', client: 'client/client.ts', sandbox: 'client/sandbox.ts', cdk: 'infra/index.ts' },
  infra: { infra: 'infra/main.ts' },
  bench: { bench: 'bench/main.ts' },
  'api-types': { 'api-types': 'scripts/api-types.ts' },
};
const [name = 'portico'] = process.argv.slice(2);

// With a copy of its own, the sandbox would throw a ProblemError that is no instance of the exported one.
const oneClient = {
  name: 'one-client',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\.\/client\.ts$/ }, ({ importer }) =>
      /client[\\/]sandbox[\w-]*\.ts$/.test(importer) ? { path: './client.js', external: true } : undefined,
    ),
};

const { outputFiles } = await build({
  absWorkingDir: fileURLToPath(new URL('../', import.meta.url)),
  entryPoints: TARGETS[name],
  outdir: 'dist',
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20',
  sourcemap: true,
  logLevel: 'warning',
  plugins: [oneClient],
  write: false,
});
// Only what has changed is written, so that one script can build while another's tests run the programs.
for (const { path, contents, text } of outputFiles) {
  if (existsSync(path) && readFileSync(path).equals(contents)) continue;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
}
if (name === 'portico' || name === 'infra') await buildPages();

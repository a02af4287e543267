import { build } from 'esbuild';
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

await build({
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
});
if (name === 'portico' || name === 'infra') await buildPages();

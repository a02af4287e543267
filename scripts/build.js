import { build } from 'esbuild';
import { fileURLToPath } from 'node:url';
import { buildPages } from './build-pages.js';

// The others are built only when their own script names them.
const PROGRAMS = {
  portico: 'cli/main.ts',
  infra: 'infra/main.ts',
  bench: 'bench/main.ts',
  'api-types': 'scripts/api-types.ts',
};
const [name = 'portico'] = process.argv.slice(2);

await build({
  absWorkingDir: fileURLToPath(new URL('../', import.meta.url)),
  entryPoints: { [name]: PROGRAMS[name] },
  outdir: 'dist',
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20',
  sourcemap: true,
  logLevel: 'warning',
});
if (name === 'portico' || name === 'infra') await buildPages();

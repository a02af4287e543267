// Runs `npm ci` unless every package that the lock file requires is already installed at its locked version.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('../', import.meta.url);
const read = (path) => JSON.parse(readFileSync(new URL(path, root), 'utf8'));

function isInstalled([path, locked]) {
  if (path === '' || locked.optional || locked.inBundle) return true;
  try {
    return read(`${path}/package.json`).version === locked.version;
  } catch {
    return false;
  }
}

if (!Object.entries(read('package-lock.json').packages).every(isInstalled)) {
  console.error('Installing dependencies. This happens once.');
  // The native parts (LMDB, esbuild) ship prebuilt, so no install script needs to run. Nor may ours: `prepare` leads here.
  // An outer `npm install --global` or `npm pack --dry-run` hands its options down, so they are taken back.
  const options = '--include=dev --ignore-scripts --global=false --dry-run=false --no-audit --no-fund --loglevel=error';
  const { status } = spawnSync(`npm ci ${options}`, {
    cwd: fileURLToPath(root),
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  process.exit(status ?? 1);
}

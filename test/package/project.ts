import { execFile } from 'node:child_process';
import { cp, mkdir, readFile, writeFile } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));
const UNTRACKED = /^(\.git|\.cache|node_modules|dist|cdk\.out|data|client.api-types\.ts)$/;

// `npm run` tells its children about this checkout, and puts its tools on their path.
export const ENVIRONMENT = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(package|lifecycle|config_local)|NODE_ENV|VITEST)/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(':')
    .filter((folder) => !folder.includes('node_modules'))
    .join(':'),
};

export const run = (cwd: string, [command, ...args]: string[], env = {}) =>
  new Promise<string>((resolve, reject) =>
    execFile(command, args, { cwd, env: { ...ENVIRONMENT, ...env }, maxBuffer: 2 ** 26 }, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    ),
  );

export async function packedFile(scratch: string) {
  const name = await run(ROOT, ['npm', 'pack', '--silent', '--pack-destination', scratch]);
  return join(scratch, name.trim());
}

/** A repository of the checkout as it stands, with nothing built. */
export async function gitUrl(scratch: string) {
  const repository = join(scratch, 'repository');
  await cp(ROOT, repository, { recursive: true, filter: (path) => !UNTRACKED.test(relative(ROOT, path)) });
  const git = ['git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
  for (const words of [['init'], ['add', '--all'], ['commit', '--message', 'All']])
    await run(repository, [...git, ...words]);
  return `git+${pathToFileURL(repository)}`;
}

/** A user's project, with the manual's examples as its sources. */
export async function createProject(directory: string, source: string) {
  await mkdir(directory);
  const compilerOptions = { target: 'es2022', module: 'nodenext', strict: true, types: ['node'], outDir: 'out' };
  await writeFile(join(directory, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  await writeFile(join(directory, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  const manual = await readFile(join(ROOT, 'docs/package.md'), 'utf8');
  for (const [, name, code] of manual.matchAll(/```ts\n\/\/ (\S+)\n(.*?)```/gs))
    await writeFile(join(directory, name), code);
  await install(directory, source);
}

export const install = (directory: string, ...packages: string[]) =>
  run(directory, ['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages]);

/** At the versions that this checkout is tested with. */
export async function locked(...names: string[]) {
  const { packages } = JSON.parse(await readFile(join(ROOT, 'package-lock.json'), 'utf8'));
  return names.map((name) => `${name}@${packages[`node_modules/${name}`].version}`);
}

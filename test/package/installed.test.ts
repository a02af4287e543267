import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { removeDirectory, scratchDirectory } from '../support/embedded-home.ts';
import { createProject, ENVIRONMENT, gitUrl, install, locked, packedFile, run } from './project.ts';

const MISTAKES = `import { createClient, type AnswerOf, type BodyOf } from 'portico-clearinghouse';
import type { Sandbox } from 'portico-clearinghouse/sandbox';

export function mistakes(sandbox: Sandbox<'101'>, answer: AnswerOf<'GET /health'>, body: BodyOf<'PUT /mx/holidays'>) {
  const hub = createClient({ url: '' });
  // @ts-expect-error No such route.
  void hub.GET('/mx/nothing');
  // @ts-expect-error No body.
  void hub.POST('/mx/messages/1001');
  // @ts-expect-error No such participant.
  void sandbox.mx['202'];
  // @ts-expect-error No such fields.
  return [answer.nothing, body.nothing];
}
`;

let scratch: string;
const projectOf = (source: string) => join(scratch, source);
const folderIn = (source: string) => join(projectOf(source), 'node_modules/portico-clearinghouse');
const filesIn = async (source: string) =>
  (await readdir(folderIn(source), { recursive: true })).filter((file) => !file.startsWith('node_modules')).sort();

beforeAll(async () => {
  scratch = await scratchDirectory();
  await createProject(projectOf('pack'), await packedFile(scratch));
  await createProject(projectOf('git'), await gitUrl(scratch));
});
afterAll(() => removeDirectory(scratch));

it('holds no tests, maps or tools, and brings no CDK', async () => {
  const files = await filesIn('pack');
  const top = files.filter((file) => !/\/|^LICEN[CS]E/.test(file));
  expect(top).toEqual(['README.md', 'dist', 'docs', 'functions', 'package.json', 'server', 'shared']);
  expect(files.filter((file) => /\.(test\.ts|map)$/.test(file))).toEqual([]);
  const beside = await readdir(join(projectOf('git'), 'node_modules'));
  expect(beside.filter((name) => ['aws-cdk-lib', 'react', 'vite'].includes(name))).toEqual([]);
});

// So the slow checks below need only one of them.
it('is the same from a git URL as from a packed file', async () => {
  const files = await filesIn('pack');
  expect(await filesIn('git')).toEqual(files);
  for (const file of files.filter((name) => /^dist\/.*\.[jt]s$/.test(name))) {
    const [packed, built] = await Promise.all(['pack', 'git'].map((source) => readFile(join(folderIn(source), file))));
    expect(built.equals(packed), file).toBe(true);
  }
});

it.each(['pack', 'git'])('runs the demo from %s, and serves each page with its assets', async (source) => {
  const project = projectOf(source);
  const demo = spawn(join(project, 'node_modules/.bin/portico'), ['demo'], { cwd: project, env: ENVIRONMENT });
  const exited = once(demo, 'exit');
  onTestFinished(() => void demo.kill());
  let output = '';
  for (const stream of [demo.stdout, demo.stderr]) stream.on('data', (chunk) => (output += chunk));
  await expect.poll(() => demo.exitCode !== null || output.includes('Ctrl-C'), { timeout: 240_000 }).toBe(true);
  expect(output).toContain('Ctrl-C');
  const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(output);

  for (const page of ['console', 'status', 'reference']) {
    const html = await (await fetch(`${url}/${page}/`)).text();
    const assets = [...html.matchAll(/(?:src|href)="(\/assets\/[^"]+)"/g)].map(([, path]) => path);
    expect(assets, page).toContainEqual(expect.stringMatching(/\.js$/));
    for (const asset of assets) expect((await fetch(url + asset)).status, asset).toBe(200);
  }
  demo.kill('SIGINT');
  expect((await exited)[0]).toBe(0);
});

describe("with the manual's examples compiled", () => {
  let project: string;
  beforeAll(async () => {
    project = projectOf('pack');
    await install(project, ...(await locked('typescript', '@types/node', 'aws-cdk-lib', 'constructs')));
    await writeFile(join(project, 'mistakes.ts'), MISTAKES);
    await run(project, ['node_modules/.bin/tsc']);
  });

  it("runs a carrier's test", async () => {
    expect(await run(project, ['node', '--test', '--test-reporter=tap', 'out/port.test.js'])).toContain('# pass 1');
  });

  it('loads by require too', async () => {
    const script = `['', '/sandbox', '/cdk'].flatMap((path) => Object.keys(require('portico-clearinghouse' + path))).join()`;
    expect(await run(project, ['node', '--print', script])).toBe(
      'ProblemError,createClient,unwrap,startSandbox,addHub\n',
    );
  });

  it("synthesizes an operator's app, whose bundles hold the hub's code", async () => {
    await run(project, ['node', 'out/app.js'], { CDK_OUTDIR: 'cdk.out' });
    const assembly = join(project, 'cdk.out');
    const files = await readdir(assembly);
    const stacks = ['backups', 'npdb-data', 'npdb-core', 'npdb-mx', 'npdb-devices', 'npdb-listeners', 'npdb-web'];
    expect(files).toEqual(expect.arrayContaining(stacks.map((name) => `${name}.template.json`)));
    expect(files).not.toContain('npdb-spdc.template.json');

    expect(files.filter((name) => existsSync(join(assembly, name, 'console/index.html')))).toHaveLength(1);

    const { Resources } = JSON.parse(await readFile(join(assembly, 'npdb-mx.template.json'), 'utf8'));
    const { Properties } = Object.values(Resources).find(
      (one) => one.Properties?.Description === 'npdb mx-port-request',
    );
    const bundle = join(assembly, `asset.${Properties.Code.S3Key.replace('.zip', '')}`, 'index.mjs');
    expect(await readFile(bundle, 'utf8')).toContain('/mx/messages/');
  });
});

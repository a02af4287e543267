import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Code } from 'aws-cdk-lib/aws-lambda';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { manifest } from '../../functions/manifest.ts';
import { fromCondaForge } from '../aws/stand-ins/install.ts';
import { RESTORED, SANDBOX, synthesizedApp } from '../infra/synthesized.ts';
import { removeDirectory, scratchDirectory } from '../support/embedded-home.ts';
import { run } from './run.ts';

const EXCEPTIONS = [
  // A DependsOn that a reference already implies. CDK writes one from each function to its role, and it is harmless.
  'W3005',
];
const REGIONS = ['us-east-1', 'mx-central-1'];

let folder: string;
let python: string;

beforeAll(async () => {
  python = join(fromCondaForge('cfn-lint', ['cfn-lint=1.47', 'python=3.12']), 'bin', 'python');
  folder = await scratchDirectory();
  mkdirSync(join(folder, 'code'));
  writeFileSync(join(folder, 'code', 'index.mjs'), '');
});
afterAll(() => removeDirectory(folder));

/** As deployed, but for the hash of each function's code. */
const templatesOf = (context: object) =>
  Object.values(synthesizedApp(manifest, context, () => Code.fromAsset(join(folder, 'code'))).templates).map(
    (template) => template.toJSON(),
  );

/** Every error and warning, by the schemas that come with cfn-lint. It calls no AWS. */
async function findingsOf(templates: object[]): Promise<string[]> {
  const files = templates.map((template, index) => {
    writeFileSync(join(folder, `${index}.json`), JSON.stringify(template, null, 1));
    return `${index}.json`;
  });
  // The package's own launcher does not start everywhere.
  const main = ['-c', 'from cfnlint.runner import main; main()'];
  const options = ['--format', 'json', '--non-zero-exit-code', 'none', '--ignore-checks', ...EXCEPTIONS];
  const output = await run(python, [...main, ...options, '--regions', ...REGIONS, '--', ...files], { cwd: folder });
  return JSON.parse(output).map(({ Rule, Location, Message }) => `${Rule.Id} ${Location.Path?.join('/')}: ${Message}`);
}

it.each([
  ['a live hub', { alarmEmail: 'operations@example.com', bucketReaders: 'GBVF=arn:aws:iam::111122223333:role/eir' }],
  ['a sandbox', SANDBOX],
  ['a restored hub', { ...RESTORED, services: 'platform' }],
])(
  'cfn-lint finds nothing in %s',
  async (_, context) => expect(await findingsOf(templatesOf(context))).toEqual([]),
  600_000,
);

it('cfn-lint finds a property that CloudFormation would refuse', async () => {
  const [data] = templatesOf({ services: 'platform' });
  data.Resources.TableCD117FA1.Properties.DeletionProtection = true;
  expect(await findingsOf([data])).toEqual([expect.stringMatching(/^E\d+ .*DeletionProtection/)]);
});

import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { manifest } from '../functions/manifest.ts';
import portRequest from '../functions/mx/port-request.ts';
import { bundleFunctions } from '../infra/bundle.ts';
import { median } from './wrk.ts';
import { output, timed } from './processes.ts';

export interface LambdaFigures {
  readonly name: string;
  readonly bytes: number;
  readonly zipped: number;
  /** Seconds for a new Node process to import it, and to import an empty module. */
  readonly cold: number;
  readonly empty: number;
}

// Importing a bundle makes its clients, and calls nothing.
const ENVIRONMENT = {
  AWS_EC2_METADATA_DISABLED: 'true',
  AWS_ACCESS_KEY_ID: 'testing',
  AWS_SECRET_ACCESS_KEY: 'testing',
  AWS_REGION: 'us-east-1',
  AWS_ENDPOINT_URL: 'http://127.0.0.1:9',
  PORTICO_TABLE: 'none',
  PORTICO_BUCKET: 'none',
};

async function importTime(path: string): Promise<number> {
  const times: number[] = [];
  const args = ['-e', `import(${JSON.stringify(pathToFileURL(path).href)})`];
  while (times.length < 9) times.push(await timed(() => output(process.execPath, args, ENVIRONMENT)));
  return median(times);
}

export async function measureLambda(directory: string): Promise<LambdaFigures> {
  await bundleFunctions(manifest, directory);
  const folder = join(directory, portRequest.name);
  const [bundle, empty] = [join(folder, 'index.mjs'), join(directory, 'empty.mjs')];
  await writeFile(empty, '');
  const code = Buffer.concat(await Promise.all((await readdir(folder)).map((file) => readFile(join(folder, file)))));
  return {
    name: portRequest.name,
    bytes: code.length,
    zipped: gzipSync(code).length,
    cold: await importTime(bundle),
    empty: await importTime(empty),
  };
}

import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { TestProject } from 'vitest/node';
import makeScratchFolder from '../../support/scratch-folder.ts';
import { startDynamoDb } from './dynamo-db.ts';
import { installPython } from './install.ts';
import { freePort, startServer } from './server.ts';

declare module 'vitest' {
  interface ProvidedContext {
    /** `scratch` lasts for one run, and holds its bundles, its templates, its tables and the servers' logs. */
    standIns: { dynamoDb: string; moto: string; scratch: string };
  }
}

const RUN_MOTO = fileURLToPath(new URL('run-moto.py', import.meta.url));

async function startMoto(scratch: string) {
  const port = String(await freePort());
  const url = `http://127.0.0.1:${port}`;
  const command = [installPython(), RUN_MOTO, '--host', '127.0.0.1', '--port', port];
  return { url, stop: await startServer(url, command, scratch, join(scratch, 'moto.log')) };
}

export default async function startStandIns(project: TestProject) {
  const removeScratch = await makeScratchFolder();
  const scratch = tmpdir();
  const [moto, dynamoDb] = await Promise.all([startMoto(scratch), startDynamoDb(scratch)]);
  project.provide('standIns', { dynamoDb: dynamoDb.url, moto: moto.url, scratch });
  return async () => {
    await Promise.all([moto.stop(), dynamoDb.stop()]);
    await removeScratch();
  };
}

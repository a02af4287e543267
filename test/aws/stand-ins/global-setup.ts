import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { TestProject } from 'vitest/node';
import { installDynamoDb, installJava, installPython } from './install.ts';
import { DYNAMODB_PID_FILE, freePort, startServer } from './server.ts';

declare module 'vitest' {
  interface ProvidedContext {
    /** `scratch` lasts for one run, and holds its bundles, its templates and the servers' logs. */
    standIns: { dynamoDb: string; moto: string; scratch: string };
    dynamoDbCommand: string[];
  }
}

const RUN_MOTO = fileURLToPath(new URL('run-moto.py', import.meta.url));

// It lives for a few test files, which is too short for the optimizing compiler or a parallel collector to pay.
const JVM_OPTIONS = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-Xmn128m', '-XX:-UsePerfData'];

/** DynamoDB is Amazon's own stand-in, because moto's lets racing transactions all win. The test files start it. */
export default async function startStandIns(project: TestProject) {
  const [java, emulator, python] = [installJava(), installDynamoDb(), installPython()];
  const scratch = await mkdtemp(join(tmpdir(), 'portico-aws-'));
  const motoPort = String(await freePort());
  const moto = `http://127.0.0.1:${motoPort}`;
  const motoCommand = [python, RUN_MOTO, '--host', '127.0.0.1', '--port', motoPort];
  const { stop: stopMoto } = await startServer(moto, motoCommand, scratch, join(scratch, 'moto.log'));

  const port = String(await freePort());
  project.provide('dynamoDbCommand', [
    ...[
      java,
      ...JVM_OPTIONS,
      `-Djava.library.path=${join(emulator, 'DynamoDBLocal_lib')}`,
      '-jar',
      join(emulator, 'DynamoDBLocal.jar'),
    ],
    ...['-inMemory', '-sharedDb', '-disableTelemetry', '-port', port],
  ]);
  project.provide('standIns', { dynamoDb: `http://127.0.0.1:${port}`, moto, scratch });
  return async () => {
    await stopMoto();
    // The test process that started it is killed with no chance to end it.
    await readFile(join(scratch, DYNAMODB_PID_FILE), 'utf8')
      .then((pid) => process.kill(Number(pid), 'SIGKILL'))
      .catch(() => undefined);
    await rm(scratch, { recursive: true, force: true });
  };
}

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { DynamoDB } from '@aws-sdk/client-dynamodb';
import { installDynamoDb, installJava, installPython } from './install.ts';
import { freePort, startServer } from './server.ts';

// Its load is too light for the optimizing compiler or a parallel collector to pay.
const JVM_OPTIONS = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-Xmn128m', '-XX:-UsePerfData'];

// Its SQLite file keeps the stream records of every table that it ever had (`us`), and the transactions' tokens (`tr`).
// Without these, each write scans them, and it gets slower until large writes time out.
const INDEXES = `
  CREATE INDEX us_by_stream ON us (StreamID, SequenceNumber);
  CREATE INDEX us_by_age ON us (CreationDateTime);
  CREATE INDEX tr_by_age ON tr (CreationDateTime);`;

function runSql(scratch: string, sql: string) {
  const script = 'import sqlite3, sys; sqlite3.connect(sys.argv[1]).executescript(sys.argv[2])';
  execFileSync(installPython(), ['-c', script, join(scratch, 'shared-local-instance.db'), sql]);
}

/** Amazon's own stand-in, because moto's lets racing transactions all win. */
export async function startDynamoDb(scratch: string) {
  const emulator = installDynamoDb();
  const port = String(await freePort());
  const url = `http://127.0.0.1:${port}`;
  const command = [
    ...[installJava(), ...JVM_OPTIONS, `-Djava.library.path=${join(emulator, 'DynamoDBLocal_lib')}`],
    ...[
      '-jar',
      join(emulator, 'DynamoDBLocal.jar'),
      '-dbPath',
      scratch,
      '-sharedDb',
      '-disableTelemetry',
      '-port',
      port,
    ],
  ];
  runSql(scratch, 'PRAGMA journal_mode = WAL');
  const stop = await startServer(url, command, scratch, join(scratch, 'dynamodb.log'));
  // Its first request makes its own tables.
  const credentials = { accessKeyId: 'testing', secretAccessKey: 'testing' };
  const client = new DynamoDB({ endpoint: url, region: 'us-east-1', credentials, defaultsMode: 'standard' });
  await client.listTables().finally(() => client.destroy());
  runSql(scratch, INDEXES);
  return { url, stop };
}

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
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

/** It makes them at its first request that looks signed. */
async function makeOwnTables(url: string) {
  const headers = {
    authorization: 'AWS4-HMAC-SHA256 Credential=testing/20260101/us-east-1/dynamodb/aws4_request, Signature=0',
    'x-amz-target': 'DynamoDB_20120810.ListTables',
  };
  const response = await fetch(url, { method: 'POST', headers, body: '{}' });
  const answer = await response.text();
  if (!response.ok) throw new Error(`DynamoDB Local refused its first request: ${answer}`);
}

/** Amazon's own stand-in, because moto's lets racing transactions all win. */
export async function startDynamoDb(scratch: string) {
  const emulator = installDynamoDb();
  const port = String(await freePort());
  const url = `http://127.0.0.1:${port}`;
  const java = [installJava(), ...JVM_OPTIONS, `-Djava.library.path=${join(emulator, 'DynamoDBLocal_lib')}`];
  const options = ['-dbPath', scratch, '-sharedDb', '-disableTelemetry', '-port', port];
  const command = [...java, '-jar', join(emulator, 'DynamoDBLocal.jar'), ...options];
  runSql(scratch, 'PRAGMA journal_mode = WAL');
  const stop = await startServer(url, command, scratch, join(scratch, 'dynamodb.log'));
  await makeOwnTables(url);
  runSql(scratch, INDEXES);
  return { url, stop };
}

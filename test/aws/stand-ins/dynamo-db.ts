import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';
import { DYNAMODB_PID_FILE, startServer } from './server.ts';

// DynamoDB Local gets slower with everything that it has stored, deleted tables too, until large writes time out.
const MOST_STORED_BYTES = 3_000_000;

let server: Awaited<ReturnType<typeof startServer>> | undefined;
let storedBytes = 0;

export const noteStored = (writes: unknown) => void (storedBytes += JSON.stringify(writes).length);

/** Keeps the one that runs, unless it has stored much. The run's teardown ends the last. */
export async function ensureDynamoDb() {
  if (server && storedBytes < MOST_STORED_BYTES) return;
  await server?.stop();
  const { dynamoDb, scratch } = inject('standIns');
  server = await startServer(dynamoDb, inject('dynamoDbCommand'), scratch, join(scratch, 'dynamodb.log'));
  writeFileSync(join(scratch, DYNAMODB_PID_FILE), String(server.pid));
  storedBytes = 0;
}

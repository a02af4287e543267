import { randomUUID } from 'node:crypto';
import { createLog } from '../log.ts';
import type { Platform } from '../platform.ts';
import { realClock, sandboxClock } from '../time/clock.ts';
import { cloudWatchGauges } from './cloudwatch-gauges.ts';
import { DynamoStore } from './dynamo-store.ts';
import type { Environment } from './environment.ts';
import { managedSecrets } from './managed-secrets.ts';
import { S3Files } from './s3-files.ts';
import { DynamoDBClient, S3Client, SecretsManagerClient, SFNClient, SQSClient } from './sdk.ts';
import { snsSms } from './sns-sms.ts';
import { sqsWakeups } from './sqs-wakeups.ts';
import { stepFunctions } from './step-functions.ts';

// The SDK's default is to wait for ever, which would spend a route's 29 seconds on one lost packet.
const requestHandler = { connectionTimeout: 3000, socketTimeout: 10_000 };

/** @param lasting for a process that has no time limit to end a request which S3 never answers */
export function awsPlatform(environment: Environment, { lasting = false } = {}): Platform {
  const store = new DynamoStore(
    new DynamoDBClient({ requestHandler, cacheMiddleware: true }),
    environment.PORTICO_TABLE,
  );
  // By default a presigned upload carries the checksum of an empty body, and S3 refuses the real one.
  const s3 = new S3Client({
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
    ...(lasting && { requestHandler }),
  });
  const sandbox = environment.PORTICO_SANDBOX_CLOCK !== undefined;
  return {
    store,
    files: new S3Files(s3, environment.PORTICO_BUCKET),
    secrets: managedSecrets(new SecretsManagerClient({ requestHandler }), environment.PORTICO_SECRETS),
    wakeups: sqsWakeups(new SQSClient({ requestHandler }), environment.PORTICO_QUEUES),
    workflows: stepFunctions(new SFNClient({ requestHandler }), environment.PORTICO_MACHINES),
    sns: snsSms(),
    clock: sandbox ? sandboxClock(store) : realClock,
    log: createLog(environment.PORTICO_LOG_LEVEL),
    gauges: cloudWatchGauges(environment.PORTICO_HUB),
    sandbox,
    host: { id: randomUUID(), alone: false, width: 64, running: new Map() },
  };
}

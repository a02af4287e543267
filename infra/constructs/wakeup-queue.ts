import { Duration } from 'aws-cdk-lib';
import { Queue, QueueEncryption } from 'aws-cdk-lib/aws-sqs';
import type { Construct } from 'constructs';
import { STEP_MS } from '../../shared/platform/tasks/jobs.ts';
import { DeadLetters } from './dead-letters.ts';

export class WakeupQueue extends Queue {
  /** @param timeoutMs that of the function which reads it */
  constructor(scope: Construct, id: string, timeoutMs = STEP_MS) {
    super(scope, id, {
      // AWS advises six times the function's time-out and five receives, to ride out throttling.
      visibilityTimeout: Duration.millis(6 * timeoutMs),
      deadLetterQueue: { queue: new DeadLetters(scope, `${id}-dead-letters`), maxReceiveCount: 5 },
      encryption: QueueEncryption.SQS_MANAGED,
      enforceSSL: true,
    });
  }
}

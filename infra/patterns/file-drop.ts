import { Duration, type Stack } from 'aws-cdk-lib';
import { Match, Rule } from 'aws-cdk-lib/aws-events';
import { SqsQueue } from 'aws-cdk-lib/aws-events-targets';
import { SqsEventSource } from 'aws-cdk-lib/aws-lambda-event-sources';
import type { FileFunction } from '../../shared/platform/manifest.ts';
import { allow } from '../constructs/grants.ts';
import { HubFunction } from '../constructs/hub-function.ts';
import { WakeupQueue } from '../constructs/wakeup-queue.ts';
import type { Hub } from '../hub.ts';

const TIMEOUT = Duration.minutes(1);

/** A function that hears of new objects. EventBridge carries them, so the data's stack need not know of this one. */
export class FileDrop extends HubFunction {
  constructor(stack: Stack, hub: Hub, declared: FileFunction) {
    super(stack, hub, declared, { timeout: TIMEOUT });
    const { bucket } = hub.data;
    const queue = new WakeupQueue(stack, `${declared.name}-queue`, TIMEOUT.toMilliseconds());
    new Rule(this, 'Rule', {
      eventPattern: {
        source: ['aws.s3'],
        detailType: ['Object Created'],
        detail: { bucket: { name: [bucket.bucketName] }, object: { key: Match.wildcard(declared.pattern) } },
      },
      targets: [new SqsQueue(queue)],
    });
    this.lambda.addEventSource(new SqsEventSource(queue, { batchSize: 1, reportBatchItemFailures: true }));
    const versions = allow(['s3:GetObjectVersion', 's3:DeleteObjectVersion'], [bucket.arnForObjects(declared.pattern)]);
    for (const statement of versions) this.lambda.addToRolePolicy(statement);
  }
}

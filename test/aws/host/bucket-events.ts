import { randomUUID } from 'node:crypto';
import { s3, sqs } from './clients.ts';
import type { Endpoint, SdkCall } from './endpoint.ts';
import { like } from './iam/policy.ts';
import { queueUrlOf } from './pump-queue.ts';
import { ACCOUNT, REGION, type DeployedStack, type Json } from './template.ts';

/** EventBridge's matching, as far as the templates use it. */
function matches(pattern: Json, value: Json): boolean {
  if (!Array.isArray(pattern)) return Object.keys(pattern).every((name) => matches(pattern[name], value?.[name]));
  return pattern.some((wanted) => {
    if (typeof wanted === 'string') return wanted === value;
    if (!wanted.wildcard) throw new Error(`The test host does not know the pattern ${JSON.stringify(wanted)}.`);
    return like(wanted.wildcard, value);
  });
}

function rulesOf(stack: DeployedStack) {
  return stack.resources('AWS::Events::Rule').flatMap(({ properties: { EventPattern, Targets, State } }) => {
    if (State !== 'ENABLED' || !EventPattern?.source?.includes('aws.s3')) return [];
    const statements = stack
      .resources('AWS::SQS::QueuePolicy')
      .flatMap(({ properties }) => properties.PolicyDocument.Statement)
      .filter(({ Effect, Principal }) => Effect === 'Allow' && Principal.Service === 'events.amazonaws.com');
    return Targets.map(({ Arn }) => {
      const queue = stack.resolve(Arn);
      const isAllowed = ({ Action, Resource }) =>
        Action.includes('sqs:SendMessage') && stack.resolve(Resource) === queue;
      if (!statements.some(isAllowed)) throw new Error(`EventBridge may not send to ${queue}.`);
      return { pattern: stack.resolve(EventPattern), queue };
    });
  });
}

/** Sends "Object Created", in the form that S3's guide gives, to the queue of each rule that matches it. */
export function pumpBucketEvents({ calls }: Endpoint, stacks: readonly DeployedStack[]) {
  const rules = stacks.flatMap(rulesOf);
  const announcing = stacks.flatMap((stack) =>
    stack
      .resources('AWS::S3::Bucket')
      .filter(({ properties }) => properties.NotificationConfiguration?.EventBridgeConfiguration?.EventBridgeEnabled)
      .map(({ id }) => stack.resolve({ Ref: id })),
  );

  async function announce({ operation, status, input: { Bucket, Key }, version: VersionId }: SdkCall) {
    if (status !== 200 || !/^s3:(PutObject|CompleteMultipartUpload)$/.test(operation) || !announcing.includes(Bucket))
      return;
    const object: Json = { key: Key, 'version-id': VersionId };
    const event = {
      ...{ version: '0', id: randomUUID(), 'detail-type': 'Object Created', source: 'aws.s3' },
      ...{ account: ACCOUNT, region: REGION, detail: { bucket: { name: Bucket }, object, reason: operation.slice(3) } },
    };
    for (const { queue } of rules.filter(({ pattern }) => matches(pattern, event))) {
      object.size ??= (await s3.headObject({ Bucket, Key, VersionId })).ContentLength;
      await sqs.sendMessage({ QueueUrl: await queueUrlOf(queue), MessageBody: JSON.stringify(event) });
    }
  }

  return (signal: AbortSignal) =>
    new Promise<void>((resolve, reject) => {
      calls.on('call', (call) => void announce(call).catch(reject));
      signal.addEventListener('abort', () => resolve());
    });
}

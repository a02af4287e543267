import type { SdkRequest } from '../sdk-request.ts';
import { ACCOUNT, REGION, type Json } from '../template.ts';
import type { Need } from './policy.ts';

const arn = (service: string, name: string) => `arn:aws:${service}:${REGION}:${ACCOUNT}:${name}`;
const sendTo = (queueUrl: string) => [{ action: 'sqs:SendMessage', resource: arn('sqs', queueUrl.split('/').at(-1)) }];

const rows = (action: string, table: string, partitions: string[]): Need => ({
  action: `dynamodb:${action}`,
  resource: arn('dynamodb', `table/${table}`),
  context: { 'dynamodb:LeadingKeys': [...new Set(partitions)] },
});
const oneRow =
  (action: string) =>
  ({ TableName, Key, Item }: Json) => [rows(action, TableName, [(Key ?? Item).pk.S])];

const ITEM_ACTIONS = {
  Put: 'PutItem',
  Delete: 'DeleteItem',
  Update: 'UpdateItem',
  ConditionCheck: 'ConditionCheckItem',
};

/** AWS does not say whether it judges the items one by one, so one statement must allow all those of an action. */
function transaction({ TransactItems }: Json): Need[] {
  const groups = new Map<string, string[]>();
  for (const item of TransactItems) {
    const [[kind, { TableName, Key, Item }]] = Object.entries<Json>(item);
    const group = `${ITEM_ACTIONS[kind] ?? kind} ${TableName}`;
    groups.set(group, [...(groups.get(group) ?? []), (Key ?? Item).pk.S]);
  }
  return [...groups].map(([group, partitions]) => rows(...(group.split(' ') as [string, string]), partitions));
}

function query({ TableName, IndexName, KeyConditionExpression, ExpressionAttributeValues }: Json): Need[] {
  const [, value] = /^pk = (:\w+)/.exec(KeyConditionExpression) ?? [];
  if (!value || IndexName) throw new Error(`The test host cannot find the partition of ${KeyConditionExpression}.`);
  return [rows('Query', TableName, [ExpressionAttributeValues[value].S])];
}

const object =
  (action: string) =>
  ({ Bucket, Key }: Json) => [{ action: `s3:${action}`, resource: `arn:aws:s3:::${Bucket}/${Key}` }];
const listing = ({ Bucket, Prefix }: Json): Need[] => [
  { action: 's3:ListBucket', resource: `arn:aws:s3:::${Bucket}`, context: Prefix ? { 's3:prefix': [Prefix] } : {} },
];

/** From the Service Authorization Reference, and DynamoDB's "Using IAM with DynamoDB transactions". */
const NEEDS: Record<string, (input: Json) => Need[]> = {
  'dynamodb:GetItem': oneRow('GetItem'),
  'dynamodb:PutItem': oneRow('PutItem'),
  'dynamodb:DeleteItem': oneRow('DeleteItem'),
  'dynamodb:Query': query,
  'dynamodb:TransactWriteItems': transaction,
  'dynamodb:BatchGetItem': ({ RequestItems }) =>
    Object.entries<Json>(RequestItems).map(([table, { Keys }]) =>
      rows(
        'BatchGetItem',
        table,
        Keys.map(({ pk }) => pk.S),
      ),
    ),
  's3:GetObject': object('GetObject'),
  's3:HeadObject': object('GetObject'),
  's3:PutObject': object('PutObject'),
  's3:CreateMultipartUpload': object('PutObject'),
  's3:UploadPart': object('PutObject'),
  's3:CompleteMultipartUpload': object('PutObject'),
  's3:AbortMultipartUpload': object('AbortMultipartUpload'),
  's3:DeleteObject': object('DeleteObject'),
  's3:GetObjectVersion': object('GetObjectVersion'),
  's3:DeleteObjectVersion': object('DeleteObjectVersion'),
  's3:ListObjectsV2': listing,
  'sqs:SendMessageBatch': ({ QueueUrl }) => sendTo(QueueUrl),
  'states:StartExecution': ({ stateMachineArn }) => [{ action: 'states:StartExecution', resource: stateMachineArn }],
  // It has no resource type, so only a grant on `*` matches.
  'states:SendTaskSuccess': () => [{ action: 'states:SendTaskSuccess', resource: '*' }],
  'secretsmanager:GetSecretValue': ({ SecretId }) => [{ action: 'secretsmanager:GetSecretValue', resource: SecretId }],
  'sns:Publish': ({ TopicArn, TargetArn }) => [{ action: 'sns:Publish', resource: TopicArn ?? TargetArn ?? '*' }],
};

/** What a request needs of its signer's role. An operation that is not listed is an error. */
export function needsOf({ operation, input }: SdkRequest): Need[] {
  if (!NEEDS[operation]) throw new Error(`The test host does not know what ${operation} needs of a role.`);
  return NEEDS[operation](input);
}

/** S3 admits that an object is missing only to a role that may list the bucket. */
export const needsOfAnswer = ({ operation, input }: SdkRequest, status: number): Need[] =>
  status === 404 && /^s3:(Get|Head)Object$/.test(operation) ? listing({ Bucket: input.Bucket }) : [];

/** The calls of a state machine's tasks. Their targets are constants, so the definition tells them all. */
export const needsOfMachine = ({ States }: Json): Need[] =>
  Object.values<Json>(States).flatMap(({ Type, Resource, Parameters }) => {
    if (['Choice', 'Wait', 'Pass', 'Succeed', 'Fail'].includes(Type)) return [];
    if (Resource?.startsWith('arn:aws:states:::sqs:sendMessage')) return sendTo(Parameters.QueueUrl);
    throw new Error(`The test host does not know what a state of ${Resource ?? Type} needs of a role.`);
  });

/** Lambda reads an event source, and reports the batches that it drops, under the function's own role. */
export function needsOfEventSource({ EventSourceArn: resource, DestinationConfig }: Json): Need[] {
  const actions = resource.startsWith('arn:aws:sqs:')
    ? ['sqs:ReceiveMessage', 'sqs:DeleteMessage', 'sqs:GetQueueAttributes']
    : ['dynamodb:DescribeStream', 'dynamodb:GetShardIterator', 'dynamodb:GetRecords'];
  const dropped = DestinationConfig?.OnFailure.Destination;
  return [
    ...actions.map((action) => ({ action, resource })),
    ...(dropped ? [{ action: 'sqs:SendMessage', resource: dropped }] : []),
  ];
}

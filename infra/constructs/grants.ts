import { PolicyStatement } from 'aws-cdk-lib/aws-iam';
import { EVERYTHING, type Access } from '../../shared/platform/access.ts';
import type { HubData } from '../hub.ts';

/** The statements that give a role what the manifest grants. A transaction needs each item's action. */
export function statementsFor(access: Required<Access>, { table, bucket, secrets }: HubData): PolicyStatement[] {
  const rows = (areas: readonly string[], ...actions: string[]): PolicyStatement[] =>
    allow(
      actions.map((action) => `dynamodb:${action}`),
      areas.length > 0 ? [table.tableArn] : [],
      areas.includes(EVERYTHING)
        ? undefined
        : { 'ForAllValues:StringLike': { 'dynamodb:LeadingKeys': areas.flatMap((area) => [area, `${area}#*`]) } },
    );
  const objects = (folders: readonly string[]): string[] =>
    (folders.includes(EVERYTHING) ? [''] : folders).map((folder) => bucket.arnForObjects(`${folder}*`));

  return [
    ...rows(access.reads, 'GetItem', 'BatchGetItem', 'Query', 'ConditionCheckItem'),
    // One statement, since a transaction puts rows of both kinds and its condition may be given all their keys at once.
    ...rows([...access.writes, ...access.appends], 'PutItem'),
    ...rows(access.writes, 'DeleteItem'),
    ...allow(['s3:GetObject'], objects(access.readsFiles)),
    ...allow(
      ['s3:ListBucket'],
      access.readsFiles.length > 0 ? [bucket.bucketArn] : [],
      access.readsFiles.includes(EVERYTHING)
        ? undefined
        : { StringLike: { 's3:prefix': access.readsFiles.map((folder) => `${folder}*`) } },
    ),
    // PutObject also covers starting, sending and completing a multipart upload.
    ...allow(['s3:PutObject', 's3:AbortMultipartUpload', 's3:DeleteObject'], objects(access.writesFiles)),
    ...allow(['s3:DeleteObjectVersion'], objects(access.purgesFiles)),
    ...allow(
      ['secretsmanager:GetSecretValue'],
      access.secrets.map((name) => secrets[name].secretArn),
    ),
    ...(access.sendsSms ? smsStatements() : []),
  ];
}

const smsStatements = (): PolicyStatement[] => [
  // A telephone number has no ARN, so the grant is of everything that is not a topic or an application.
  new PolicyStatement({ actions: ['sns:Publish'], notResources: ['arn:*:sns:*:*:*'] }),
  // SNS hands the message to AWS End User Messaging on the caller's behalf.
  ...allow(['sms-voice:SendTextMessage'], ['*'], { StringEquals: { 'aws:CalledViaLast': 'sns.amazonaws.com' } }),
];

/** No statement at all if there is no resource. */
export const allow = (
  actions: string[],
  resources: string[],
  conditions?: Record<string, unknown>,
): PolicyStatement[] => (resources.length > 0 ? [new PolicyStatement({ actions, resources, conditions })] : []);

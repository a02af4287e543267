// All of the AWS SDK that the adapters run. It is bundled once, and each function gets a copy: see infra/bundle.ts.
export {
  BatchGetItemCommand,
  DynamoDBClient,
  GetItemCommand,
  QueryCommand,
  TransactWriteItemsCommand,
} from '@aws-sdk/client-dynamodb';
export {
  DeleteObjectCommand,
  GetObjectCommand,
  HeadObjectCommand,
  paginateListObjectsV2,
  PutObjectCommand,
  S3Client,
} from '@aws-sdk/client-s3';
export { GetSecretValueCommand, SecretsManagerClient } from '@aws-sdk/client-secrets-manager';
export { SendTaskSuccessCommand, SFNClient, StartExecutionCommand } from '@aws-sdk/client-sfn';
export { SendMessageBatchCommand, SQSClient } from '@aws-sdk/client-sqs';
export { Upload } from '@aws-sdk/lib-storage';
export { getSignedUrl } from '@aws-sdk/s3-request-presigner';

/** Loaded late, since most processes never send a text message. */
export const loadSns = (): Promise<typeof import('@aws-sdk/client-sns')> => import('@aws-sdk/client-sns');

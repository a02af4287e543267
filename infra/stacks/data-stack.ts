import { CfnOutput, Duration, RemovalPolicy, Stack } from 'aws-cdk-lib';
import {
  AttributeType,
  BillingMode,
  StreamViewType,
  Table,
  TableEncryption,
  type ITable,
} from 'aws-cdk-lib/aws-dynamodb';
import {
  BlockPublicAccess,
  Bucket,
  BucketEncryption,
  HttpMethods,
  type BucketProps,
  type CfnBucket,
} from 'aws-cdk-lib/aws-s3';
import { Secret } from 'aws-cdk-lib/aws-secretsmanager';
import type { Construct } from 'constructs';
import { SECRET_NAMES, type SecretName } from '../../shared/platform/secrets.ts';
import { addBucketReader } from '../constructs/bucket-readers.ts';
import type { HubData } from '../hub.ts';
import { secretOutput } from '../outputs.ts';
import type { Settings } from '../settings.ts';

// As far back as the table can be restored, so that a restored row still finds its file.
const OLD_VERSIONS = Duration.days(35);
const UPLOADS = Duration.days(3);
const ACCESS_LOGS = Duration.days(90);

export const PRIVATE: BucketProps = {
  blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
  encryption: BucketEncryption.S3_MANAGED,
  enforceSSL: true,
  removalPolicy: RemovalPolicy.RETAIN,
};

/** Everything that must outlive a deployment. A new construct id here would replace the resource with an empty one. */
export class DataStack extends Stack implements HubData {
  readonly table: ITable;
  readonly bucket: Bucket;
  readonly secrets: Record<SecretName, Secret>;

  constructor(scope: Construct, id: string, { services, restored, bucketReaders }: Settings) {
    super(scope, id, { description: "Portico's table, files and secrets", terminationProtection: true });

    const table = new Table(this, 'Table', {
      partitionKey: { name: 'pk', type: AttributeType.STRING },
      sortKey: { name: 'sk', type: AttributeType.STRING },
      billingMode: BillingMode.PAY_PER_REQUEST,
      encryption: TableEncryption.AWS_MANAGED,
      stream: StreamViewType.KEYS_ONLY,
      pointInTimeRecoverySpecification: { pointInTimeRecoveryEnabled: true },
      deletionProtection: true,
      removalPolicy: RemovalPolicy.RETAIN,
    });
    this.#keepExported(table.tableName, table.tableArn, table.tableStreamArn!);
    this.table = restored ? Table.fromTableAttributes(this, 'RestoredTable', restored) : table;
    new CfnOutput(this, 'TableName', { value: this.table.tableName });

    this.bucket = new Bucket(this, 'Bucket', {
      ...PRIVATE,
      versioned: true,
      // For the console. Only a link's signature gives access, and after the API's redirect a browser names no origin.
      cors: [{ allowedOrigins: ['*'], allowedMethods: [HttpMethods.GET, HttpMethods.PUT], allowedHeaders: ['*'] }],
      // Uploads and downloads go straight to S3, so the API's log never sees them.
      serverAccessLogsBucket: new Bucket(this, 'AccessLogs', {
        ...PRIVATE,
        lifecycleRules: [{ expiration: ACCESS_LOGS }],
      }),
      lifecycleRules: [
        {
          abortIncompleteMultipartUploadAfter: Duration.days(1),
          noncurrentVersionExpiration: OLD_VERSIONS,
          expiredObjectDeleteMarker: true,
        },
        ...services.map(({ name }) => ({
          prefix: `${name}/uploads/`,
          expiration: UPLOADS,
          noncurrentVersionExpiration: Duration.days(1),
        })),
      ],
    });

    // CDK's own switch for this brings a Lambda that may change any bucket's notifications.
    (this.bucket.node.defaultChild as CfnBucket).notificationConfiguration = {
      eventBridgeConfiguration: { eventBridgeEnabled: true },
    };
    for (const reader of bucketReaders) addBucketReader(this.bucket, reader);
    new CfnOutput(this, 'BucketName', { value: this.bucket.bucketName });

    const secrets = SECRET_NAMES.map((name) => [name, this.#secret(name)]);
    this.secrets = Object.fromEntries(secrets) as Record<SecretName, Secret>;
  }

  #secret(name: SecretName): Secret {
    const secret = new Secret(this, name, {
      description: `The ${name} of ${this.stackName}`,
      generateSecretString: { passwordLength: 64, excludePunctuation: true },
      removalPolicy: RemovalPolicy.RETAIN,
    });
    new CfnOutput(this, secretOutput(name), { value: secret.secretArn });
    this.#keepExported(secret.secretArn);
    return secret;
  }

  /** CloudFormation cannot drop an export in the deployment that stops using it, so these always stay. */
  #keepExported(...values: string[]): void {
    for (const value of values) this.exportValue(value);
  }
}

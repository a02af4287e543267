import { dynamo, s3, secretsManager, sfn, sqs } from './clients.ts';
import { ACCOUNT, DeployedStack, REGION, type Attributes, type Json, type Template } from './template.ts';

interface Made {
  readonly attributes: Attributes;
  remove(): Promise<unknown>;
}

type Maker = (name: string, properties: Json, resolve: (value: Json) => Json) => Promise<Made>;

/** ARNs by name. A secret outlasts its hub, since warm functions remember it. */
const secrets = new Map<string, string>();

/** In the order in which they can refer to one another. */
const MAKERS: Record<string, Maker> = {
  async 'AWS::DynamoDB::Table'(TableName, { KeySchema, AttributeDefinitions, BillingMode, StreamSpecification }) {
    const { TableDescription: table } = await dynamo.createTable({
      ...{ TableName, KeySchema, AttributeDefinitions, BillingMode },
      StreamSpecification: StreamSpecification && { StreamEnabled: true, ...StreamSpecification },
    });
    // DynamoDB Local has a region and an account of its own.
    const Arn = `arn:aws:dynamodb:${REGION}:${ACCOUNT}:table/${TableName}`;
    return {
      attributes: { Ref: TableName, Arn, StreamArn: table.LatestStreamArn },
      remove: () => dynamo.deleteTable({ TableName }),
    };
  },

  async 'AWS::S3::Bucket'(Bucket, { VersioningConfiguration, CorsConfiguration }) {
    await s3.createBucket({ Bucket });
    if (VersioningConfiguration) await s3.putBucketVersioning({ Bucket, VersioningConfiguration });
    if (CorsConfiguration)
      await s3.putBucketCors({ Bucket, CORSConfiguration: { CORSRules: CorsConfiguration.CorsRules } });
    return {
      attributes: { Ref: Bucket, Arn: `arn:aws:s3:::${Bucket}`, RegionalDomainName: `${Bucket}.invalid` },
      async remove() {
        for (;;) {
          const { Versions = [], DeleteMarkers = [] } = await s3.listObjectVersions({ Bucket });
          const Objects = [...Versions, ...DeleteMarkers].map(({ Key, VersionId }) => ({ Key, VersionId }));
          if (Objects.length === 0) return;
          await s3.deleteObjects({ Bucket, Delete: { Objects } });
        }
      },
    };
  },

  async 'AWS::SecretsManager::Secret'(Name, { GenerateSecretString }) {
    if (!secrets.has(Name)) {
      const { RandomPassword } = await secretsManager.getRandomPassword(GenerateSecretString);
      secrets.set(Name, (await secretsManager.createSecret({ Name, SecretString: RandomPassword })).ARN);
    }
    return { attributes: { Ref: secrets.get(Name) }, remove: () => Promise.resolve() };
  },

  async 'AWS::SQS::Queue'(QueueName, properties, resolve) {
    const Attributes = Object.fromEntries(
      Object.entries(resolve(properties)).map(([name, value]) => [name, JSON.stringify(value)]),
    );
    const { QueueUrl } = await sqs.createQueue({ QueueName, Attributes });
    const described = await sqs.getQueueAttributes({ QueueUrl, AttributeNames: ['QueueArn'] });
    return {
      attributes: { Ref: QueueUrl, Arn: described.Attributes.QueueArn },
      remove: () => sqs.deleteQueue({ QueueUrl }),
    };
  },

  async 'AWS::StepFunctions::StateMachine'(name, { DefinitionString }, resolve) {
    const roleArn = `arn:aws:iam::${ACCOUNT}:role/${name}`;
    const { stateMachineArn } = await sfn.createStateMachine({ name, roleArn, definition: resolve(DefinitionString) });
    return {
      attributes: { Ref: stateMachineArn, Arn: stateMachineArn },
      async remove() {
        const { executions } = await sfn.listExecutions({ stateMachineArn, statusFilter: 'RUNNING', maxResults: 1000 });
        for (const { executionArn } of executions) await sfn.stopExecution({ executionArn });
        await sfn.deleteStateMachine({ stateMachineArn });
      },
    };
  },
};

/** Makes the templates' stateful resources on the stand-ins, under names that end in `suffix`. */
export async function createResources(templates: readonly Template[], suffix: string) {
  const stacks: DeployedStack[] = [];
  const made: Made[] = [];
  for (const template of templates) {
    const stack = new DeployedStack(template, [...stacks]);
    stacks.push(stack);
    for (const [type, make] of Object.entries(MAKERS)) {
      for (const { id, properties } of stack.resources(type)) {
        const name = `${id.slice(0, 32)}${id.slice(32).slice(-8)}-${stacks.length}-${suffix}`.toLowerCase();
        made.unshift(await make(name, properties, (value) => stack.resolve(value)));
        stack.record(id, made[0].attributes);
      }
    }
  }
  return {
    stacks,
    async remove() {
      for (const resource of made) await resource.remove();
    },
  };
}

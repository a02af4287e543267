import { Match } from 'aws-cdk-lib/assertions';
import { describe, expect, it } from 'vitest';
import { manifest } from '../../functions/manifest.ts';
import { functionOf, propertiesOf, RESTORED, SANDBOX, synthesized, WITH_PROBE } from '../../test/infra/synthesized.ts';

const sandbox = synthesized(WITH_PROBE, SANDBOX);
const live = synthesized(WITH_PROBE, { services: 'probe' });
const restored = synthesized(manifest, RESTORED);
const data = live['portico-data'];

describe('the data stack', () => {
  it.each([
    ['live', data],
    ['sandbox', sandbox['portico-data']],
    ['restored', restored['portico-data']],
  ])('keeps the logical IDs of a %s hub, since a new one would leave the data behind', (_, template) => {
    const retained = Object.entries(template.toJSON().Resources).filter(
      ([, { DeletionPolicy, UpdateReplacePolicy }]) => DeletionPolicy === 'Retain' && UpdateReplacePolicy === 'Retain',
    );
    expect(retained.map(([id]) => id)).toEqual([
      'TableCD117FA1',
      'AccessLogs8B620ECA',
      'Bucket83908E77',
      'admintokenA91F0872',
      'datakey6D03DE4A',
      'hostkeyF34C3867',
    ]);
  });

  it('has a protected table, on demand, with a stream of keys', () => {
    data.hasResourceProperties('AWS::DynamoDB::Table', {
      KeySchema: [
        { AttributeName: 'pk', KeyType: 'HASH' },
        { AttributeName: 'sk', KeyType: 'RANGE' },
      ],
      BillingMode: 'PAY_PER_REQUEST',
      StreamSpecification: { StreamViewType: 'KEYS_ONLY' },
      PointInTimeRecoverySpecification: { PointInTimeRecoveryEnabled: true },
      SSESpecification: { SSEEnabled: true },
      DeletionProtectionEnabled: true,
    });
  });

  it('has a private, encrypted, versioned bucket that takes only TLS', () => {
    data.hasResourceProperties('AWS::S3::Bucket', {
      PublicAccessBlockConfiguration: {
        BlockPublicAcls: true,
        BlockPublicPolicy: true,
        IgnorePublicAcls: true,
        RestrictPublicBuckets: true,
      },
      BucketEncryption: Match.anyValue(),
      LoggingConfiguration: { DestinationBucketName: { Ref: 'AccessLogs8B620ECA' } },
      VersioningConfiguration: { Status: 'Enabled' },
    });
    data.hasResourceProperties('AWS::S3::BucketPolicy', {
      Bucket: { Ref: 'Bucket83908E77' },
      PolicyDocument: { Statement: [{ Effect: 'Deny', Condition: { Bool: { 'aws:SecureTransport': 'false' } } }] },
    });
  });

  it('expires uploads and no other file', () => {
    const { LifecycleConfiguration } = data.toJSON().Resources.Bucket83908E77.Properties;
    const expiring = LifecycleConfiguration.Rules.filter((rule) => rule.ExpirationInDays);
    expect(expiring.map(({ Prefix }) => Prefix)).toEqual(['platform/uploads/', 'probe/uploads/']);
  });

  it('keeps the recipe of the secrets, since a new one would make new secrets', () => {
    data.allResourcesProperties('AWS::SecretsManager::Secret', {
      GenerateSecretString: Match.objectEquals({ PasswordLength: 64, ExcludePunctuation: true }),
    });
  });
});

describe('a hub on a restored table', () => {
  const { 'portico-data': restoredData, ...others } = restored;

  it('reads and writes that table and its stream, and never the old one', () => {
    for (const { name, sandboxOnly } of manifest.flatMap(({ functions }) => functions)) {
      if (sandboxOnly) continue;
      const { Environment, statements } = functionOf(restored, name);
      expect(Environment.Variables.PORTICO_TABLE).toBe('restored');
      expect(JSON.stringify(statements)).toContain(':table/restored"');
    }
    expect(
      propertiesOf(others, 'AWS::Lambda::EventSourceMapping').map(({ EventSourceArn }) => EventSourceArn),
    ).toContain(RESTORED.restoredStream);
    expect(JSON.stringify(Object.values(others).map((template) => template.toJSON()))).not.toContain('TableCD117FA1');
  });

  it('keeps every export, since CloudFormation refuses to drop one that the other stacks still use', () => {
    const exportsOf = (template) => Object.keys(template.findOutputs('*', { Export: Match.anyValue() })).sort();
    expect(exportsOf(restoredData)).toEqual(exportsOf(synthesized(manifest)['portico-data']));
  });
});

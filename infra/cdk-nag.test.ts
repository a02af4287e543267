import { PolicyStatement } from 'aws-cdk-lib/aws-iam';
import type { Function as Lambda } from 'aws-cdk-lib/aws-lambda';
import { Queue } from 'aws-cdk-lib/aws-sqs';
import { AwsSolutionsChecks } from 'cdk-nag';
import { describe, expect, it } from 'vitest';
import { manifest } from '../functions/manifest.ts';
import { propertiesOf, SANDBOX, synthesizedApp } from '../test/infra/synthesized.ts';

/** Each is as narrow as the finding and the constructs that it is true of. */
const EXCEPTIONS = [
  {
    finding: /^SMG4$/,
    of: /^portico-data\/data-key\//,
    reason: "The journal's digests, the PINs and stored credentials derive from this key. A new one would void them.",
  },
  {
    finding: /^SMG4$/,
    of: /^portico-data\/admin-token\//,
    reason: 'People and their scripts hold this token, and nothing could hand them a new one. They replace it by hand.',
  },
  {
    finding: /^SMG4$/,
    of: /^portico-data\/host-key\//,
    reason: "Partners pin the SFTP server's key, which derives from this. Their clients would refuse a new one.",
  },
  {
    finding: /^L1$/,
    of: /\/Function\/Resource$/,
    reason: 'Node 24 is the newest runtime that CDK lists for every region. The rule wants 26.',
  },
  {
    finding: /^APIG4$/,
    of: /\/Route /,
    reason:
      "The handlers authenticate, alike in both homes. A SOAP call's credentials are in its body, which an authorizer " +
      'never sees. The few routes without credentials are public on purpose.',
  },
  {
    finding: /^SQS3$/,
    of: /\/platform-relay\/DeadLetters\//,
    reason: "It is itself a dead-letter queue. The rule does not know a stream's on-failure destination as one.",
  },
  {
    finding: /^SF[12]$/,
    of: /-machine\/Resource\//,
    reason:
      'An execution only mirrors a case or loops a job. Step Functions keeps its history for 90 days, the journal is ' +
      'the record, and a failure raises an alarm. Logs and traces would need a grant on every resource.',
  },
  {
    finding: /^IAM5\[Resource::portico-data:\w+Bucket\w+\/\w+\/\w+\/\*\]$/,
    of: /\/(Task)?Role\//,
    reason: "A folder that the manifest grants. Its files' names are not known in advance.",
  },
  {
    finding: /^IAM5\[Resource::portico-data:\w+Bucket\w+\/devices\/PRIVATE\/\*\/UPLOAD\/\*\.UPD\]$/,
    of: /\/devices-arrivals\/Role\//,
    reason: 'The uploads that the function is told of, in the directory of any organisation.',
  },
  {
    finding: /^IAM5\[Resource::portico-data:\w+Bucket\w+\/\*\]$/,
    of: /\/platform-(sandbox|worker)\/Role\//,
    sandboxOnly: true,
    reason: "Moving a sandbox's clock runs the jobs of every service.",
  },
  {
    finding: /^IAM5\[Resource::<\w+Function\w+\.Arn>:\*\]$/,
    of: /\/TickRole\//,
    reason: 'The versions of the one function that the schedule calls. CDK adds them to any grant to invoke.',
  },
  {
    finding: /^IAM5\[Resource::\*\]$/,
    of: /\/(\w+-worker|platform-relay|platform-sandbox)\/Role\//,
    reason: 'Only the actions that a test below lists, each with its reason.',
  },
  {
    finding: /^IAM5\[Resource::\*\]$/,
    of: /\/Listeners\/Task\/ExecutionRole\//,
    reason: 'ECS logs in to the registry that holds the image. The test below lists the action.',
  },
  {
    finding: /^ECS2$/,
    of: /\/Listeners\/Task\//,
    reason:
      "The variables are names of resources, as a function's are. The task reads its secret from Secrets Manager.",
  },
  {
    finding: /^EC23$/,
    of: /\/Listeners\/Entrance\//,
    reason: "Partners call from anywhere, as they do the API, and each logs in. Only the protocols' ports are open.",
  },
  {
    finding: /^ELB2$/,
    of: /\/Listeners\/Balancer\//,
    reason:
      "A network balancer logs only TLS that it ends itself. The flow log and the tasks' log have each connection.",
  },
  {
    finding:
      /^(L1|IAM4\[.*AWSLambdaBasicExecutionRole\]|IAM5\[(Action::s3:\w+\*|Resource::(<Pages|.*:cdk-\w+-assets-).*)\])$/,
    of: /^portico-web\/Custom::CDKBucketDeployment/,
    reason:
      "CDK's own function, which copies the pages at a deployment. It reaches only CDK's assets and the pages' bucket.",
  },
  {
    finding: /^(S1|CFR3)$/,
    of: /^portico-web\/(Pages|Distribution)\//,
    reason:
      "The pages are public. CloudFront's log would keep paths with subscribers' numbers, and the API has its own log.",
  },
  {
    finding: /^CFR[12]$/,
    of: /^portico-web\/Distribution\//,
    reason: "Carriers and subscribers call from anywhere, and the API's own address is as open. It has its own limits.",
  },
  {
    finding: /^CFR4$/,
    of: /^portico-web\/Distribution\//,
    reason: "CloudFront's own certificate allows old versions of TLS. With the option domain, the least is 1.2.",
  },
];

const findingsOf = (app) =>
  new AwsSolutionsChecks()
    .validateScope(app)
    .violations.flatMap(({ ruleName, violatingResources }) =>
      violatingResources.map(({ constructPath }) => ({ rule: ruleName.replace('AwsSolutions-', ''), constructPath })),
    );
const excuses = ({ finding, of }, { rule, constructPath }) => finding.test(rule) && of.test(constructPath);
const unexcused = (findings, exceptions) =>
  findings.filter((found) => !exceptions.some((exception) => excuses(exception, found)));

describe.each([
  ['live', {}],
  ['sandbox', SANDBOX],
])("cdk-nag's AwsSolutions pack, on a %s hub", (kind, context) => {
  const { app, templates } = synthesizedApp(manifest, context);
  const findings = findingsOf(app);
  const exceptions = EXCEPTIONS.filter(({ sandboxOnly }) => kind === 'sandbox' || !sandboxOnly);

  it('finds nothing but the exceptions', () => {
    expect(unexcused(findings, exceptions)).toEqual([]);
  });

  it('still finds each of them', () => {
    expect(exceptions.filter((exception) => !findings.some((found) => excuses(exception, found)))).toEqual([]);
  });

  it('finds every resource granted only for actions that can name none', () => {
    const actions = propertiesOf(templates, 'AWS::IAM::Policy')
      .flatMap(({ PolicyDocument }) => PolicyDocument.Statement)
      .flatMap(({ Action, Resource }) => ([Resource].flat().includes('*') ? Action : []));
    expect([...new Set(actions)].sort()).toEqual([
      // Lambda's reader of a stream calls it, and IAM has no resource type for it.
      'dynamodb:ListStreams',
      // It gives a login to the account's registry, and has no resource type.
      'ecr:GetAuthorizationToken',
      // SNS chooses the sending identity. A condition allows the call only through SNS.
      'sms-voice:SendTextMessage',
      // The task token is what limits it.
      'states:SendTaskSuccess',
    ]);
  });
});

it('cdk-nag finds a careless queue and a careless grant, and no exception excuses them', () => {
  const { app } = synthesizedApp(manifest, { services: 'platform' });
  const core = app.node.findChild('portico-core');
  new Queue(core, 'Careless');
  const relay = core.node.findChild('platform-relay').node.findChild('Function') as Lambda;
  relay.addToRolePolicy(new PolicyStatement({ actions: ['s3:*'], resources: ['*'] }));
  const rules = unexcused(findingsOf(app), EXCEPTIONS).map(({ rule }) => rule);
  expect(rules.sort()).toEqual(['IAM5[Action::s3:*]', 'SQS3', 'SQS4']);
});

import { Match } from 'aws-cdk-lib/assertions';
import { describe, expect, it } from 'vitest';
import { selectRoute } from '../test/aws/host/route-selection.ts';
import { functionOf, propertiesOf, SANDBOX, synthesized, WITH_PROBE } from '../test/infra/synthesized.ts';

const sandbox = synthesized(WITH_PROBE, SANDBOX);
const live = synthesized(WITH_PROBE, { services: 'probe' });
const core = live['portico-core'];
const probe = live['portico-probe'];
const routeKeys = (templates) => propertiesOf(templates, 'AWS::ApiGatewayV2::Route').map(({ RouteKey }) => RouteKey);
const idsOf = (template, type) => Object.keys(template.findResources(type));

describe('the stacks', () => {
  it('are only those of the chosen services, under the prefix', () => {
    expect(Object.keys(live)).toEqual(['portico-data', 'portico-core', 'portico-probe', 'portico-web']);
    const bare = synthesized(WITH_PROBE, { prefix: 'trial', services: 'platform' });
    expect(Object.keys(bare)).toEqual(['trial-data', 'trial-core', 'trial-web']);
    expect(JSON.stringify(bare['trial-core'].toJSON())).not.toContain('probe');
  });

  it("stay well within CloudFormation's 500 resources and the API's 300 integrations and routes", () => {
    for (const [name, template] of Object.entries(sandbox)) {
      expect(Object.keys(template.toJSON().Resources).length, name).toBeLessThan(400);
    }
    expect(propertiesOf(sandbox, 'AWS::ApiGatewayV2::Integration').length).toBeLessThan(250);
    expect(routeKeys(sandbox).length).toBeLessThan(250);
  });

  it('give a sandbox every route of the manifest', () => {
    const functionOf = new Map(
      Object.values(sandbox).flatMap((template) =>
        Object.values(template.findResources('AWS::ApiGatewayV2::Route')).map(({ Properties }) => [
          Properties.RouteKey,
          JSON.stringify(Properties.Target).toLowerCase(),
        ]),
      ),
    );
    for (const { name, routes = [] } of WITH_PROBE.flatMap(({ functions }) => functions))
      for (const { key } of routes) {
        const [method, path] = key === '$default' ? ['GET', '/no/such'] : key.replace(/\{.*?\}/g, '7').split(' ');
        const chosen = selectRoute([...functionOf.keys()], method, path).key;
        expect(functionOf.get(chosen), key).toContain(`"${name.replaceAll('-', '')}integration`);
      }
    expect(routeKeys(sandbox)).toEqual(expect.arrayContaining(['$default', 'POST /sandbox/clock']));
  });

  it('give a live hub no sandbox route and no sandbox clock', () => {
    expect(routeKeys(live)).toContain('GET /health');
    expect(JSON.stringify(Object.values(live).map((template) => template.toJSON()))).not.toMatch(/sandbox/i);
  });

  it('throttle the API and log its requests', () => {
    core.hasResourceProperties('AWS::ApiGatewayV2::Stage', {
      StageName: '$default',
      AutoDeploy: true,
      DefaultRouteSettings: { ThrottlingRateLimit: 1000 },
      AccessLogSettings: { DestinationArn: Match.anyValue() },
    });
    synthesized(WITH_PROBE, { services: 'platform', rateLimit: '50' })['portico-core'].hasResourceProperties(
      'AWS::ApiGatewayV2::Stage',
      { DefaultRouteSettings: { ThrottlingRateLimit: 50, ThrottlingBurstLimit: 50 } },
    );
  });

  it('keep the logical IDs of the API, whose address carriers call, of the topic and of the queues', () => {
    const ids = ['ApiGatewayV2::Api', 'SNS::Topic', 'SQS::Queue'].flatMap((type) =>
      idsOf(sandbox['portico-core'], `AWS::${type}`),
    );
    expect(ids.filter((id) => !id.startsWith('probe')).sort()).toEqual([
      'Alarms04B5A0BF',
      'ApiF70053CD',
      'dequeue85DB6DAB',
      'dequeuedeadletters2E4661E6',
      'devicesqueue90B702D6',
      'devicesqueuedeadlettersFCA31503',
      'mailqueueE57B99ED',
      'mailqueuedeadletters66CE7D2B',
      'mxqueue0F828178',
      'mxqueuedeadlettersA893D4FD',
      'platformqueue5CF4C883',
      'platformqueuedeadletters690E1054',
      'platformrelayDeadLetters7C82F622',
      'plqueue747B0586',
      'plqueuedeadlettersD90EF070',
      'ptqueue127AFBBB',
      'ptqueuedeadletters121C053E',
      'sequeue8869A069',
      'sequeuedeadletters636302DB',
      'spdcqueue3EA9B7FF',
      'spdcqueuedeadletters9A57A66C',
      'ukqueue215E74C2',
      'ukqueuedeadletters874BF7BB',
    ]);
  });

  it('encrypt every queue, and make none FIFO, which would drop a second wake-up for five minutes', () => {
    sandbox['portico-core'].allResourcesProperties('AWS::SQS::Queue', {
      SqsManagedSseEnabled: true,
      FifoQueue: Match.absent(),
    });
  });

  it('retain every log', () => {
    for (const template of [core, probe]) template.allResources('AWS::Logs::LogGroup', { DeletionPolicy: 'Retain' });
  });
});

describe('a function', () => {
  const ALWAYS = ['PORTICO_TABLE', 'PORTICO_BUCKET'];
  it.each([
    ['platform-api', 29, ['PORTICO_SERVICES']],
    ['platform-relay', 60, ['PORTICO_QUEUES']],
    ['probe-http-api', 29, ['PORTICO_SECRETS']],
    ['probe-worker', 900, ['PORTICO_MACHINES']],
    ['probe-sweep', 60, ['PORTICO_QUEUES']],
  ])('%s has %i seconds, and is told only of %j', (name, Timeout, variables) => {
    const built = functionOf(live, name);
    expect(built).toMatchObject({ Timeout, Architectures: ['arm64'], LoggingConfig: { LogGroup: expect.anything() } });
    expect(Object.keys(built.Environment.Variables)).toEqual([...ALWAYS, ...variables]);
  });

  it('that works a queue reports failures one by one, and has time before a message shows again', () => {
    probe.hasResourceProperties('AWS::Lambda::EventSourceMapping', {
      FunctionResponseTypes: ['ReportBatchItemFailures'],
    });
    core.hasResourceProperties('AWS::SQS::Queue', {
      VisibilityTimeout: 6 * 900,
      RedrivePolicy: { maxReceiveCount: 5 },
    });
  });

  it('that reads the stream hears only of new due rows and cases, and gives up on a batch into a queue', () => {
    const [mapping] = propertiesOf({ core }, 'AWS::Lambda::EventSourceMapping');
    expect(mapping.FilterCriteria.Filters.map(({ Pattern }) => JSON.parse(Pattern))).toEqual([
      {
        eventName: ['INSERT'],
        dynamodb: { Keys: { pk: { S: [{ prefix: 'platform.due#' }, { prefix: 'probe.due#' }] } } },
      },
      { dynamodb: { Keys: { sk: { S: ['case'] } } } },
    ]);
    expect(mapping).toMatchObject({ MaximumRetryAttempts: 5, DestinationConfig: { OnFailure: expect.anything() } });
  });

  it('that sweeps runs each minute', () => {
    probe.hasResourceProperties('AWS::Scheduler::Schedule', { ScheduleExpression: 'rate(1 minute)', State: 'ENABLED' });
  });

  it('is told of an outage only if it is a setup', () => {
    const restored = synthesized(WITH_PROBE, { services: 'mx', outageSince: '2026-03-03T11:00:00-06:00' });
    const told = propertiesOf(restored, 'AWS::Lambda::Function').flatMap(({ Description, Environment }) => {
      const since = Environment?.Variables.PORTICO_OUTAGE_SINCE;
      return since ? [[Description, Date.parse(since)]] : [];
    });
    const since = Date.parse('2026-03-03T17:00:00Z');
    expect(Object.fromEntries(told)).toEqual({ 'portico platform-setup': since, 'portico mx-setup': since });
  });

  it("is deployed after its service's setup has run, which it does at every deployment", () => {
    const [trigger] = idsOf(probe, 'Custom::Trigger');
    for (const name of ['probe-http-api', 'probe-worker', 'probe-sweep']) {
      probe.hasResource('AWS::Lambda::Function', {
        Properties: { Description: `portico ${name}` },
        DependsOn: Match.arrayWith([trigger]),
      });
    }
    probe.hasResourceProperties('Custom::Trigger', { SynthesizedAt: Match.anyValue() });
  });
});

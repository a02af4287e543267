import { readFileSync } from 'node:fs';
import { Match } from 'aws-cdk-lib/assertions';
import { describe, expect, it, vi } from 'vitest';
import { manifest } from '../../functions/manifest.ts';
import watch from '../../functions/mx/watch.ts';
import { cloudWatchGauges } from '../../shared/platform/aws/cloudwatch-gauges.ts';
import { functionOf, propertiesOf, synthesized } from '../../test/infra/synthesized.ts';

const templates = synthesized(manifest, { alarmEmail: 'operations@example.com' });
const { 'portico-core': core, 'portico-mx': mx } = templates;
const alarms = propertiesOf(templates, 'AWS::CloudWatch::Alarm');
const idsOf = (template, type, properties = {}) =>
  Object.keys(template.findResources(type, { Properties: Match.objectLike(properties) }));

/** The logical IDs that a stack's alarms on a metric are about. */
const watched = (template, MetricName) =>
  Object.values(template.findResources('AWS::CloudWatch::Alarm', { Properties: { MetricName } })).map(
    ({ Properties: { Dimensions } }) => Dimensions[0].Value.Ref ?? Dimensions[0].Value['Fn::GetAtt'][0],
  );

describe('the alarms', () => {
  it.each([
    ['core', core],
    ['mx', mx],
  ])('watch every function and state machine of %s', (_, template) => {
    const ours = { Description: Match.stringLikeRegexp('^portico ') };
    expect(watched(template, 'Errors')).toEqual(idsOf(template, 'AWS::Lambda::Function', ours));
    expect(watched(template, 'ExecutionsFailed')).toEqual(idsOf(template, 'AWS::StepFunctions::StateMachine'));
  });

  it('watch the API, and every queue that has no dead-letter queue of its own', () => {
    expect(watched(core, '5xx')).toEqual(idsOf(core, 'AWS::ApiGatewayV2::Api'));
    const last = idsOf(core, 'AWS::SQS::Queue', { RedrivePolicy: Match.absent() });
    expect(last).toHaveLength(10);
    expect(watched(core, 'ApproximateNumberOfMessagesVisible')).toEqual(last);
  });

  it('all go to the topic, which lets CloudWatch publish and tells the address given', () => {
    const [topic] = Object.keys(core.findResources('AWS::SNS::Topic'));
    for (const { AlarmActions } of alarms) expect(JSON.stringify(AlarmActions)).toContain(topic);
    core.hasResourceProperties('AWS::SNS::TopicPolicy', {
      PolicyDocument: {
        Statement: Match.arrayWith([
          Match.objectLike({
            Effect: 'Allow',
            Action: 'sns:Publish',
            Principal: { Service: 'cloudwatch.amazonaws.com' },
          }),
        ]),
      },
    });
    core.hasResourceProperties('AWS::SNS::Subscription', {
      TopicArn: { Ref: topic },
      Endpoint: 'operations@example.com',
    });
  });

  it('take silence for trouble on the gauges and the count of tasks, and only there', () => {
    const wary = alarms.filter(({ TreatMissingData }) => TreatMissingData === 'breaching');
    expect(wary.map((alarm) => [alarm.AlarmName, alarm.Threshold, alarm.Period * alarm.EvaluationPeriods])).toEqual([
      ['portico-mx-overdue-timers', 300, 180],
      ['portico-mx-failing-tasks', 1, 180],
      ['portico-mx-oldest-undelivered', 900, 180],
      ['portico-mx-missing-daily-files', 1, 120],
      ['portico-pt-overdue-timers', 300, 180],
      ['portico-pt-failing-tasks', 1, 180],
      ['portico-se-overdue-timers', 300, 180],
      ['portico-se-failing-tasks', 1, 180],
      ['portico-pl-overdue-timers', 300, 180],
      ['portico-pl-failing-tasks', 1, 180],
      ['portico-pl-delivery-incidents', 1, 120],
      ['portico-uk-failing-tasks', 1, 180],
      ['portico-uk-suspended-servers', 1, 120],
      ['portico-de-failing-tasks', 1, 180],
      ['portico-de-alarms', 1, 120],
      ['portico-devices-failing-tasks', 1, 180],
      ['portico-spdc-failing-tasks', 1, 180],
      ['portico-mail-failing-tasks', 1, 180],
      ['portico-mail-queue-age', 3600, 300],
      ['portico-listeners-sftp-down', 2, 300],
      ['portico-listeners-https-down', 2, 300],
      ['portico-listeners-http-down', 2, 300],
      ['portico-listeners-se-down', 2, 300],
      ['portico-listeners-pl-down', 2, 300],
      ...['smtp', 'imaps', 'pop3', 'pop3s', 'docomo'].map((name) => [`portico-mail-listeners-${name}-down`, 2, 300]),
    ]);
  });

  it.each(watch.gauges)('listen to the very metric that the deployed watch writes for $name', ({ name, unit }) => {
    const { PORTICO_HUB } = functionOf(templates, 'mx-watch').Environment.Variables;
    const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
    cloudWatchGauges(PORTICO_HUB).report(name, 1, unit);
    const line = JSON.parse(write.mock.lastCall[0] as string);
    write.mockRestore();
    const [{ Namespace, Dimensions, Metrics }] = line._aws.CloudWatchMetrics;
    mx.hasResourceProperties('AWS::CloudWatch::Alarm', {
      Namespace,
      MetricName: Metrics[0].Name,
      Unit: Metrics[0].Unit,
      Dimensions: Dimensions[0].map((Name) => ({ Name, Value: line[Name] })),
      ComparisonOperator: 'GreaterThanOrEqualToThreshold',
    });
  });

  it('have distinct names, and each a row in the manual', () => {
    const names = alarms.map(({ AlarmName }) => AlarmName.replace('portico-', ''));
    expect(new Set(names).size).toBe(names.length);
    const manual = readFileSync(new URL('../../docs/aws.md', import.meta.url), 'utf8');
    const rows = [
      ...manual
        .split('## Alarms')[1]
        .split('\n## ')[0]
        .matchAll(/^\| `([\w-]+)`/gm),
    ].map(([, name]) => new RegExp(`^${name.replace(/[A-Z]+/, '.+')}$`));
    expect(names.filter((name) => !rows.some((row) => row.test(name)))).toEqual([]);
  });
});

it.each([
  ['core', core, ['5xx', 'WriteThrottleEvents', 'ApproximateAgeOfOldestMessage']],
  ['mx', mx, ['mx-missing-daily-files', 'ExecutionsStarted', 'Throttles']],
])("the dashboard of %s shows the stack's alarms and its metrics", (_, template, metrics) => {
  const [{ DashboardBody }] = propertiesOf({ template }, 'AWS::CloudWatch::Dashboard');
  const parts = DashboardBody['Fn::Join'][1].map((part) => part['Fn::GetAtt']?.[0] ?? (part.length ? part : ''));
  const [status, ...graphs] = JSON.parse(parts.join('')).widgets;
  expect(status.properties.alarms).toEqual(idsOf(template, 'AWS::CloudWatch::Alarm'));
  expect(graphs.flatMap(({ properties }) => properties.metrics.map(([, name]) => name))).toEqual(
    expect.arrayContaining(metrics),
  );
});

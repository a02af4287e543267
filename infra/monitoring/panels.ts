import { Metric, type IMetric } from 'aws-cdk-lib/aws-cloudwatch';
import type { ITable } from 'aws-cdk-lib/aws-dynamodb';
import type { Function as Lambda } from 'aws-cdk-lib/aws-lambda';
import type { IStateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import type { Parts } from './parts.ts';

/** One graph of a dashboard. */
export interface Panel {
  readonly title: string;
  readonly metrics: IMetric[];
}

export function panelsOf({ apis, functions, listeners, queues, deadLetters, machines, gauges }: Parts): Panel[] {
  const byFunction = (title: string, metricOf: (lambda: Lambda) => Metric): Panel => ({
    title,
    metrics: functions.map(({ declared, lambda }) => metricOf(lambda).with({ label: declared.name })),
  });
  const byMachine = (title: string, metricOf: (machine: IStateMachine) => Metric): Panel => ({
    title,
    metrics: machines.map(({ name, machine }) => metricOf(machine).with({ label: name })),
  });
  const sum = { statistic: 'Sum' };
  const panels: Panel[] = [
    ...gauges.map(({ name, metric }) => ({ title: name, metrics: [metric] })),
    {
      title: 'Requests',
      metrics: apis.flatMap((api) => [api.metricCount(), api.metricClientError(sum), api.metricServerError(sum)]),
    },
    {
      title: 'Latency',
      metrics: apis.flatMap((api) => ['p50', 'p99'].map((label) => api.metricLatency({ statistic: label, label }))),
    },
    {
      title: 'Age of the oldest wake-up',
      metrics: queues.map((queue) => queue.metricApproximateAgeOfOldestMessage({ label: queue.node.id })),
    },
    {
      title: 'Dead letters',
      metrics: deadLetters.map((queue) => queue.metricApproximateNumberOfMessagesVisible({ label: queue.label })),
    },
    ...listeners.flatMap(({ balancer: { metrics }, service, errors }) => [
      { title: 'Connections', metrics: [metrics.activeFlowCount(), metrics.newFlowCount()] },
      { title: 'Bytes', metrics: [metrics.processedBytes()] },
      { title: 'Processor and memory', metrics: [service.metricCpuUtilization(), service.metricMemoryUtilization()] },
      { title: 'Errors', metrics: [errors] },
    ]),
    byFunction('Invocations', (lambda) => lambda.metricInvocations()),
    byFunction('Function errors', (lambda) => lambda.metricErrors()),
    byFunction('Function throttles', (lambda) => lambda.metricThrottles()),
    byFunction('Duration, p99', (lambda) => lambda.metricDuration({ statistic: 'p99' })),
    byMachine('Executions started', (machine) => machine.metricStarted()),
    byMachine('Executions failed', (machine) => machine.metricFailed()),
    byMachine('Transitions throttled', (machine) => machine.metricThrottled()),
  ];
  return panels.filter(({ metrics }) => metrics.length > 0);
}

export function tablePanels({ tableName }: ITable): Panel[] {
  const sums = (...names: string[]): Metric[] =>
    names.map(
      (metricName) =>
        new Metric({
          namespace: 'AWS/DynamoDB',
          metricName,
          dimensionsMap: { TableName: tableName },
          statistic: 'Sum',
        }),
    );
  return [
    { title: 'Table units', metrics: sums('ConsumedReadCapacityUnits', 'ConsumedWriteCapacityUnits') },
    {
      title: 'Table throttles and conflicts',
      metrics: sums('ReadThrottleEvents', 'WriteThrottleEvents', 'TransactionConflict'),
    },
  ];
}

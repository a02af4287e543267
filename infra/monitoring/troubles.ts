import { Duration } from 'aws-cdk-lib';
import type { Metric } from 'aws-cdk-lib/aws-cloudwatch';
import type { ListenerService } from '../constructs/listener-service.ts';
import type { Parts } from './parts.ts';

/** What one alarm is raised for. */
export interface Trouble {
  readonly name: string;
  readonly meaning: string;
  readonly metric: Metric;
  /** @default 1 */
  readonly atLeast?: number;
  /** For a metric of which too little is the trouble. */
  readonly fewerThan?: number;
  /** How many of the metric's periods in a row. @default 1 */
  readonly periods?: number;
  /** Most metrics are silent when nothing happens. A gauge is when its watch is broken, and a count of tasks at none. */
  readonly silenceIsTrouble?: boolean;
}

const listenerTroubles = ({ name, tasks, targets, errors, service }: ListenerService): Trouble[] => [
  ...[...targets].map(([protocol, { metrics }]) => ({
    name: `${name}-${protocol}-down`,
    meaning:
      "Fewer tasks take connections than were deployed. The ECS service's events and the tasks' log have the cause.",
    metric: metrics.healthyHostCount({ statistic: 'Minimum', period: Duration.minutes(1) }),
    fewerThan: tasks,
    periods: 5,
    silenceIsTrouble: true,
  })),
  {
    name: `${name}-errors`,
    meaning: "A login or a request failed in the hub. The tasks' log has the cause.",
    metric: errors,
  },
  {
    name: `${name}-memory`,
    meaning: 'A task is close to the end of its memory.',
    metric: service.metricMemoryUtilization({ statistic: 'Maximum' }),
    atLeast: 85,
  },
];

export const troublesOf = ({ apis, functions, listeners, deadLetters, machines, gauges }: Parts): Trouble[] => [
  ...gauges.map(({ name, metric, alarm }) => ({
    name,
    meaning: `${alarm.meaning} Or the watch function has stopped reporting.`,
    metric: metric.with({ period: Duration.minutes(1) }),
    atLeast: alarm.atLeast,
    periods: alarm.forMinutes,
    silenceIsTrouble: true,
  })),
  // A route answers its own faults, so Lambda counts none of them as an error.
  ...apis.map((api) => ({
    name: 'api-errors',
    meaning: "The API answered with a 5xx status. Its access log has the route, and the function's log the cause.",
    metric: api.metricServerError({ statistic: 'Sum' }),
  })),
  ...functions.map(({ declared, lambda }) => ({
    name: `${declared.name}-errors`,
    meaning: 'The function failed, or ran out of time or memory. Its log has the cause.',
    metric: lambda.metricErrors(),
  })),
  ...listeners.flatMap(listenerTroubles),
  ...machines.map(({ name, machine }) => ({
    name: `${name}-failures`,
    meaning: 'An execution failed. The sweep does its work, up to a minute later.',
    metric: machine.metricFailed(),
  })),
  ...deadLetters.map((queue) => ({
    name: queue.label,
    meaning: 'The queue holds messages that could not be handled. The log of the function that failed has the cause.',
    metric: queue.metricApproximateNumberOfMessagesVisible(),
  })),
];

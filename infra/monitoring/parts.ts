import type { Stack } from 'aws-cdk-lib';
import { Metric, Unit } from 'aws-cdk-lib/aws-cloudwatch';
import type { IStateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { HUB_DIMENSION, METRIC_NAMESPACE } from '../../shared/platform/aws/cloudwatch-gauges.ts';
import { isWatch, type Gauge } from '../../shared/platform/watch.ts';
import { DeadLetters } from '../constructs/dead-letters.ts';
import { HubApi } from '../constructs/hub-api.ts';
import { HubFunction } from '../constructs/hub-function.ts';
import { ListenerService } from '../constructs/listener-service.ts';
import { WakeupQueue } from '../constructs/wakeup-queue.ts';
import { FlowMachine } from '../machines/flow-machine.ts';
import { JobsMachine } from '../machines/jobs-machine.ts';

/** What there is to watch in one stack. */
export interface Parts {
  readonly apis: readonly HubApi[];
  readonly functions: readonly HubFunction[];
  readonly listeners: readonly ListenerService[];
  readonly queues: readonly WakeupQueue[];
  readonly deadLetters: readonly DeadLetters[];
  readonly machines: readonly { readonly name: string; readonly machine: IStateMachine }[];
  readonly gauges: readonly (Gauge & { readonly metric: Metric })[];
}

const UNITS = { Count: Unit.COUNT, Seconds: Unit.SECONDS };

/** Found and not listed, so that a new function or queue cannot be left unwatched. */
export function partsOf(stack: Stack, hubName: string): Parts {
  const all = stack.node.findAll();
  const functions = all.filter((part) => part instanceof HubFunction);
  const metricOf = ({ name, unit }: Gauge): Metric =>
    new Metric({
      namespace: METRIC_NAMESPACE,
      metricName: name,
      dimensionsMap: { [HUB_DIMENSION]: hubName },
      unit: UNITS[unit],
      statistic: 'Maximum',
    });
  return {
    apis: all.filter((part) => part instanceof HubApi),
    functions,
    listeners: all.filter((part) => part instanceof ListenerService),
    queues: all.filter((part) => part instanceof WakeupQueue),
    deadLetters: all.filter((part) => part instanceof DeadLetters),
    machines: all
      .filter((part) => part instanceof FlowMachine || part instanceof JobsMachine)
      .map(({ node, machine }) => ({ name: node.id, machine })),
    gauges: functions
      .flatMap(({ declared }) => (isWatch(declared) ? declared.gauges : []))
      .map((gauge) => ({ ...gauge, metric: metricOf(gauge) })),
  };
}

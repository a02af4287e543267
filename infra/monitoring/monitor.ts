import type { Stack } from 'aws-cdk-lib';
import {
  Alarm,
  AlarmStatusWidget,
  ComparisonOperator,
  Dashboard,
  GraphWidget,
  TreatMissingData,
} from 'aws-cdk-lib/aws-cloudwatch';
import { SnsAction } from 'aws-cdk-lib/aws-cloudwatch-actions';
import { Construct } from 'constructs';
import type { Hub } from '../hub.ts';
import { panelsOf, type Panel } from './panels.ts';
import { partsOf } from './parts.ts';
import { troublesOf, type Trouble } from './troubles.ts';

const GRID_WIDTH = 24;

/** Gives a finished stack its alarms and its dashboard. Each stack has its own, so that a service can be dropped. */
export function monitor(stack: Stack, hub: Hub, morePanels: readonly Panel[] = []): void {
  const parts = partsOf(stack, hub.settings.prefix);
  const scope = new Construct(stack, 'Monitoring');
  const alarms = troublesOf(parts).map((trouble) => alarmOf(scope, hub, trouble));
  const graphs = [...panelsOf(parts), ...morePanels].map(
    ({ title, metrics }) => new GraphWidget({ title, left: metrics, width: GRID_WIDTH / 2 }),
  );
  new Dashboard(scope, 'Dashboard', {
    // One name serves all of an account's regions.
    dashboardName: `${stack.stackName}-${stack.region}`,
    widgets: [[new AlarmStatusWidget({ alarms, width: GRID_WIDTH, height: 2 + Math.ceil(alarms.length / 6) })], graphs],
  });
}

function alarmOf(scope: Construct, { settings, alarms }: Hub, trouble: Trouble): Alarm {
  const alarm = new Alarm(scope, trouble.name, {
    alarmName: `${settings.prefix}-${trouble.name}`,
    alarmDescription: `${trouble.meaning} Portico's docs/aws.md says what to do.`,
    metric: trouble.metric,
    threshold: trouble.fewerThan ?? trouble.atLeast ?? 1,
    comparisonOperator: trouble.fewerThan === undefined ? undefined : ComparisonOperator.LESS_THAN_THRESHOLD,
    evaluationPeriods: trouble.periods ?? 1,
    treatMissingData: trouble.silenceIsTrouble ? TreatMissingData.BREACHING : TreatMissingData.NOT_BREACHING,
  });
  alarm.addAlarmAction(new SnsAction(alarms));
  return alarm;
}

import { CfnOutput, Stack } from 'aws-cdk-lib';
import type { Construct } from 'constructs';
import { workerOf } from '../../shared/platform/manifest.ts';
import { PLATFORM } from '../../shared/platform/platform.ts';
import { AlarmTopic } from '../constructs/alarm-topic.ts';
import { HubApi } from '../constructs/hub-api.ts';
import { WakeupQueue } from '../constructs/wakeup-queue.ts';
import type { Hub } from '../hub.ts';
import { monitor } from '../monitoring/monitor.ts';
import { tablePanels } from '../monitoring/panels.ts';
import { addService } from '../patterns/service.ts';

/** The API and the platform's functions. Every service's queue is here too, because the relay sends to them all. */
export class CoreStack extends Stack {
  readonly hub: Hub;

  constructor(scope: Construct, id: string, base: Omit<Hub, 'apiId' | 'alarms' | 'queues'>) {
    super(scope, id, { description: "Portico's API, queues and platform functions" });
    const { services } = base.settings;
    const platform = services.find(({ name }) => name === PLATFORM);
    if (!platform) throw new Error(`The manifest lacks the service ${PLATFORM}, which every hub needs.`);

    const api = new HubApi(this, 'Api', base.settings);
    const queues = services.filter(workerOf).map(({ name }) => [name, new WakeupQueue(this, `${name}-queue`)] as const);
    const alarms = new AlarmTopic(this, 'Alarms', base.settings.alarmEmail);
    this.hub = { ...base, apiId: api.apiId, alarms, queues: new Map(queues) };
    addService(this, this.hub, platform);
    monitor(this, this.hub, tablePanels(base.data.table));
    new CfnOutput(this, 'Url', { value: api.apiEndpoint });
    new CfnOutput(this, 'AlarmTopic', { value: alarms.topicArn });
  }
}

import { joinAccess } from '../../shared/platform/access.ts';
import type { WorkerFunction } from '../../shared/platform/manifest.ts';
import { FLOW_AREA, forgetFlowTask } from '../../shared/spdc/flows/flow.ts';
import { SMS_TASK_ACCESS, smsTask } from '../../shared/spdc/sms/outgoing.ts';

export default {
  name: 'spdc-worker',
  entry: 'functions/spdc/worker.ts',
  trigger: 'queue',
  access: joinAccess(SMS_TASK_ACCESS, { writes: [FLOW_AREA] }),
  tasks: (platform) => [smsTask(platform), forgetFlowTask],
} satisfies WorkerFunction;

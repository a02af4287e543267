import { joinAccess } from '../../shared/platform/access.ts';
import type { WorkerFunction } from '../../shared/platform/manifest.ts';
import { lineTask } from '../../shared/platform/tasks/lines.ts';
import { FLOW_AREA, forgetFlowTask } from '../../shared/spdc/flows/flow.ts';
import { uploadExpiryTask } from '../../shared/spdc/import/expiry.ts';
import { IMPORT_ACCESS, subscriberImportJob } from '../../shared/spdc/import/job.ts';
import { SMS_TASK_ACCESS, smsTask } from '../../shared/spdc/sms/outgoing.ts';

export default {
  name: 'spdc-worker',
  entry: 'functions/spdc/worker.ts',
  trigger: 'queue',
  access: joinAccess(SMS_TASK_ACCESS, IMPORT_ACCESS, { writes: [FLOW_AREA] }),
  tasks: (platform) => [
    smsTask(platform),
    forgetFlowTask,
    lineTask(platform, subscriberImportJob(platform)),
    uploadExpiryTask(platform),
  ],
} satisfies WorkerFunction;

import { jobTask } from '../../../shared/platform/tasks/jobs.ts';
import { mexicanReporting } from '../../../shared/porting/mx/report/reporting.ts';
import { rollUpAccess, rollUpJob, rollUpStarting, startRollUps } from '../../../shared/porting/report/roll-up.ts';
import type { Feature } from '../feature.ts';
import report from '../report.ts';

export const reportFeature: Feature = {
  functions: [report],
  worker: {
    access: rollUpAccess(mexicanReporting),
    tasks: (platform) => [jobTask(platform, rollUpJob(platform, mexicanReporting))],
  },
  setup: { access: rollUpStarting(mexicanReporting), run: (platform) => startRollUps(platform, mexicanReporting) },
};

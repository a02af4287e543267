import { ageingJob } from '../../shared/devices/ageing.ts';
import { DOWNLOAD_ACCESS, downloadJob } from '../../shared/devices/downloads.ts';
import { FULL_LIST_ACCESS, fullListJob } from '../../shared/devices/full-lists/job.ts';
import { Ledger } from '../../shared/devices/ledger.ts';
import { TAC_IMPORT_ACCESS, tacImportJob } from '../../shared/devices/tac-list/import.ts';
import { TIMETABLE_ACCESS, timetableTask } from '../../shared/devices/timetables.ts';
import { UPLOAD_ACCESS, uploadJob } from '../../shared/devices/upload-job.ts';
import { joinAccess } from '../../shared/platform/access.ts';
import type { WorkerFunction } from '../../shared/platform/manifest.ts';
import type { Job } from '../../shared/platform/tasks/jobs.ts';
import { lineTask } from '../../shared/platform/tasks/lines.ts';

export default {
  name: 'devices-worker',
  entry: 'functions/devices/worker.ts',
  trigger: 'queue',
  access: joinAccess(UPLOAD_ACCESS, DOWNLOAD_ACCESS, FULL_LIST_ACCESS, TAC_IMPORT_ACCESS, TIMETABLE_ACCESS),
  tasks(platform) {
    const ledger = new Ledger(platform);
    const jobs = [uploadJob, downloadJob, fullListJob, tacImportJob, ageingJob].map((job): Job<unknown> =>
      job(platform, ledger),
    );
    return [...jobs.map((job) => lineTask(platform, job)), timetableTask(platform), ledger.task()];
  },
} satisfies WorkerFunction;

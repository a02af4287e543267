import { joinAccess, type Access } from '../../shared/platform/access.ts';
import type { Platform } from '../../shared/platform/platform.ts';
import { blobFolder } from '../../shared/platform/store/packed.ts';
import { jobTask } from '../../shared/platform/tasks/jobs.ts';
import { lineTask } from '../../shared/platform/tasks/lines.ts';
import type { Task } from '../../shared/platform/tasks/task.ts';
import { blockListOf } from '../../shared/porting/de/block-list.ts';
import { importJob } from '../../shared/porting/de/fetching/import-job.ts';
import { fetchingTasks } from '../../shared/porting/de/fetching/rounds.ts';
import { STANDING_AREA } from '../../shared/porting/de/fetching/standing.ts';
import { DERIVING } from '../../shared/porting/de/log/blocks.ts';
import { LOADING, loadJob } from '../../shared/porting/de/log/load-job.ts';
import { answerTask } from '../../shared/porting/de/publishing/answers.ts';
import { EXPORT_FOLDER, exportJob } from '../../shared/porting/de/publishing/export-job.ts';
import { EXTRACTING } from '../../shared/porting/de/publishing/extract.ts';
import { nightTask } from '../../shared/porting/de/publishing/night.ts';
import { reviewTask } from '../../shared/porting/de/review.ts';
import { DE } from '../../shared/porting/de/service.ts';
import { planImporting, planImportJob } from '../../shared/porting/plan/import-job.ts';

export const PORTING_DATA_WORK: Access = joinAccess(DERIVING, LOADING, EXTRACTING, planImporting(DE), {
  writes: [STANDING_AREA],
  writesFiles: [EXPORT_FOLDER, blobFolder(DE)],
});

export const portingDataTasks = (platform: Platform): Task[] => [
  nightTask(platform),
  answerTask(platform),
  ...fetchingTasks(platform),
  reviewTask(platform),
  lineTask(platform, loadJob(platform)),
  lineTask(platform, importJob(platform)),
  lineTask(platform, exportJob(platform)),
  jobTask(platform, planImportJob(platform, DE, blockListOf(platform))),
];

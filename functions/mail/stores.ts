import { OWNER_AREA } from '../../shared/mail/delivery/owners.ts';
import { QUEUEING } from '../../shared/mail/delivery/queue.ts';
import { MAILSTORE_READING, MAILSTORE_WRITING } from '../../shared/mail/folders/mailstore.ts';
import { MAIL } from '../../shared/mail/service.ts';
import { SETTINGS_AREA } from '../../shared/mail/settings.ts';
import { forgetTransit, TRANSIT } from '../../shared/mail/stores/hub/carriage.ts';
import { downloadJob } from '../../shared/mail/stores/hub/download.ts';
import { IMPORTED_AREA } from '../../shared/mail/stores/hub/imports.ts';
import { JOURNALLING } from '../../shared/mail/traffic.ts';
import { joinAccess, type Access } from '../../shared/platform/access.ts';
import type { Platform } from '../../shared/platform/platform.ts';
import { dueArea } from '../../shared/platform/tasks/due-rows.ts';
import { jobArea, jobTask } from '../../shared/platform/tasks/jobs.ts';
import type { Task } from '../../shared/platform/tasks/task.ts';
import { EXPORTED_AREA, exportRoutes } from './routes/store-exports.ts';
import { importRoutes } from './routes/store-imports.ts';

export const storeRoutes = [...importRoutes, ...exportRoutes];

export const MOVING: Access = joinAccess(MAILSTORE_WRITING, QUEUEING, JOURNALLING, {
  reads: [OWNER_AREA, SETTINGS_AREA],
  writes: [IMPORTED_AREA, EXPORTED_AREA],
  writesFiles: [TRANSIT],
});

/** A mailbox's owner calls this route, so its function can change no mail. */
export const DOWNLOADING: Access = joinAccess(MAILSTORE_READING, JOURNALLING, {
  writes: [jobArea(MAIL), dueArea(MAIL)],
  readsFiles: [TRANSIT],
});

export const STORE_WORK: Access = joinAccess(MAILSTORE_READING, { writes: [jobArea(MAIL)], writesFiles: [TRANSIT] });

export const storeTasks = (platform: Platform): Task[] => [
  jobTask(platform, downloadJob(platform)),
  forgetTransit(platform),
];

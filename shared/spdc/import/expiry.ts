import type { Platform } from '../../platform/platform.ts';
import type { Write } from '../../platform/store/store.ts';
import { schedule } from '../../platform/tasks/due-rows.ts';
import { jobKey } from '../../platform/tasks/jobs.ts';
import type { Task } from '../../platform/tasks/task.ts';
import { HOUR } from '../../platform/time/instant.ts';
import { SPDC } from '../service.ts';
import { importJobId } from './job.ts';
import { purgeUpload } from './parts.ts';

const UPLOAD_EXPIRY = 'upload-expiry';

/** Written when a link is given out, and due long after it has lapsed. */
export const expiryWrite = (upload: string): Write =>
  schedule({ service: SPDC, lane: 'real', at: Date.now() + HOUR, kind: UPLOAD_EXPIRY, id: upload });

/** Purges an upload whose import was never ordered, so that no file of keys is left lying. */
export const uploadExpiryTask = ({ store, files }: Platform): Task => ({
  kind: UPLOAD_EXPIRY,
  async run(_, { id: upload }) {
    const job = await store.get(jobKey(SPDC, importJobId(upload)));
    if (job?.data.state !== 'running') await purgeUpload(files, upload);
  },
});

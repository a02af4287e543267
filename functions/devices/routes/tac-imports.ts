import { z } from 'zod';
import { DEVICES } from '../../../shared/devices/service.ts';
import { TAC_IMPORT, TAC_UPLOADS, type TacImport } from '../../../shared/devices/tac-list/import.ts';
import { MAX_TAC_LIST_BYTES } from '../../../shared/devices/tac-list/read-tac-list.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField } from '../../../shared/platform/http/problem.ts';
import { uploadRoute } from '../../../shared/platform/http/upload-route.ts';
import { staffActionWrite } from '../../../shared/platform/staff-action.ts';
import { jobKey, jobStatusSchema } from '../../../shared/platform/tasks/jobs.ts';
import { joinLine } from '../../../shared/platform/tasks/lines.ts';
import { jobAnswer } from './jobs.ts';

const startUpload = uploadRoute({
  key: 'POST /devices/tacs/uploads',
  summary: 'Gives a link that takes a PUT of a TAC list',
  folder: TAC_UPLOADS,
  maxBytes: MAX_TAC_LIST_BYTES,
  noun: 'a TAC list',
});

const startImport = jsonRoute(
  {
    key: 'POST /devices/tacs/imports',
    summary: 'Imports an uploaded TAC list, unless a row is at fault. Poll the Location',
    who: 'admin',
    body: z.strictObject({
      upload: z.uuid(),
      name: z.string().min(1).max(255).default('upload'),
      keepLast: z.boolean().default(false).meta({ description: 'Of rows that differ about one TAC' }),
      dryRun: z.boolean().default(false),
    }),
    answer: jobStatusSchema,
    statuses: [202],
  },
  (platform) =>
    async ({ caller, body }) => {
      const { store, files } = platform;
      // The job is named after its upload, so a request that is sent twice starts one job.
      const id = `${TAC_IMPORT}-${body.upload}`;
      if ((await files.size(TAC_UPLOADS + body.upload)) === undefined && !(await store.get(jobKey(DEVICES, id))))
        throw badField('upload', 'has no file. PUT it to its link first');
      const entry = await staffActionWrite(platform, DEVICES, caller, 'import-tacs', body);
      await joinLine(
        platform,
        { service: DEVICES, name: TAC_IMPORT },
        { kind: TAC_IMPORT, id, state: body satisfies TacImport },
        () => [entry],
      );
      return jobAnswer(store, id);
    },
);

export const tacImportRoutes = [startUpload, startImport];

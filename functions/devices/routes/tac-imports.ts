import * as z from 'zod';
import { DEVICES } from '../../../shared/devices/service.ts';
import { TAC_IMPORT, TAC_UPLOADS, type TacImport } from '../../../shared/devices/tac-list/import.ts';
import { MAX_TAC_LIST_BYTES } from '../../../shared/devices/tac-list/read-tac-list.ts';
import { orderImport } from '../../../shared/platform/http/job-routes.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { uploadRoute } from '../../../shared/platform/http/upload-route.ts';
import { staffActionWrite } from '../../../shared/platform/staff-action.ts';
import { jobStatusSchema } from '../../../shared/platform/tasks/jobs.ts';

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
      const job = { kind: TAC_IMPORT, id: `${TAC_IMPORT}-${body.upload}`, state: body satisfies TacImport };
      const entry = await staffActionWrite(platform, DEVICES, caller, 'import-tacs', body);
      return orderImport(platform, DEVICES, TAC_UPLOADS + body.upload, job, entry);
    },
);

export const tacImportRoutes = [startUpload, startImport];

import * as z from 'zod';
import { jobRoute, orderImport } from '../../../shared/platform/http/job-routes.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { uploadRoute } from '../../../shared/platform/http/upload-route.ts';
import { staffActionWrite } from '../../../shared/platform/staff-action.ts';
import { jobStatusSchema } from '../../../shared/platform/tasks/jobs.ts';
import { expiryWrite } from '../../../shared/spdc/import/expiry.ts';
import { importJobId, SUBSCRIBER_IMPORT, type ImportRequest } from '../../../shared/spdc/import/job.ts';
import { MAX_FILE_BYTES } from '../../../shared/spdc/import/layout.ts';
import { UPLOADS } from '../../../shared/spdc/import/parts.ts';
import { SPDC } from '../../../shared/spdc/service.ts';
import { demandTenant } from '../../../shared/spdc/tenants/rows.ts';
import { inTenant } from './addressing.ts';

const startUpload = uploadRoute({
  key: 'POST /spdc/subscribers/uploads',
  summary: 'Gives a link that takes a PUT of a list of subscribers. A file that is not imported goes after an hour',
  folder: UPLOADS,
  maxBytes: MAX_FILE_BYTES,
  noun: 'a list of subscribers',
  writes: (upload) => [expiryWrite(upload)],
});

const startImport = jsonRoute(
  {
    key: 'POST /spdc/subscribers/imports',
    summary: 'Imports an uploaded list of subscribers, unless a row is at fault. Poll the Location',
    who: 'admin',
    query: inTenant,
    body: z.strictObject({
      upload: z.uuid(),
      name: z.string().min(1).max(255).default('upload'),
      international: z
        .boolean()
        .default(false)
        .meta({ description: 'Even a short number with no + starts with its country code' }),
      dryRun: z.boolean().default(false),
    }),
    answer: jobStatusSchema,
    statuses: [202],
  },
  (platform) =>
    async ({ caller, query: { tenant }, body }) => {
      await demandTenant(platform.store, tenant);
      const state = { tenant, ...body } satisfies ImportRequest;
      const job = { kind: SUBSCRIBER_IMPORT, id: importJobId(body.upload), state };
      const entry = await staffActionWrite(platform, SPDC, caller, 'import-subscribers', state);
      return orderImport(platform, SPDC, UPLOADS + body.upload, job, entry);
    },
);

export const importRoutes = [startUpload, startImport, jobRoute(SPDC, 'The progress and result of an import')];

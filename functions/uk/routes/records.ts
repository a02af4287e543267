import { randomUUID } from 'node:crypto';
import * as z from 'zod';
import { jobAnswer, jobRoute, orderImport } from '../../../shared/platform/http/job-routes.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { MAX_PAGE_ITEMS } from '../../../shared/platform/http/page.ts';
import { badField } from '../../../shared/platform/http/problem.ts';
import { uploadRoute } from '../../../shared/platform/http/upload-route.ts';
import { staffActionWrite } from '../../../shared/platform/staff-action.ts';
import { jobStatusSchema } from '../../../shared/platform/tasks/jobs.ts';
import { joinLine } from '../../../shared/platform/tasks/lines.ts';
import type { Run } from '../../../shared/porting/register-pages.ts';
import { writeRecords } from '../../../shared/porting/uk/changes.ts';
import { IMPORT, UPLOADS, type RecordImport } from '../../../shared/porting/uk/import/job.ts';
import { MAX_FILE_BYTES } from '../../../shared/porting/uk/import/read-records.ts';
import { KEYS_IN_SECTION, sectionOf, sectionSchema } from '../../../shared/porting/uk/numbers.ts';
import { imsName, recordSchema, routingFields, runOf } from '../../../shared/porting/uk/records.ts';
import { SEND_N, type Derivation } from '../../../shared/porting/uk/send-n.ts';
import { UK } from '../../../shared/porting/uk/service.ts';

const write = jsonRoute(
  {
    key: 'POST /uk/records',
    summary: 'Writes up to 1,000 records or ranges, in order. Each replaces whatever its numbers had',
    who: 'admin',
    body: z.strictObject({ records: z.array(recordSchema).min(1).max(MAX_PAGE_ITEMS) }),
    answer: z.object({
      changed: z.int().meta({ description: 'How many numbers and prefixes now have another record' }),
    }),
    maxBodyBytes: 1024 * 1024,
  },
  (platform) =>
    async ({ caller, body }) => {
      const bySection = new Map<string, Run[]>();
      let numbers = 0;
      for (const { number, last = number, ims, ...routing } of body.records) {
        const run = runOf(number, last, { ...routing, ims: ims && imsName(ims) });
        if (!bySection.get(sectionOf(number))?.push(run)) bySection.set(sectionOf(number), [run]);
        numbers += run.count;
      }
      if (numbers > KEYS_IN_SECTION)
        throw badField('records', `cover ${numbers} numbers, and may cover ${KEYS_IN_SECTION}. Import a file`, 413);
      const entry = await staffActionWrite(platform, UK, caller, 'write-records', body);
      return { changed: await writeRecords(platform, bySection, caller.staff?.login ?? 'admin', entry) };
    },
);

const startUpload = uploadRoute({
  key: 'POST /uk/records/uploads',
  summary: 'Gives a link that takes a PUT of a file of records',
  folder: UPLOADS,
  maxBytes: MAX_FILE_BYTES,
  noun: 'a file of records',
});

const startImport = jsonRoute(
  {
    key: 'POST /uk/records/imports',
    summary: 'Imports an uploaded file of records, unless a row is at fault. Poll the Location',
    who: 'admin',
    body: z.strictObject({
      upload: z.uuid(),
      name: z.string().min(1).max(255).default('upload'),
      keepLast: z.boolean().default(false).meta({ description: 'Of rows that differ about one number' }),
      dryRun: z.boolean().default(false).meta({ description: 'Only checks and counts' }),
    }),
    answer: jobStatusSchema,
    statuses: [202],
  },
  (platform) =>
    async ({ caller, body }) => {
      const job = { kind: IMPORT, id: `${IMPORT}-${body.upload}`, state: body satisfies RecordImport };
      const entry = await staffActionWrite(platform, UK, caller, 'import-records', body);
      return orderImport(platform, UK, UPLOADS + body.upload, job, entry);
    },
);

const deriveSendN = jsonRoute(
  {
    key: 'POST /uk/records/send-n',
    summary: "Writes a SEND-N record for each prefix of a Section's numbers. Poll the Location",
    who: 'admin',
    body: z.strictObject({ section: sectionSchema, ttl: routingFields.ttl }),
    answer: jobStatusSchema,
    statuses: [202],
  },
  (platform) =>
    async ({ caller, body }) => {
      const job = { kind: SEND_N, id: `${SEND_N}-${randomUUID()}`, state: body satisfies Derivation };
      const entry = await staffActionWrite(platform, UK, caller, 'derive-send-n', body);
      // Behind any import, whose numbers it should see.
      await joinLine(platform, { service: UK, name: IMPORT }, job, () => [entry]);
      return jobAnswer(platform.store, UK, job.id);
    },
);

export const recordRoutes = [write, startUpload, startImport, deriveSendN, jobRoute(UK, "A job's progress and result")];

import { z } from 'zod';
import { authorOf } from '../../../shared/platform/credentials.ts';
import { jobRoute } from '../../../shared/platform/http/job-routes.ts';
import { Answer, jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import { jsonAnswer } from '../../../shared/platform/http/route.ts';
import { uploadRoute } from '../../../shared/platform/http/upload-route.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import { ABSENT } from '../../../shared/platform/store/store.ts';
import type { Due } from '../../../shared/platform/tasks/due-rows.ts';
import { jobKey, jobStatusSchema, startedJob, startJob } from '../../../shared/platform/tasks/jobs.ts';
import { MAX_PLAN_BYTES } from '../../../shared/porting/mx/plan-file/read-plan-file.ts';
import { planVersionAt } from '../../../shared/porting/mx/reference/plan.ts';
import { PLAN_IMPORT, UPLOAD_FOLDER, type PlanImport } from '../../../shared/porting/mx/reference/plan-import.ts';
import { MX, zone } from '../../../shared/porting/mx/service.ts';
import { text } from '../../../shared/porting/mx/wire/fields.ts';
import { PARTY_OR_ADMIN } from '../audience.ts';

const startUpload = uploadRoute({
  key: 'POST /mx/uploads',
  summary: 'Gives a link that takes a PUT of a file to be imported',
  folder: UPLOAD_FOLDER,
  maxBytes: MAX_PLAN_BYTES,
  noun: 'a file',
});

const importPlan = jsonRoute(
  {
    key: 'POST /mx/plan/imports',
    summary: 'Imports an uploaded numbering plan, all or nothing. Poll the Location',
    who: 'admin',
    body: z.strictObject({
      upload: z.uuid(),
      name: text(255).default('upload'),
      createParticipants: z.boolean().default(false),
      dryRun: z.boolean().default(false).meta({ description: 'Only checks the file, and lists what it would affect' }),
    }),
    answer: jobStatusSchema,
    statuses: [202],
  },
  ({ store, files, clock }) =>
    ({ caller, body }) =>
      retryOnConflict(async () => {
        // The job is named after its upload, so a request that is sent twice starts one job.
        const due: Due = { service: MX, lane: 'hub', at: await clock.now(), kind: PLAN_IMPORT, id: body.upload };
        const started = (await store.get(jobKey(MX, due.id)))?.data;
        if (!started) {
          const request: PlanImport = { ...body, upload: UPLOAD_FOLDER + body.upload, ...authorOf(caller) };
          if ((await files.size(request.upload)) === undefined)
            throw badField('upload', 'has no file. PUT it to its link first');
          await store.write(startJob(due, request).map((write) => ({ ...write, expect: ABSENT })));
        }
        return new Answer(jsonAnswer(202, started ?? startedJob(due), { location: `/mx/jobs/${due.id}` }));
      }),
);

const readJob = jobRoute(MX, "A job's progress and result. A night's files are the job cut-YYYY-MM-DD");

const readPlan = jsonRoute(
  {
    key: 'GET /mx/plan',
    summary: 'The version of the numbering plan in force',
    who: PARTY_OR_ADMIN,
    also: ['regulator'],
    answer: z.object({ source: z.string(), since: z.string(), ranges: z.int(), numbers: z.int() }),
  },
  ({ store, clock }) =>
    async () => {
      const version = await planVersionAt(store, await clock.now());
      if (!version) throw new Problem(404, 'No plan has been imported.');
      const { source, since, ranges, numbers } = version;
      return { source, since: zone.iso(since), ranges, numbers };
    },
);

export const importRoutes = [startUpload, importPlan, readJob, readPlan];

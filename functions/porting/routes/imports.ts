import * as z from 'zod';
import { authorOf } from '../../../shared/platform/credentials.ts';
import { jobRoute } from '../../../shared/platform/http/job-routes.ts';
import { Answer, jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import { jsonAnswer, type Route } from '../../../shared/platform/http/route.ts';
import { uploadRoute } from '../../../shared/platform/http/upload-route.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import { ABSENT } from '../../../shared/platform/store/store.ts';
import type { Due } from '../../../shared/platform/tasks/due-rows.ts';
import { jobKey, jobStatusSchema, startedJob, startJob } from '../../../shared/platform/tasks/jobs.ts';
import type { Country } from '../../../shared/porting/country.ts';
import {
  MAX_PLAN_BYTES,
  PLAN_IMPORT,
  uploadFolder,
  type PlanImport,
} from '../../../shared/porting/plan/plan-import.ts';
import { planArea, versionAt } from '../../../shared/porting/plan/versions.ts';
import { partyOrAdmin } from './audience.ts';

const startUpload = ({ service }: Country): Route =>
  uploadRoute({
    key: `POST /${service}/uploads`,
    summary: 'Gives a link that takes a PUT of a file to be imported',
    folder: uploadFolder(service),
    maxBytes: MAX_PLAN_BYTES,
    noun: 'a file',
  });

const importPlan = ({ service }: Country): Route =>
  jsonRoute(
    {
      key: `POST /${service}/plan/imports`,
      summary: 'Imports an uploaded numbering plan, all or nothing. Poll the Location',
      who: 'admin',
      body: z.strictObject({
        upload: z.uuid(),
        name: z.string().max(255).default('upload'),
        createParticipants: z.boolean().default(false),
        dryRun: z
          .boolean()
          .default(false)
          .meta({ description: 'Only checks the file, and lists what it would affect' }),
      }),
      answer: jobStatusSchema,
      statuses: [202],
    },
    ({ store, files, clock }) =>
      ({ caller, body }) =>
        retryOnConflict(async () => {
          // The job is named after its upload, so a request that is sent twice starts one job.
          const due: Due = { service, lane: 'hub', at: await clock.now(), kind: PLAN_IMPORT, id: body.upload };
          const started = (await store.get(jobKey(service, due.id)))?.data;
          if (!started) {
            const request: PlanImport = { ...body, upload: uploadFolder(service) + body.upload, ...authorOf(caller) };
            if ((await files.size(request.upload)) === undefined)
              throw badField('upload', 'has no file. PUT it to its link first');
            await store.write(startJob(due, request).map((write) => ({ ...write, expect: ABSENT })));
          }
          return new Answer(jsonAnswer(202, started ?? startedJob(due), { location: `/${service}/jobs/${due.id}` }));
        }),
  );

const readPlan = ({ service, zone }: Country): Route =>
  jsonRoute(
    {
      key: `GET /${service}/plan`,
      summary: 'The version of the numbering plan in force',
      who: partyOrAdmin(service),
      also: ['regulator'],
      answer: z.object({ source: z.string(), since: z.string(), ranges: z.int(), numbers: z.int() }),
    },
    ({ store, clock }) =>
      async () => {
        const version = await versionAt(store, planArea(service), await clock.now());
        if (!version) throw new Problem(404, 'No plan has been imported.');
        const { source, since, ranges, numbers } = version;
        return { source, since: zone.iso(since), ranges, numbers };
      },
  );

export const importRoutes = (country: Country, jobSummary = "A job's progress and result"): Route[] => [
  startUpload(country),
  importPlan(country),
  jobRoute(country.service, jobSummary),
  readPlan(country),
];

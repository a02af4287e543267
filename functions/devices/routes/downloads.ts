import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import * as z from 'zod';
import { orderDownload } from '../../../shared/devices/downloads.ts';
import { orderFullLists } from '../../../shared/devices/full-lists/order.ts';
import { abbreviationSchema, listOrganisations } from '../../../shared/devices/organisations.ts';
import { DEVICES } from '../../../shared/devices/service.ts';
import { mapInParallel } from '../../../shared/platform/batches.ts';
import { jobAnswer } from '../../../shared/platform/http/job-routes.ts';
import { Answer, jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import { jsonAnswer } from '../../../shared/platform/http/route.ts';
import { noteMember, commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { put, type Key, type Store } from '../../../shared/platform/store/store.ts';
import { jobArea, jobKey, jobStatusSchema, type JobStatus } from '../../../shared/platform/tasks/jobs.ts';
import { ORGANISATION_OR_ADMIN, ownedBy } from '../callers.ts';

// On AWS a route must answer in time, and the jobs' steps are seconds apart.
const MARGIN_MS = 20_000;
const LONGEST_PAUSE_MS = 250;
// A job that has not ended by then is stuck, as on a full disk.
const LONGEST_WAIT_MS = 3_600_000;

/** The ids of the jobs that one request ordered. */
const orderKey = (id: string): Key<string[]> => ({ pk: `${jobArea(DEVICES)}#${id}`, sk: 'jobs' });

const answer = z.object({ jobs: z.array(jobStatusSchema) });
const statusesOf = async (store: Store, ids: readonly string[]): Promise<JobStatus[]> =>
  (await store.getMany(ids.map((id) => jobKey(DEVICES, id)))).map((row) => row!.data);
const isRunning = (jobs: readonly JobStatus[]): boolean => jobs.some(({ state }) => state === 'running');
const answerFor = (id: string, jobs: JobStatus[]): Answer | { jobs: JobStatus[] } =>
  isRunning(jobs) ? new Answer(jsonAnswer(202, { jobs }, { location: `/devices/downloads/${id}` })) : { jobs };

const cut = jsonRoute(
  {
    key: 'POST /devices/downloads',
    summary: "Cuts every CNO's next download now, and the public full files",
    who: 'admin',
    body: z.strictObject({ downloads: z.boolean().default(true), fullLists: z.boolean().default(true) }),
    answer,
    statuses: [200, 202],
    outlastsRequest: true,
  },
  (platform) =>
    async ({ caller, body, context }) => {
      const [{ store }, id] = [platform, randomUUID()];
      const cnos = body.downloads ? (await listOrganisations(store)).filter(({ kind }) => kind === 'cno') : [];
      const ids = await mapInParallel(cnos, 16, ({ abbreviation }) => orderDownload(platform, abbreviation, id));
      if (body.fullLists) ids.push(await orderFullLists(platform, id));
      await commitStaffAction(platform, DEVICES, caller, 'cut-downloads', body, [put(orderKey(id), ids)]);
      const stopAt = Date.now() + Math.min(LONGEST_WAIT_MS, context.getRemainingTimeInMillis() - MARGIN_MS);
      for (let pause = 5; ; pause = Math.min(LONGEST_PAUSE_MS, 2 * pause)) {
        const jobs = await statusesOf(store, ids);
        if (!isRunning(jobs) || Date.now() > stopAt) return answerFor(id, jobs);
        await sleep(pause, undefined, { ref: false });
      }
    },
);

const poll = jsonRoute(
  {
    key: 'GET /devices/downloads/{id}',
    summary: 'Answers 202 until those downloads have been cut',
    who: 'admin',
    params: z.object({ id: z.uuid() }),
    answer,
    statuses: [200, 202],
  },
  ({ store }) =>
    async ({ params: { id } }) => {
      const order = await store.get(orderKey(id));
      if (!order) throw new Problem(404, 'No order of downloads has this id.');
      return answerFor(id, await statusesOf(store, order.data));
    },
);

const fullDownload = jsonRoute(
  {
    key: 'POST /devices/organisations/{ABBR}/full-download',
    summary: "Writes ABBR.FUL and ABBR.FUL.gz, by the CNO's profile, to its download directory. Poll the Location",
    who: ORGANISATION_OR_ADMIN,
    params: z.object({ ABBR: abbreviationSchema }),
    answer: jobStatusSchema,
    statuses: [202],
  },
  (platform) =>
    async ({ caller, params }) => {
      const { kind, abbreviation } = await ownedBy(platform.store, caller, params.ABBR);
      if (kind !== 'cno') throw new Problem(403, 'Only a CNO has downloads.');
      await noteMember(platform, DEVICES, caller, 'full-download', { organisation: abbreviation });
      return jobAnswer(platform.store, DEVICES, await orderFullLists(platform, randomUUID(), abbreviation));
    },
);

export const downloadRoutes = [cut, poll, fullDownload];

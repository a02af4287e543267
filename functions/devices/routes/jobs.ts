import { z } from 'zod';
import { DEVICES } from '../../../shared/devices/service.ts';
import { Answer, jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import { jsonAnswer } from '../../../shared/platform/http/route.ts';
import type { Store } from '../../../shared/platform/store/store.ts';
import { jobKey, jobStatusSchema } from '../../../shared/platform/tasks/jobs.ts';
import { ORGANISATION_OR_ADMIN, ownedBy } from '../callers.ts';

export const jobLocation = (id: string): string => `/devices/jobs/${id}`;

/** For a job that has just been ordered. */
export const jobAnswer = async (store: Store, id: string): Promise<Answer> =>
  new Answer(jsonAnswer(202, (await store.get(jobKey(DEVICES, id)))?.data, { location: jobLocation(id) }));

export const readJob = jsonRoute(
  {
    key: 'GET /devices/jobs/{id}',
    summary: 'The progress and result of an upload, a download or an import',
    who: ORGANISATION_OR_ADMIN,
    params: z.object({ id: z.string().regex(/^[\w-]{1,64}$/, "must be a job's id") }),
    answer: jobStatusSchema,
  },
  ({ store }) =>
    async ({ caller, params: { id } }) => {
      // An organisation's jobs are named after it.
      if (caller.role !== 'admin') await ownedBy(store, caller, id.split('-')[0]!);
      const job = await store.get(jobKey(DEVICES, id));
      if (!job) throw new Problem(404, 'No job has this id.');
      return job.data;
    },
);

import * as z from 'zod';
import type { Platform } from '../platform.ts';
import type { Store, Write } from '../store/store.ts';
import { jobKey, jobStatusSchema } from '../tasks/jobs.ts';
import { joinLine, type Waiting } from '../tasks/lines.ts';
import { Answer, jsonRoute } from './json-route.ts';
import { badField, Problem } from './problem.ts';
import { jsonAnswer, type Route } from './route.ts';

export const jobParams = z.object({ id: z.string().regex(/^[\w-]{1,64}$/, "must be a job's id") });

export const jobLocation = (service: string, id: string): string => `/${service}/jobs/${id}`;

/** For a job that has just been ordered. */
export const jobAnswer = async (store: Store, service: string, id: string): Promise<Answer> =>
  new Answer(jsonAnswer(202, (await store.get(jobKey(service, id)))?.data, { location: jobLocation(service, id) }));

export async function jobStatus(store: Store, service: string, id: string): Promise<z.output<typeof jobStatusSchema>> {
  const job = await store.get(jobKey(service, id));
  if (!job) throw new Problem(404, 'No job has this id.');
  return job.data;
}

/** The route that the administrator polls. */
export const jobRoute = (service: string, summary: string): Route =>
  jsonRoute(
    { key: `GET ${jobLocation(service, '{id}')}`, summary, who: 'admin', params: jobParams, answer: jobStatusSchema },
    ({ store }) =>
      ({ params }) =>
        jobStatus(store, service, params.id),
  );

/**
 * Puts an upload's import in the line of its kind. Name the job after the upload, so that a repeated request starts none.
 * @param entry the journal's, which commits with it
 */
export async function orderImport(
  platform: Platform,
  service: string,
  path: string,
  job: Waiting,
  entry: Write,
): Promise<Answer> {
  const { store, files } = platform;
  if ((await files.size(path)) === undefined && !(await store.get(jobKey(service, job.id))))
    throw badField('upload', 'has no file. PUT it to its link first');
  await joinLine(platform, { service, name: job.kind }, job, () => [entry]);
  return jobAnswer(store, service, job.id);
}

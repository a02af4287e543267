import { randomUUID } from 'node:crypto';
import * as z from 'zod';
import { download } from '../../../shared/platform/http/download.ts';
import { jobParams, jobStatus } from '../../../shared/platform/http/job-routes.ts';
import { Answer, jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import { jsonAnswer } from '../../../shared/platform/http/route.ts';
import { jobStatusSchema } from '../../../shared/platform/tasks/jobs.ts';
import { joinLine } from '../../../shared/platform/tasks/lines.ts';
import { EXPORT, EXPORT_FOLDER, type Export } from '../../../shared/porting/de/publishing/export-job.ts';
import { daySchema, DE } from '../../../shared/porting/de/service.ts';
import { actingFor, ACTORS, whoseQuery } from './callers.ts';

const content = z.enum(['stock', 'register']);
const NAMES = { stock: 'stock.txt', register: 'register.csv' };

const pathOf = (operator: string, what: z.output<typeof content>): string =>
  `${EXPORT_FOLDER}${operator}/${NAMES[what]}`;

const start = jsonRoute(
  {
    key: 'POST /de/exports',
    summary: "Writes a hosted operator's stock as a response file, or every ported range as CSV. Poll the Location",
    ...ACTORS,
    query: whoseQuery,
    body: z.strictObject({ content, since: daySchema.optional().meta({ description: 'As in a dated request' }) }),
    answer: jobStatusSchema,
    statuses: [202],
  },
  (platform) =>
    async ({ caller, query, body: { content: what, since } }) => {
      const operator = await actingFor(platform.store, caller, query.participant);
      if (since && what !== 'stock') throw badField('since', 'is only for a stock');
      const id = `${EXPORT}-${operator}-${randomUUID()}`;
      const state: Export = {
        extract: { id, ...(what === 'stock' && { stock: { operator, since } }) },
        path: pathOf(operator, what),
      };
      await joinLine(platform, { service: DE, name: `${EXPORT}#${operator}` }, { kind: EXPORT, id, state });
      return new Answer(
        jsonAnswer(202, await jobStatus(platform.store, DE, id), { location: `/de/exports/jobs/${id}` }),
      );
    },
);

const poll = jsonRoute(
  {
    key: 'GET /de/exports/jobs/{id}',
    summary: "An export's progress",
    ...ACTORS,
    params: jobParams,
    answer: jobStatusSchema,
  },
  ({ store }) =>
    async ({ caller, params: { id } }) => {
      if (caller.role === 'party' && !id.startsWith(`${EXPORT}-${caller.id}-`))
        throw new Problem(404, 'No job has this id.');
      return jobStatus(store, DE, id);
    },
);

const read = jsonRoute(
  {
    key: 'GET /de/exports/{content}',
    summary: "The operator's last export of this kind",
    ...ACTORS,
    params: z.object({ content }),
    query: whoseQuery,
    answer: 'text/plain',
  },
  ({ store, files }) =>
    async ({ caller, params, query }) => {
      const path = pathOf(await actingFor(store, caller, query.participant), params.content);
      const answer = await download(files, path, 'text/plain');
      if (!answer) throw new Problem(404, 'There is no such export yet. POST /de/exports makes one.');
      return answer;
    },
);

export const exportRoutes = [start, poll, read];

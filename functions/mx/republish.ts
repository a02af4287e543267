import { randomUUID } from 'node:crypto';
import * as z from 'zod';
import { joinAccess } from '../../shared/platform/access.ts';
import { AUTHENTICATION } from '../../shared/platform/credentials.ts';
import { Answer, jsonRoute } from '../../shared/platform/http/json-route.ts';
import { Problem } from '../../shared/platform/http/problem.ts';
import { jsonAnswer } from '../../shared/platform/http/route.ts';
import { journalArea } from '../../shared/platform/journal.ts';
import type { RoutesFunction } from '../../shared/platform/manifest.ts';
import { dueArea, type Due } from '../../shared/platform/tasks/due-rows.ts';
import { jobArea, jobStatusSchema, startedJob, startJob } from '../../shared/platform/tasks/jobs.ts';
import { cutKey, CUTS } from '../../shared/porting/mx/daily/catalogue.ts';
import { dailyFileNamed } from '../../shared/porting/mx/daily/files.ts';
import { REPUBLISH, type Republication } from '../../shared/porting/mx/daily/publish.ts';
import { MX } from '../../shared/porting/mx/service.ts';
import { commitAction, reasonSchema } from './routes/staff-action.ts';

const republish = jsonRoute(
  {
    key: 'POST /mx/files/{name}/republish',
    summary: "Writes a daily file again from its cut's stored records, with the same bytes. Poll the Location",
    who: 'admin',
    params: z.object({ name: z.string() }),
    body: z.strictObject({ reason: reasonSchema }),
    answer: jobStatusSchema,
    statuses: [202],
  },
  (platform) =>
    async ({ caller, params: { name }, body: { reason } }) => {
      const daily = dailyFileNamed(name);
      const cut = daily && (await platform.store.get(cutKey(daily.day)))?.data;
      if (!daily || !cut) throw new Problem(404, 'No daily file of this name has been cut. GET /mx/files lists them.');
      const due: Due = { service: MX, lane: 'hub', at: await platform.clock.now(), kind: REPUBLISH, id: randomUUID() };
      const job = startJob(due, { cut, file: daily.file } satisfies Republication);
      await commitAction(platform, caller, 'republish-file', { name, reason }, job);
      return new Answer(jsonAnswer(202, startedJob(due), { location: `/mx/jobs/${due.id}` }));
    },
);

/** Apart from the function that serves files, which can change nothing. */
export default {
  name: 'mx-republish',
  entry: 'functions/mx/republish.ts',
  trigger: 'routes',
  access: joinAccess(AUTHENTICATION, { reads: [CUTS], writes: [jobArea(MX), dueArea(MX)], appends: [journalArea(MX)] }),
  routes: [republish],
} satisfies RoutesFunction;

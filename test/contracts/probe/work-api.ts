import * as z from 'zod';
import { joinAccess } from '../../../shared/platform/access.ts';
import { AUTHENTICATION } from '../../../shared/platform/credentials.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import type { RoutesFunction } from '../../../shared/platform/manifest.ts';
import { schedule } from '../../../shared/platform/tasks/due-rows.ts';
import { jobArea, jobKey, startJob } from '../../../shared/platform/tasks/jobs.ts';
import { engineAccess } from '../../../shared/porting/engine.ts';
import { offerIn, OWNER, PROBE, probeEngine } from './profile.ts';
import { RUN_AREA, runsOf } from './runs.ts';

const byId = { summary: 'A probe', who: 'admin', params: z.object({ id: z.string() }), answer: z.unknown() } as const;
const inMs = z.number().default(0);

const addTask = jsonRoute(
  { ...byId, key: 'POST /probe/tasks/{id}', body: z.object({ inMs, failures: z.number().default(0) }) },
  ({ store }) =>
    async ({ params: { id }, body }) => {
      const at = Date.now() + body.inMs;
      await store.write([schedule({ service: PROBE, lane: 'hub', at, kind: 'note', id }, body)]);
      return { at };
    },
);

const getRuns = jsonRoute(
  { ...byId, key: 'GET /probe/tasks/{id}' },
  ({ store }) =>
    ({ params }) =>
      runsOf(store, params.id),
);

const addJob = jsonRoute(
  { ...byId, key: 'POST /probe/jobs/{id}', body: z.object({ steps: z.number() }) },
  ({ store }) =>
    ({ params: { id }, body }) =>
      store.write(
        startJob({ service: PROBE, lane: 'real', at: Date.now(), kind: 'count', id }, { ...body, taken: [] }),
      ),
);

const getJob = jsonRoute(
  { ...byId, key: 'GET /probe/jobs/{id}' },
  ({ store }) =>
    async ({ params }) =>
      (await store.get(jobKey(PROBE, params.id)))?.data,
);

const STATE_AFTER = { offer: 'offered', accept: 'accepted', withdraw: 'withdrawn' };

const sendMessage = jsonRoute(
  { ...byId, key: 'POST /probe/cases/{id}', body: z.object({ type: z.enum(Object.keys(STATE_AFTER)), inMs }) },
  (platform) =>
    ({ params: { id }, body: { type, inMs } }) =>
      probeEngine(platform).receive(
        { caseId: id, type, sender: OWNER, message: null, fingerprint: type, received: { body: type, digest: type } },
        async (_current, _message, { now }) => ({ case: offerIn(id, STATE_AFTER[type], now + inMs) }),
      ),
);

// The case as it is stored: looking at it must not be what fires its timer.
const getHistory = jsonRoute(
  { ...byId, key: 'GET /probe/cases/{id}' },
  (platform) =>
    async ({ params }) =>
      (await probeEngine(platform).load(params.id)).history,
);

export default {
  name: 'probe-work-api',
  entry: 'test/contracts/probe/work-api.ts',
  trigger: 'routes',
  access: joinAccess(AUTHENTICATION, engineAccess(PROBE), { reads: [RUN_AREA], writes: [jobArea(PROBE)] }),
  routes: [addTask, getRuns, addJob, getJob, sendMessage, getHistory],
} satisfies RoutesFunction;

import { randomUUID } from 'node:crypto';
import * as z from 'zod';
import { Answer, jsonRoute } from '../../shared/platform/http/json-route.ts';
import { badField, Problem } from '../../shared/platform/http/problem.ts';
import { jsonAnswer } from '../../shared/platform/http/route.ts';
import type { RoutesFunction } from '../../shared/platform/manifest.ts';
import { CLOCK_ACCESS, MOVE_CLOCK, moveClock, StuckClockError } from '../../shared/platform/sandbox/move-clock.ts';
import { readSmsInbox, recentSms } from '../../shared/platform/sandbox/sms-inbox.ts';
import { loginSchema, memberKey } from '../../shared/platform/staff/members.ts';
import { sessionSchema, withSession } from '../../shared/platform/staff/sessions.ts';
import { retryOnConflict } from '../../shared/platform/store/retry.ts';
import { put } from '../../shared/platform/store/store.ts';
import { dueOf, dueRows, TIMER } from '../../shared/platform/tasks/due-rows.ts';
import { jobKey, startJob } from '../../shared/platform/tasks/jobs.ts';
import { DAY, END_OF_TIME, instantSchema, isoUtc } from '../../shared/platform/time/instant.ts';

// Each day of a move runs that day's jobs, so a slip in the year would keep the sandbox busy for hours.
const LONGEST_MOVE_DAYS = 3660;
// Time for the tasks under way to finish before the route must answer.
const MARGIN_MS = 12_000;
const RECENT_SMS = 100;

const clockAnswer = z.object({ now: z.string() });
const stillMoving = (id: string): Answer => new Answer(jsonAnswer(202, {}, { location: `/sandbox/clock/moves/${id}` }));

const readClock = jsonRoute(
  {
    key: 'GET /sandbox/clock',
    summary: "The sandbox's time, the next deadline of any case, and the next work of any kind",
    who: 'admin',
    answer: clockAnswer.extend({
      nextDeadline: z.object({ at: z.string(), service: z.string(), caseId: z.string(), timer: z.string() }).optional(),
      nextWork: z.object({ at: z.string(), service: z.string(), kind: z.string() }).optional(),
    }),
  },
  ({ store, clock }, services) =>
    async () => {
      const now = await clock.now();
      let nextWork;
      for await (const { key } of dueRows(
        store,
        services.map(({ name }) => name),
        'hub',
        END_OF_TIME,
      )) {
        const { at, service, kind, id } = dueOf(key)!;
        if (at <= now) continue;
        nextWork ??= { at: isoUtc(at), service, kind };
        const [caseId = '', timer = ''] = id.split('#');
        if (kind === TIMER)
          return { now: isoUtc(now), nextWork, nextDeadline: { at: isoUtc(at), service, caseId, timer } };
      }
      return { now: isoUtc(now), nextWork };
    },
);

const move = jsonRoute(
  {
    key: 'POST /sandbox/clock',
    summary: 'Finishes all pending work, then moves the clock, running each timer and job at its own due time',
    who: 'admin',
    body: z.strictObject({ to: instantSchema.optional() }),
    answer: clockAnswer,
    statuses: [200, 202],
    outlastsRequest: true,
  },
  (platform, services) =>
    async ({ body, context }) => {
      const now = await platform.clock.now();
      const { to = now } = body;
      if (to < now)
        throw badField('to', `is before the sandbox's time, ${isoUtc(now)}, and the clock only moves forward`);
      if (to > now + LONGEST_MOVE_DAYS * DAY) throw badField('to', `is more than ${LONGEST_MOVE_DAYS} days ahead`);
      const stopAt = Date.now() + context.getRemainingTimeInMillis() - MARGIN_MS;
      const arrived = await moveClock(platform, services, to, { stopAt, runsJobs: stopAt === Infinity }).catch(
        (error: unknown) => {
          throw error instanceof StuckClockError ? new Problem(500, error.message) : error;
        },
      );
      if (arrived) return { now: isoUtc(await platform.clock.now()) };
      const id = randomUUID();
      await platform.store.write(
        startJob({ service: 'platform', lane: 'real', at: Date.now(), kind: MOVE_CLOCK, id }, to),
      );
      return stillMoving(id);
    },
);

const pollMove = jsonRoute(
  {
    key: 'GET /sandbox/clock/moves/{id}',
    summary: 'Answers 202 until a long move of the clock has ended',
    who: 'admin',
    params: z.object({ id: z.uuid() }),
    answer: clockAnswer,
    statuses: [200, 202],
  },
  ({ store, clock }) =>
    async ({ params }) => {
      const job = (await store.get(jobKey('platform', params.id)))?.data;
      if (!job) throw new Problem(404, 'No move of the clock has this id.');
      if (job.state === 'refused') throw new Problem(500, job.detail ?? 'The clock stopped.');
      return job.state === 'running' ? stillMoving(params.id) : { now: isoUtc(await clock.now()) };
    },
);

const smsSchema = z.object({ to: z.string(), text: z.string(), port: z.int().optional() });

const smsInbox = jsonRoute(
  {
    key: 'GET /sandbox/sms',
    summary: 'The text messages sent to a number, oldest first',
    who: 'admin',
    query: z.object({ to: z.string().regex(/^\d{1,15}$/, 'must be a telephone number in digits only') }),
    answer: z.object({ messages: z.array(smsSchema) }),
  },
  ({ store }) =>
    async ({ query }) => ({ messages: await readSmsInbox(store, query.to) }),
);

const latestSms = jsonRoute(
  {
    key: 'GET /sandbox/sms/recent',
    summary: `The last ${RECENT_SMS} text messages to any number, newest first`,
    who: 'admin',
    answer: z.object({ messages: z.array(smsSchema.extend({ at: z.string() })) }),
  },
  ({ store }) =>
    async () => ({ messages: (await recentSms(store, RECENT_SMS)).map((sms) => ({ ...sms, at: isoUtc(sms.at) })) }),
);

const viewAs = jsonRoute(
  {
    key: 'POST /sandbox/sessions',
    summary: "A member's session without their password, so that one tester can play every part",
    who: 'admin',
    body: z.strictObject({ login: loginSchema }),
    answer: sessionSchema,
  },
  ({ store }) =>
    ({ body: { login } }) =>
      retryOnConflict(async () => {
        const row = await store.get(memberKey(login));
        if (!row || row.data.disabled) throw badField('login', 'is that of nobody who may sign in');
        const { member, session } = withSession(row.data);
        await store.write([put(row.key, member, row.revision)]);
        return session;
      }),
);

export default {
  name: 'platform-sandbox',
  entry: 'functions/platform/sandbox.ts',
  trigger: 'routes',
  access: CLOCK_ACCESS,
  sandboxOnly: true,
  seesServices: true,
  routes: [readClock, move, pollMove, smsInbox, latestSms, viewAs],
} satisfies RoutesFunction;

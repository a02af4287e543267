import * as z from 'zod';
import { DEVICES } from '../../shared/devices/service.ts';
import { MAIL } from '../../shared/mail/service.ts';
import { joinAccess } from '../../shared/platform/access.ts';
import { AUTHENTICATION } from '../../shared/platform/credentials.ts';
import { jsonRoute } from '../../shared/platform/http/json-route.ts';
import { Problem } from '../../shared/platform/http/problem.ts';
import { journalArea } from '../../shared/platform/journal.ts';
import type { RoutesFunction } from '../../shared/platform/manifest.ts';
import { PLATFORM } from '../../shared/platform/platform.ts';
import { commitStaffAction } from '../../shared/platform/staff-action.ts';
import { retryOnConflict } from '../../shared/platform/store/retry.ts';
import { put, type Key } from '../../shared/platform/store/store.ts';
import { dueArea, dueOf } from '../../shared/platform/tasks/due-rows.ts';
import { failedRows } from '../../shared/platform/tasks/failing-tasks.ts';
import { isoUtc } from '../../shared/platform/time/instant.ts';
import { DE } from '../../shared/porting/de/service.ts';
import { MX } from '../../shared/porting/mx/service.ts';
import { PL } from '../../shared/porting/pl/service.ts';
import { PT } from '../../shared/porting/pt/service.ts';
import { SE } from '../../shared/porting/se/service.ts';
import { UK } from '../../shared/porting/uk/service.ts';
import { SPDC } from '../../shared/spdc/service.ts';

// Named here, so that the function need not be granted every row. One that is not deployed has none.
const SERVICES = [PLATFORM, MX, PT, SE, PL, UK, DE, DEVICES, SPDC, MAIL];

const idOf = ({ pk, sk }: Key): string => `${pk}#${sk}`;

const failing = jsonRoute(
  {
    key: 'GET /tasks/failing',
    summary: 'Timers, jobs and other background work whose last try failed. None is ever dropped',
    who: 'admin',
    answer: z.object({
      tasks: z.array(
        z.object({
          id: z.string(),
          service: z.string(),
          kind: z.string(),
          subject: z.string(),
          dueAt: z.string(),
          failures: z.int(),
          retryAt: z.string().meta({ description: 'In real time' }),
          error: z.string(),
        }),
      ),
    }),
  },
  (platform) => async () => ({
    tasks: (await failedRows(platform, SERVICES)).map(({ key, data }) => {
      const [{ service, kind, id, at }, { count, retryAt, error }] = [dueOf(key)!, data.failure!];
      const times = { dueAt: isoUtc(at), retryAt: isoUtc(retryAt) };
      return { id: idOf(key), service, kind, subject: id, ...times, failures: count, error: error.slice(0, 1000) };
    }),
  }),
);

const retry = jsonRoute(
  {
    key: 'POST /tasks/retry',
    summary: 'Has the next sweep try a failing task again, without waiting out its back-off',
    who: 'admin',
    body: z.strictObject({ id: z.string().max(2000) }),
    answer: z.object({}),
  },
  (platform) =>
    ({ caller, body: { id } }) =>
      retryOnConflict(async () => {
        const row = (await failedRows(platform, SERVICES)).find(({ key }) => idOf(key) === id);
        if (!row) throw new Problem(404, 'No failing task has this id. It may be running, or have succeeded.');
        const failure = { ...row.data.failure!, retryAt: Date.now() };
        await commitStaffAction(platform, PLATFORM, caller, 'retry-task', { id }, [
          put(row.key, { ...row.data, failure }, row.revision),
        ]);
        return {};
      }),
);

export default {
  name: 'platform-tasks',
  entry: 'functions/platform/tasks.ts',
  trigger: 'routes',
  access: joinAccess(AUTHENTICATION, { writes: SERVICES.map(dueArea), appends: [journalArea(PLATFORM)] }),
  routes: [failing, retry],
} satisfies RoutesFunction;

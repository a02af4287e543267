import * as z from 'zod';
import { joinAccess } from '../../shared/platform/access.ts';
import { jobAnswer } from '../../shared/platform/http/job-routes.ts';
import { jsonRoute } from '../../shared/platform/http/json-route.ts';
import { Problem } from '../../shared/platform/http/problem.ts';
import type { Platform } from '../../shared/platform/platform.ts';
import { decrypt, encrypt } from '../../shared/platform/secrets.ts';
import { commitStaffAction } from '../../shared/platform/staff-action.ts';
import { retryOnConflict } from '../../shared/platform/store/retry.ts';
import { put, remove, unchanged } from '../../shared/platform/store/store.ts';
import { jobStatusSchema, jobTask, startJob } from '../../shared/platform/tasks/jobs.ts';
import { CERTIFICATE_ACCESS, hubIdentity } from '../../shared/porting/pl/certificates.ts';
import { allRights } from '../../shared/porting/pl/ranges/rights.ts';
import { loadReference, operatorOf } from '../../shared/porting/pl/reference.ts';
import { ids, PL, WARSAW } from '../../shared/porting/pl/service.ts';
import { portedNumbers } from '../../shared/porting/pl/serving.ts';
import { ftpsServerSchema, upload, UploadError } from '../../shared/porting/pl/snapshots/ftps.ts';
import { SNAPSHOT_JOB, snapshotJob, type Making, type SnapshotPorts } from '../../shared/porting/pl/snapshots/job.ts';
import {
  jobIdOf,
  nextDayOf,
  serverKey,
  SNAPSHOT_AREA,
  SNAPSHOTS,
  turnKey,
  type StoredServer,
} from '../../shared/porting/pl/snapshots/turns.ts';
import type { Feature } from './feature.ts';
import { referenceWith } from './operators.ts';

const PATH = `/${PL}/participants/{code}`;
const params = z.object({ code: ids.participant });

const shownSchema = z.object(ftpsServerSchema.omit({ password: true }).shape);
const shown = (server: StoredServer): z.output<typeof shownSchema> => shownSchema.parse(server);

const setServer = jsonRoute(
  {
    key: `PUT ${PATH}/ftps`,
    summary: "Sets the operator's FTPS server, for E24 and X25. The password is never shown again",
    who: 'admin',
    params,
    body: ftpsServerSchema,
    answer: shownSchema,
  },
  (platform) =>
    async ({ caller, params: { code }, body: { password, ...server } }) => {
      await referenceWith(platform, code);
      const sealed = encrypt(await platform.secrets.get('data-key'), password);
      await commitStaffAction(platform, PL, caller, 'set-ftps', { code, ...server }, [
        put(serverKey(code), { ...server, sealed }),
      ]);
      return server;
    },
);

const removeServer = jsonRoute(
  {
    key: `DELETE ${PATH}/ftps`,
    summary: "Forgets the operator's FTPS server and its password",
    who: 'admin',
    params,
    answer: shownSchema,
  },
  (platform) =>
    async ({ caller, params: { code } }) => {
      const row = await platform.store.get(serverKey(code));
      if (!row) throw new Problem(404, `${code} has no FTPS server.`);
      await commitStaffAction(platform, PL, caller, 'remove-ftps', { code }, [remove(row.key)]);
      return shown(row.data);
    },
);

const order = jsonRoute(
  {
    key: `POST ${PATH}/snapshots`,
    summary: "Puts an E24 or an X25 on the operator's FTPS server. Poll the Location",
    who: 'admin',
    params,
    body: z.strictObject({ snapshot: z.enum(SNAPSHOTS) }),
    answer: jobStatusSchema,
    statuses: [202],
  },
  (platform) =>
    ({ caller, params: { code }, body: { snapshot } }) =>
      retryOnConflict(async () => {
        const { store, clock } = platform;
        const { settings } = await referenceWith(platform, code);
        const [row, server] = await Promise.all([store.get(turnKey(code, snapshot)), store.get(serverKey(code))]);
        // A request that is sent twice starts one job.
        if (row?.data.isRunning) return jobAnswer(store, PL, jobIdOf(code, snapshot, row.data));
        if (!server) throw new Problem(409, `${code} has no FTPS server. PUT one at /${PL}/participants/${code}/ftps.`);
        const [at, lastDay] = [await clock.now(), row?.data.lastDay];
        const nextDay = lastDay && nextDayOf(snapshot, lastDay, settings);
        if (nextDay && WARSAW.dayOf(at) < nextDay)
          throw new Problem(409, `${code} had an ${snapshot} on ${lastDay}. The next may come on ${nextDay}.`, {
            nextDay,
          });

        const turn = { orders: (row?.data.orders ?? 0) + 1, isRunning: true, lastDay };
        const id = jobIdOf(code, snapshot, turn);
        const making: Making = { operator: code, snapshot, at, turn, files: 0, lines: 0 };
        await commitStaffAction(platform, PL, caller, 'order-snapshot', { code, snapshot, job: id }, [
          put(turnKey(code, snapshot), turn, unchanged(row)),
          ...startJob({ service: PL, lane: 'hub', at, kind: SNAPSHOT_JOB, id }, making),
        ]);
        return jobAnswer(store, PL, id);
      }),
);

const list = jsonRoute(
  {
    key: `GET ${PATH}/snapshots`,
    summary: "The operator's FTPS server, and for each snapshot that it has asked for, the last job and the next day",
    who: 'admin',
    params,
    answer: z.object({
      ftps: shownSchema.optional(),
      snapshots: z.array(
        z.object({
          snapshot: z.enum(SNAPSHOTS),
          job: z.string(),
          lastDay: z.string().optional(),
          nextDay: z.string().optional(),
        }),
      ),
    }),
  },
  (platform) =>
    async ({ params: { code } }) => {
      const { settings } = await referenceWith(platform, code);
      const server = await platform.store.get(serverKey(code));
      const turns = await platform.store.getMany(SNAPSHOTS.map((snapshot) => turnKey(code, snapshot)));
      const snapshots = SNAPSHOTS.flatMap((snapshot, index) => {
        const turn = turns[index]?.data;
        if (!turn) return [];
        const { lastDay } = turn;
        const nextDay = lastDay && nextDayOf(snapshot, lastDay, settings);
        return { snapshot, job: jobIdOf(code, snapshot, turn), lastDay, nextDay };
      });
      return { ftps: server && shown(server.data), snapshots };
    },
);

const portsOf = (platform: Platform): SnapshotPorts => ({
  ported: (at, after) => portedNumbers(platform, at, after),
  rights: (at) => allRights(platform, at),
  async upload(code, place, content) {
    const [row, reference] = await Promise.all([platform.store.get(serverKey(code)), loadReference(platform)]);
    const operator = operatorOf(reference, code);
    if (!row || !operator) throw new UploadError('The operator, or its FTPS server, was removed meanwhile.');
    const password = decrypt<string>(await platform.secrets.get('data-key'), row.data.sealed);
    const { cert, key, ca } = await hubIdentity(platform);
    await upload({ ...row.data, password }, { cert, key, ca: operator.ca ? [ca, operator.ca] : [ca] }, place, content);
  },
});

/** E24 and X25: all ported numbers and all ranges, on request, by FTPS. */
export const snapshots: Feature = {
  access: joinAccess(CERTIFICATE_ACCESS, { writes: [SNAPSHOT_AREA], secrets: ['data-key'] }),
  routes: [setServer, removeServer, order, list],
  tasks: (platform) => [jobTask(platform, snapshotJob(portsOf(platform)))],
};

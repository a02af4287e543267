import { randomUUID } from 'node:crypto';
import * as z from 'zod';
import { mapInParallel } from '../../../shared/platform/batches.ts';
import { jobAnswer } from '../../../shared/platform/http/job-routes.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { limitSchema } from '../../../shared/platform/http/page.ts';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import { commitStaffAction, staffActionWrite } from '../../../shared/platform/staff-action.ts';
import type { Store } from '../../../shared/platform/store/store.ts';
import { jobStatusSchema, startJob } from '../../../shared/platform/tasks/jobs.ts';
import { listPeerings, type Pairing } from '../../../shared/porting/de/exchange/peerings.ts';
import {
  answerDueBy,
  openRequestFor,
  REQUESTS_A_DAY,
  withRequest,
} from '../../../shared/porting/de/fetching/requests.ts';
import { changeStanding, standingOf, visitOrder } from '../../../shared/porting/de/fetching/standing.ts';
import { VISIT_NOW } from '../../../shared/porting/de/fetching/ticks.ts';
import { daySchema, DE, operatorCode, today, zone } from '../../../shared/porting/de/service.ts';
import { writeRequest } from '../../../shared/porting/de/wire/requests.ts';
import { actingFor, ACTORS, narrowedTo, READERS, whoseQuery } from './callers.ts';
import { demandPeering, PEER_PATH, peeringSchema, peerParams, shownPeering } from './peers.ts';

async function demandServer(store: Store, pairing: Pairing): Promise<void> {
  if (!(await demandPeering(store, pairing)).server)
    throw new Problem(409, `${pairing.operator} knows no server of ${pairing.peer}.`);
}

const instantText = (instant: number | undefined): string | undefined => (instant ? zone.iso(instant) : undefined);

const list = jsonRoute(
  {
    key: 'GET /de/peers',
    summary: "A hosted operator's peers, or every one's, with the last visit and the open requests",
    ...READERS,
    query: whoseQuery.extend({
      after: z
        .string()
        .regex(/^D\d{3}-D\d{3}$/, 'must be the next of the page before')
        .optional(),
      limit: limitSchema,
    }),
    answer: z.object({
      next: z.string().optional(),
      peers: z.array(
        peeringSchema.extend({
          visitedAt: z.string().optional(),
          error: z.string().optional().meta({ description: 'Why the last visit failed' }),
          lastDaily: z.string().optional().meta({ description: 'The day of its newest default file' }),
          requests: z.array(
            z.object({
              name: z.string(),
              line: z.string(),
              sentAt: z.string().optional(),
              dueBy: z.string().optional(),
            }),
          ),
        }),
      ),
    }),
  },
  ({ store }) =>
    async ({ caller, query: { participant, after = '', limit } }) => {
      const idOf = ({ operator, peer }: Pairing): string => `${operator}-${peer}`;
      const left = (await listPeerings(store, await narrowedTo(store, caller, participant))).filter(
        (one) => idOf(one) > after,
      );
      const peers = await mapInParallel(left.slice(0, limit), 16, async (peering) => {
        const { visitedAt, error, lastDaily, requests } = await standingOf(store, peering);
        return {
          ...shownPeering(peering),
          ...{ visitedAt: instantText(visitedAt), error, lastDaily },
          requests: requests.map(({ name, request, sentAt }) => ({
            name,
            line: writeRequest(request),
            sentAt: instantText(sentAt),
            dueBy: instantText(request.kind === 'query' ? sentAt && answerDueBy(request, sentAt) : undefined),
          })),
        };
      });
      return { peers, next: left.length > limit ? idOf(left[limit - 1]!) : undefined };
    },
);

const visitNow = jsonRoute(
  {
    key: `POST ${PEER_PATH}/visits`,
    summary: "Fetches a peer's porting data now, and not only at 04:00. Poll the Location",
    who: 'admin',
    params: peerParams,
    answer: jobStatusSchema,
    statuses: [202],
  },
  (platform) =>
    async ({ caller, params: { code: operator, peer } }) => {
      await demandServer(platform.store, { operator, peer });
      const due = { service: DE, lane: 'real', at: Date.now(), kind: VISIT_NOW, id: `visit-${randomUUID()}` } as const;
      await commitStaffAction(
        platform,
        DE,
        caller,
        'visit-peer',
        { operator, peer },
        startJob(due, { operator, peer }),
      );
      return jobAnswer(platform.store, DE, due.id);
    },
);

const ask = jsonRoute(
  {
    key: 'POST /de/requests',
    summary: 'Asks a peer for its whole stock, or for its changes since a date. The answer is looked for each hour',
    ...ACTORS,
    query: whoseQuery,
    body: z.strictObject({ peer: operatorCode, since: daySchema.optional(), gzip: z.boolean().default(false) }),
    answer: z.object({ name: z.string(), line: z.string() }),
  },
  (platform) =>
    async ({ caller, query, body: { peer, since, gzip } }) => {
      const { store } = platform;
      const [pairing, day] = [
        { operator: await actingFor(store, caller, query.participant), peer },
        await today(platform),
      ];
      await demandServer(store, pairing);
      if (since && since > day) throw badField('since', 'must not be after today');
      const request = { kind: 'query', asker: pairing.operator, since } as const;
      const entry = await staffActionWrite(platform, DE, caller, 'ask-peer', { ...pairing, since });
      const standing = await changeStanding(
        store,
        pairing,
        (before) => {
          if (before.counted?.day === day && before.counted.counter === REQUESTS_A_DAY)
            throw new Problem(409, `A day has names for ${REQUESTS_A_DAY} requests to one peer, and all are used.`);
          return withRequest(before, request, day, gzip);
        },
        [entry, visitOrder(pairing)],
      );
      return { name: openRequestFor(standing, request)!.name, line: writeRequest(request) };
    },
);

export const fetchingRoutes = [list, visitNow, ask];

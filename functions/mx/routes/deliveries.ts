import { randomUUID } from 'node:crypto';
import * as z from 'zod';
import { callForAll, roundKey, type Breaker } from '../../../shared/platform/delivery/rounds.ts';
import { Answer, jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { fillPage, limitSchema } from '../../../shared/platform/http/page.ts';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import { jsonAnswer } from '../../../shared/platform/http/route.ts';
import { caseOfLetter, readMailbox } from '../../../shared/platform/outbox.ts';
import { noteMember } from '../../../shared/platform/staff-action.ts';
import { allShards, shardOf } from '../../../shared/platform/store/scan.ts';
import type { Due } from '../../../shared/platform/tasks/due-rows.ts';
import { jobKey, jobStatusSchema, startedJob, startJob } from '../../../shared/platform/tasks/jobs.ts';
import { instantSchema } from '../../../shared/platform/time/instant.ts';
import { gatewayNameOf, loadGateways, mexicanCourier } from '../../../shared/porting/mx/gateways.ts';
import { MX, zone } from '../../../shared/porting/mx/service.ts';
import { participantCode } from '../../../shared/porting/mx/wire/fields.ts';
import { REPLAY, type Replay } from '../../../shared/porting/replay.ts';
import { whose } from '../../porting/routes/audience.ts';
import { letterIdSchema } from '../../porting/routes/mailbox.ts';
import { PARTY_OR_ADMIN } from '../audience.ts';

const participant = participantCode.optional();

const undelivered = jsonRoute(
  {
    key: 'GET /mx/deliveries',
    summary: 'The messages that have not been delivered, and why',
    who: PARTY_OR_ADMIN,
    also: ['regulator'],
    query: z.object({ limit: limitSchema, after: letterIdSchema.optional(), participant }),
    answer: z.object({
      undelivered: z.array(
        z.object({
          id: z.string(),
          messageId: z.string(),
          portId: z.string(),
          at: z.string(),
          gateway: z.string().optional(),
          attempts: z.int(),
          why: z.string(),
          retryAt: z.string().optional().meta({ description: 'In real time, also in a sandbox' }),
        }),
      ),
      next: z.string().optional(),
    }),
  },
  (platform) =>
    async ({ caller, query }) => {
      const party = whose(caller, query.participant);
      const gateways = await loadGateways(platform, party);
      const rounds = await platform.store.getMany(allShards.map((shard) => roundKey(MX, { party, shard })));
      let earlier: string | undefined;
      const { page, more } = await fillPage(
        readMailbox(platform.store, { service: MX, party }, query.limit, query.after),
        query.limit,
        ({ key, data }) => {
          const portId = caseOfLetter(key.sk);
          const gateway = gateways && gatewayNameOf(gateways, data.channel);
          const blocked = earlier !== undefined && caseOfLetter(earlier) === portId;
          const failure: Breaker | undefined =
            data.failure ?? (gateway && rounds[shardOf(portId)]?.data.breakers[gateway]);
          const waits = blocked
            ? `It waits for ${earlier}, which comes before it.`
            : (data.failure?.cause ??
              (failure ? `It waits while calls to the gateway fail: ${failure.cause}` : 'It is about to be sent.'));
          earlier = key.sk;
          return {
            id: key.sk,
            messageId: data.type,
            portId,
            at: zone.iso(data.at),
            gateway,
            attempts: data.failure?.count ?? 0,
            why: gateway ? waits : 'You have no gateway, so it waits in your mailbox.',
            retryAt: gateway && failure && !blocked ? zone.iso(failure.retryAt) : undefined,
          };
        },
      );
      return { undelivered: page, next: more ? page.at(-1)?.id : undefined };
    },
);

const retry = jsonRoute(
  {
    key: 'POST /mx/deliveries/retry',
    summary:
      "Calls the gateway now with the first undelivered message, or the first of a case's, and tells what happened",
    who: PARTY_OR_ADMIN,
    body: z.strictObject({ id: letterIdSchema.optional(), participant }),
    answer: z.object({
      id: z.string(),
      gateway: z.string(),
      outcome: z.enum(['delivered', 'refused', 'http', 'tls', 'network']),
      status: z.int().optional(),
      cause: z.string().optional(),
    }),
  },
  (platform) => {
    const courier = mexicanCourier(platform);
    return async ({ caller, body }) => {
      const mailbox = { service: MX, party: whose(caller, body.participant) };
      if (!(await loadGateways(platform, mailbox.party)))
        throw new Problem(409, 'There is no gateway to call. Messages wait in the mailbox.');
      await noteMember(platform, MX, caller, 'retry-delivery', { participant: mailbox.party, id: body.id });
      const result = await courier.sendNow(mailbox.party, body.id);
      if (!result)
        throw new Problem(404, body.id ? 'No message of this case is undelivered.' : 'No message is undelivered.');
      if (result.outcome === 'delivered') await platform.store.write(callForAll(mailbox, { afresh: true }));
      return result;
    };
  },
);

const replay = jsonRoute(
  {
    key: 'POST /mx/deliveries/replays',
    summary: "Puts the hub's messages of a period in the mailbox again, under their old ids. Poll the Location",
    who: PARTY_OR_ADMIN,
    body: z.strictObject({ from: instantSchema, until: instantSchema.optional(), participant }),
    answer: jobStatusSchema,
    statuses: [202],
  },
  (platform) =>
    async ({ caller, body }) => {
      const now = await platform.clock.now();
      const party = whose(caller, body.participant);
      const request: Replay = { party, from: body.from, until: Math.min(body.until ?? Infinity, now + 1), messages: 0 };
      if (request.from >= request.until) throw badField('from', 'must be before until, and not in the future');
      const due: Due = { service: MX, lane: 'hub', at: now, kind: REPLAY, id: `replay-${party}-${randomUUID()}` };
      await noteMember(platform, MX, caller, 'replay', { participant: party, job: due.id });
      await platform.store.write(startJob(due, request));
      return new Answer(jsonAnswer(202, startedJob(due), { location: `/mx/deliveries/replays/${due.id}` }));
    },
);

const readReplay = jsonRoute(
  {
    key: 'GET /mx/deliveries/replays/{id}',
    summary: "A replay's progress",
    who: PARTY_OR_ADMIN,
    params: z.object({ id: z.string().regex(/^replay-[\w-]{1,50}$/, "must be a replay's id") }),
    answer: jobStatusSchema,
  },
  ({ store }) =>
    async ({ caller, params: { id } }) => {
      const job =
        (caller.role === 'admin' || id.startsWith(`replay-${caller.id}-`)) && (await store.get(jobKey(MX, id)));
      if (!job) throw new Problem(404, 'You have no replay with this id.');
      return job.data;
    },
);

export const deliveryRoutes = [undelivered, retry, replay, readReplay];

import * as z from 'zod';
import { newId } from '../../../shared/mail/contents.ts';
import { openExchange } from '../../../shared/mail/edi/exchanges.ts';
import { fileAt, INLINE_BYTES } from '../../../shared/mail/naccs/cargo-json.ts';
import { pumpWrite } from '../../../shared/mail/naccs/centre/pump.ts';
import {
  cargoOf,
  CENTRE,
  coreRequestOf,
  coreRequestSchema,
  requestKey,
  waitingUserCodes,
  type CoreRequest,
} from '../../../shared/mail/naccs/centre/requests.ts';
import { resultsSchema, resultWrites } from '../../../shared/mail/naccs/centre/results.ts';
import type { Centre } from '../../../shared/mail/naccs/centre/settings.ts';
import { answer, takeTurn } from '../../../shared/mail/naccs/centre/turns.ts';
import { NACCS_AREA } from '../../../shared/mail/naccs/service.ts';
import { authorOf, type Caller } from '../../../shared/platform/credentials.ts';
import { idempotencyKeyOf } from '../../../shared/platform/http/idempotency-key.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import { MAX_EVENT_BYTES } from '../../../shared/platform/http/route.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import { ABSENT, put } from '../../../shared/platform/store/store.ts';
import { SECOND } from '../../../shared/platform/time/instant.ts';
import { exchangeId } from '../routes/exchanges.ts';
import { BYTES, pieceAnswer, pieceQuery } from '../routes/pieces.ts';
import { CORE, requireCentre } from './centre.ts';
import { PARTY_OR_ADMIN as who } from './layouts.ts';

export const UNASKED_AREA = `${NACCS_AREA}#unasked`;
export const fileNumber = z.coerce
  .number()
  .int()
  .min(0)
  .meta({ description: '0 is the message itself, and its files count from 1' });

// One more request may follow, and the largest takes about 3.5 MB as JSON.
const ENOUGH_BYTES = 512 * 1024;
const body = z.strictObject({ results: resultsSchema });

function centreFor({ store }: Platform, caller: Caller): Promise<Centre> {
  if (caller.role === 'party' && caller.id !== CORE) throw new Problem(403, 'Only the core may do this.');
  return requireCentre(store);
}

const take = jsonRoute(
  {
    key: 'POST /mail/naccs/core/take',
    summary:
      'Gives the core the next request of each user code that has none with it. One that it does not answer in time comes again',
    who,
    body: z.strictObject({ limit: z.int().min(1).max(100).default(10) }),
    answer: z.object({ requests: z.array(coreRequestSchema) }),
  },
  (platform) =>
    async ({ caller, body: { limit } }) => {
      const { core, answerSeconds } = await centreFor(platform, caller);
      if (core !== 'queue') throw new Problem(409, `The centre's core is ${core}, and this is for queue.`);
      const [requests, stopAt] = [[] as CoreRequest[], Date.now() + 10 * SECOND];
      let bytes = 0;
      for await (const userCode of waitingUserCodes(platform.store)) {
        const turn = await takeTurn(platform, userCode, { until: Date.now() + answerSeconds * SECOND });
        if (!turn || 'until' in turn) continue;
        const request = await coreRequestOf(platform, turn, INLINE_BYTES);
        bytes += JSON.stringify(request).length;
        if (requests.push(request) === limit || bytes > ENOUGH_BYTES || Date.now() > stopAt) break;
      }
      return { requests };
    },
);

const file = jsonRoute(
  {
    key: 'GET /mail/naccs/core/requests/{id}/files/{number}',
    summary: 'The bytes of a request that the core has yet to answer, or of one of its files',
    who,
    params: z.object({ id: exchangeId, number: fileNumber }),
    query: pieceQuery,
    answer: BYTES,
  },
  (platform) =>
    async ({ caller, params, query }) => {
      await centreFor(platform, caller);
      const row = await platform.store.get(requestKey(params.id));
      const cargo = row?.data.state === 'waiting' ? await cargoOf(platform, row.data.data) : undefined;
      const found = cargo && fileAt(cargo.text, cargo.files, params.number);
      if (!found) throw new Problem(404, 'No request that waits has this file.');
      return pieceAnswer(found.name, found.bytes, query.piece);
    },
);

const answering = jsonRoute(
  {
    key: 'POST /mail/naccs/core/requests/{id}/results',
    summary: "Files a request's results, and lets its user code's next request through. A second answer files nothing",
    who,
    params: z.object({ id: exchangeId }),
    body,
    maxBodyBytes: MAX_EVENT_BYTES,
    answer: z.object({ filed: z.int() }),
  },
  (platform) =>
    async ({ caller, params: { id }, body: { results } }) => {
      const centre = await centreFor(platform, caller);
      const userCode = await answer(platform, centre, id, results, authorOf(caller));
      if (userCode !== undefined && centre.core !== 'queue')
        await platform.store.write([pumpWrite(userCode, Date.now(), id)]);
      return { filed: userCode === undefined ? 0 : results.length };
    },
);

const unasked = jsonRoute(
  {
    key: 'POST /mail/naccs/core/results',
    summary: 'Files results that answer no waiting request. With an Idempotency-Key header, it is safe to send again',
    who,
    body,
    maxBodyBytes: MAX_EVENT_BYTES,
    answer: z.object({ filed: z.int() }),
  },
  (platform) =>
    async ({ caller, body: { results }, event }) => {
      const [centre, given] = [await centreFor(platform, caller), idempotencyKeyOf(event)];
      const key = given === undefined ? undefined : { pk: `${UNASKED_AREA}#${given}`, sk: 'filed' };
      return retryOnConflict(async () => {
        if (results.length === 0 || (key && (await platform.store.get(key)))) return { filed: 0 };
        const at = await platform.clock.now();
        const { writes, sent } = await resultWrites(platform, centre, results, { receivedAt: at });
        const exchange = {
          id: newId(),
          kind: CENTRE,
          at,
          party: results[0]!.to!,
          title: results[0]!.output ?? 'Results',
          state: 'unasked',
          data: null,
        } as const;
        await platform.store.write([
          ...[...writes, ...(key ? [put(key, true, ABSENT)] : [])],
          ...(await openExchange(platform, exchange, {
            ...authorOf(caller),
            event: 'filed by the core',
            detail: { results: sent },
          })),
        ]);
        return { filed: results.length };
      });
    },
);

export const coreRoutes = [take, file, answering, unasked];

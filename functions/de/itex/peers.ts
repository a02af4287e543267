import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import { put, unchanged, type Store } from '../../../shared/platform/store/store.ts';
import { dueKey } from '../../../shared/platform/tasks/due-rows.ts';
import { fetchDue, poll, polledKey } from '../../../shared/porting/de/itex/polling.ts';
import {
  agreementKey,
  agreementOf,
  peersByOperator,
  USUAL_AGREEMENT,
  type Peer,
} from '../../../shared/porting/de/itex/profiles.ts';
import { digits } from '../../../shared/porting/de/itex/wire/fields.ts';
import { DE, operatorCode, zone } from '../../../shared/porting/de/service.ts';
import { actingFor, ACTORS, whoseQuery } from '../routes/callers.ts';
import { fieldSchema } from './schemas.ts';

const peersOf = async (store: Store, operator: string): Promise<Peer[]> =>
  (await peersByOperator(store)).get(operator) ?? [];

const agreementSchema = z.strictObject({
  replyDays: z
    .int()
    .min(1)
    .max(60)
    .optional()
    .meta({ description: 'Working days for a reply, after the day of receipt. At first 2' }),
  customerNumber: fieldSchema(digits(12))
    .optional()
    .meta({ description: "The hosted operator's, at the peer. Empty removes it" }),
});

const list = jsonRoute(
  {
    key: 'GET /de/itex/peers',
    summary: 'Whom a hosted operator exchanges orders with, on what terms, and when each server last answered',
    ...ACTORS,
    query: whoseQuery,
    answer: z.object({
      peers: z.array(
        z.object({
          code: operatorCode,
          id: z.string(),
          fingerprint: z.string(),
          replyDays: z.int(),
          customerNumber: z.string().optional(),
          polledAt: z.string().optional(),
          polling: z.boolean().meta({ description: 'Whether a call to its server is under way' }),
        }),
      ),
    }),
  },
  ({ store }) =>
    async ({ caller, query }) => {
      const operator = await actingFor(store, caller, query.participant);
      const shown = (await peersOf(store, operator)).map(async ({ code: peer, id, fingerprint }) => {
        const polling =
          (await store.get(dueKey(fetchDue({ operator, peer, folder: 'itex/fetch' }, true)))) !== undefined;
        const polled = await store.get(polledKey({ operator, peer }));
        const agreement = await agreementOf(store, operator, peer);
        return { code: peer, id, fingerprint, ...agreement, polledAt: polled && zone.iso(polled.data), polling };
      });
      return { peers: await Promise.all(shown) };
    },
);

const agree = jsonRoute(
  {
    key: 'PUT /de/itex/peers/{peer}',
    summary: "Sets what a hosted operator's contract with a peer says. What is left out stays as it is",
    ...ACTORS,
    params: z.object({ peer: operatorCode }),
    query: whoseQuery,
    body: agreementSchema,
    answer: agreementSchema,
  },
  (platform) =>
    async ({ caller, params: { peer }, query, body }) => {
      const operator = await actingFor(platform.store, caller, query.participant);
      if (!(await peersOf(platform.store, operator)).some(({ code }) => code === peer))
        throw new Problem(404, `${peer} is not a peer of ${operator} in ITEX.`);
      return retryOnConflict(async () => {
        const key = agreementKey(operator, peer);
        const row = await platform.store.get(key);
        const { replyDays, customerNumber } = { ...(row?.data ?? USUAL_AGREEMENT), ...body };
        const agreement = { replyDays, ...(customerNumber && { customerNumber }) };
        await commitStaffAction(platform, DE, caller, 'save-itex-peer', { operator, peer, ...agreement }, [
          put(key, agreement, unchanged(row)),
        ]);
        return agreement;
      });
    },
);

const pollNow = jsonRoute(
  {
    key: 'POST /de/itex/polls',
    summary: "Starts fetching a hosted operator's files now, and not at the next full hour",
    ...ACTORS,
    query: whoseQuery,
    answer: z.object({}),
  },
  (platform) =>
    async ({ caller, query }) => {
      const operator = await actingFor(platform.store, caller, query.participant);
      await poll(platform, operator, await peersOf(platform.store, operator));
      return {};
    },
);

export const peerRoutes = [list, agree, pollNow];

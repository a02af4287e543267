import * as z from 'zod';
import { listExchanges, type Exchange } from '../../../shared/mail/edi/exchanges.ts';
import { fileAt } from '../../../shared/mail/naccs/cargo-json.ts';
import { cargoCollected, collectedSchema, showCollected } from '../../../shared/mail/naccs/gateway/collected-view.ts';
import { feedKey, feedPartition, groupPartition, type Collected } from '../../../shared/mail/naccs/gateway/inbox.ts';
import {
  decide,
  DECISIONS,
  GATEWAY,
  requireOutgoing,
  STATES,
  type Outgoing,
  type State,
} from '../../../shared/mail/naccs/gateway/outbox.ts';
import { newRequestSchema, post } from '../../../shared/mail/naccs/gateway/post.ts';
import { authorOf } from '../../../shared/platform/credentials.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { fillPage, limitSchema } from '../../../shared/platform/http/page.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import { MAX_EVENT_BYTES } from '../../../shared/platform/http/route.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { scan, sortable } from '../../../shared/platform/store/scan.ts';
import { isoUtc } from '../../../shared/platform/time/instant.ts';
import { exchangeId, exchangeQuery } from '../routes/exchanges.ts';
import { BYTES, pieceAnswer, pieceQuery } from '../routes/pieces.ts';
import { fileNumber } from './core.ts';
import { gatewayFor, gatewayParams } from './gateways.ts';
import { PARTY_OR_ADMIN as who } from './layouts.ts';

const requestSchema = z.object({
  id: z.string(),
  postedAt: z.string(),
  procedure: z.string().optional(),
  tag: z.string(),
  reference: z.string(),
  state: z.enum(STATES),
  reason: z.string().optional(),
  sendings: z.int().meta({ description: 'How often the centre may have got it. Above 1, the journal says why' }),
  continues: z.string().optional().meta({ description: 'For a later page, the request that has its results' }),
});

const present = ({ id, at, title, state, reason, data }: Exchange<Outgoing>): z.input<typeof requestSchema> => ({
  ...{
    id,
    postedAt: isoUtc(at),
    state: state as State,
    reason,
    tag: data.tag,
    reference: data.reference,
    sendings: data.sendings,
  },
  procedure: data.form === 'edi' ? title : undefined,
  continues: data.root === id ? undefined : data.root,
});

const params = gatewayParams.extend({ id: exchangeId });
const resultNumber = z.coerce.number().int().min(0).max(1e11);
const resultQuery = z.object({
  limit: limitSchema,
  after: resultNumber.default(0).meta({ description: "A result's number" }),
});
const resultPage = { results: z.array(collectedSchema), next: z.int().optional() };

async function resultsIn(
  platform: Platform,
  pk: string,
  { limit, after }: z.output<typeof resultQuery>,
): Promise<z.input<z.ZodObject<typeof resultPage>>> {
  const rows = scan<Collected>(platform.store, { pk, after: sortable(after, 12), limit: limit + 1 });
  const { page, more } = await fillPage(rows, limit, ({ data }) => showCollected(platform, data));
  return { results: page, next: more ? page.at(-1)!.number : undefined };
}

const posting = jsonRoute(
  {
    key: 'POST /mail/naccs/gateways/{name}/requests',
    summary: 'Checks a request against its layout, and puts it in the durable outbox',
    who,
    params: gatewayParams,
    body: newRequestSchema,
    maxBodyBytes: MAX_EVENT_BYTES,
    answer: requestSchema,
  },
  (platform) =>
    async ({ caller, params: { name }, body }) => {
      const id = await post(platform, await gatewayFor(platform.store, caller, name), body, authorOf(caller));
      return present((await requireOutgoing(platform, name, id)).data);
    },
);

const list = jsonRoute(
  {
    key: 'GET /mail/naccs/gateways/{name}/requests',
    summary: "A gateway's requests, newest first",
    who,
    params: gatewayParams,
    query: exchangeQuery.extend({ state: z.enum(STATES).optional() }),
    answer: z.object({ requests: z.array(requestSchema), next: z.string().optional() }),
  },
  ({ store }) =>
    async ({ caller, params: { name }, query }) => {
      await gatewayFor(store, caller, name);
      const { page, next } = await listExchanges<Outgoing>(store, GATEWAY, { ...query, party: name });
      return { requests: page.filter(({ data }) => data).map(present), next };
    },
);

const show = jsonRoute(
  {
    key: 'GET /mail/naccs/gateways/{name}/requests/{id}',
    summary: 'A request with its results, those of its later pages too, in the order of collection',
    who,
    params,
    query: resultQuery,
    answer: requestSchema.extend(resultPage),
  },
  (platform) =>
    async ({ caller, params: { name, id }, query }) => {
      await gatewayFor(platform.store, caller, name);
      return {
        ...present((await requireOutgoing(platform, name, id)).data),
        ...(await resultsIn(platform, groupPartition(id), query)),
      };
    },
);

const deciding = jsonRoute(
  {
    key: 'POST /mail/naccs/gateways/{name}/requests/{id}/decision',
    summary: 'Settles a request that is in doubt, sends one again, or abandons one',
    who,
    params,
    body: z.strictObject({ decision: z.enum(DECISIONS) }),
    answer: requestSchema,
  },
  (platform) =>
    async ({ caller, params: { name, id }, body }) => {
      await gatewayFor(platform.store, caller, name);
      await decide(platform, name, id, body.decision, authorOf(caller));
      return present((await requireOutgoing(platform, name, id)).data);
    },
);

const feed = jsonRoute(
  {
    key: 'GET /mail/naccs/gateways/{name}/results',
    summary: 'Every result, asked for or not, numbered from 1 in the order of collection',
    who,
    params: gatewayParams,
    query: resultQuery,
    answer: z.object(resultPage),
  },
  (platform) =>
    async ({ caller, params: { name }, query }) => {
      await gatewayFor(platform.store, caller, name);
      return resultsIn(platform, feedPartition(name), query);
    },
);

const file = jsonRoute(
  {
    key: 'GET /mail/naccs/gateways/{name}/results/{result}/files/{number}',
    summary: 'The bytes of a result, or of one of its files',
    who,
    params: gatewayParams.extend({ result: resultNumber, number: fileNumber }),
    query: pieceQuery,
    answer: BYTES,
  },
  (platform) =>
    async ({ caller, params: { name, result, number }, query }) => {
      await gatewayFor(platform.store, caller, name);
      const row = await platform.store.get(feedKey(name, result));
      const cargo = row && (await cargoCollected(platform, row.data));
      const found = cargo && fileAt(cargo.text, cargo.files, number);
      if (!found) throw new Problem(404, 'This gateway has no result with this file.');
      return pieceAnswer(found.name, found.bytes, query.piece);
    },
);

export const requestRoutes = [posting, list, show, deciding, feed, file];

import * as z from 'zod';
import { listExchanges, type Exchange } from '../../../shared/mail/edi/exchanges.ts';
import { BLOCKS } from '../../../shared/mail/gkv/codec/blocks.ts';
import {
  newCertificateRequestSchema,
  newDeliverySchema,
  requestCertificate,
  sendDelivery,
} from '../../../shared/mail/gkv/sender/outbox.ts';
import { SENDER, sentKey, STATES, TYPES, type Sent } from '../../../shared/mail/gkv/sender/sent.ts';
import { authorOf, type Caller } from '../../../shared/platform/credentials.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import { MAX_EVENT_BYTES } from '../../../shared/platform/http/route.ts';
import type { Store } from '../../../shared/platform/store/store.ts';
import { isoUtc } from '../../../shared/platform/time/instant.ts';
import { exchangeId, exchangeQuery } from '../routes/exchanges.ts';
import { messageAnswer } from '../routes/message-answer.ts';
import { BYTES } from '../routes/pieces.ts';
import { fieldsSchema, fileSchema, PARTY_OR_ADMIN as who, partyFor, partyParams, presentFile } from './audience.ts';

// So that a page of the largest still fits an answer.
const MAX_PAGE = 200;
const params = partyParams.extend({ id: exchangeId });

const sentSchema = z.object({
  id: z.string(),
  at: z.string(),
  type: z.enum(TYPES),
  name: z.string().meta({ description: "The file's, or the subject of a mail that answers nothing" }),
  to: z.string().optional(),
  key: z.string().optional(),
  state: z.enum(STATES),
  reason: z.string().optional(),
  possibleRepeats: z.int().meta({ description: 'How often sending broke off when the relay may have had the mail' }),
  blocks: z.array(z.object({ code: z.string(), text: z.string() })).meta({ description: "The receipt's" }),
  trackingReference: z.string().optional().meta({ description: 'Under which the point forwards it' }),
  fields: fieldsSchema.optional(),
  files: z
    .array(fileSchema)
    .meta({ description: "The routing record, or a reply's certificate and key directory. Then each mail that came" }),
});

function present({ id, at, title, state, reason, data }: Exchange<Sent>): z.input<typeof sentSchema> {
  const { type, to, key, doubts, receipt, fields, files } = data;
  return {
    ...{ id, at: isoUtc(at), type, name: title, to, key, state: state as (typeof STATES)[number], reason },
    possibleRepeats: doubts,
    blocks: receipt?.blocks.map((code) => ({ code, text: BLOCKS[code] })) ?? [],
    ...{ trackingReference: receipt?.reference, fields, files: files.map(presentFile) },
  };
}

async function sentFor(store: Store, caller: Caller, name: string, id: string): Promise<Exchange<Sent>> {
  await partyFor(store, caller, 'sender', name);
  const row = await store.get(sentKey(id));
  if (row?.data.party !== name) throw new Problem(404, 'This sender has no exchange with this id.');
  return row.data;
}

const posting = { who, params: partyParams, maxBodyBytes: MAX_EVENT_BYTES, answer: sentSchema } as const;

const delivering = jsonRoute(
  {
    key: 'POST /mail/gkv/senders/{name}/deliveries',
    summary: 'Builds the routing record and the mail for a payload, and sends it',
    body: newDeliverySchema,
    ...posting,
  },
  (platform) =>
    async ({ caller, params: { name }, body }) => {
      const sender = await partyFor(platform.store, caller, 'sender', name);
      return present(
        await sentFor(platform.store, caller, name, await sendDelivery(platform, sender, body, authorOf(caller))),
      );
    },
);

const certifying = jsonRoute(
  {
    key: 'POST /mail/gkv/senders/{name}/certificate-requests',
    summary: 'Sends a certificate request to a trust centre',
    body: newCertificateRequestSchema,
    ...posting,
  },
  (platform) =>
    async ({ caller, params: { name }, body }) => {
      const sender = await partyFor(platform.store, caller, 'sender', name);
      return present(
        await sentFor(platform.store, caller, name, await requestCertificate(platform, sender, body, authorOf(caller))),
      );
    },
);

const list = jsonRoute(
  {
    key: 'GET /mail/gkv/senders/{name}/exchanges',
    summary: "A sender's deliveries, certificate requests and other mail, newest first",
    who,
    params: partyParams,
    query: exchangeQuery.extend({ state: z.enum(STATES).optional() }),
    answer: z.object({ exchanges: z.array(sentSchema), next: z.string().optional() }),
  },
  ({ store }) =>
    async ({ caller, params: { name }, query }) => {
      await partyFor(store, caller, 'sender', name);
      const { page, next } = await listExchanges<Sent>(store, SENDER, {
        ...query,
        limit: Math.min(query.limit, MAX_PAGE),
        party: name,
      });
      return { exchanges: page.map(present), next };
    },
);

const show = jsonRoute(
  {
    key: 'GET /mail/gkv/senders/{name}/exchanges/{id}',
    summary: 'One of them, with its status',
    who,
    params,
    answer: sentSchema,
  },
  ({ store }) =>
    async ({ caller, params: { name, id } }) =>
      present(await sentFor(store, caller, name, id)),
);

const file = jsonRoute(
  {
    key: 'GET /mail/gkv/senders/{name}/exchanges/{id}/files/{number}',
    summary: 'The bytes of one of its files. The first is 0',
    who,
    params: params.extend({ number: z.coerce.number().int().min(0) }),
    answer: BYTES,
  },
  (platform) =>
    async ({ caller, params: { name, id, number } }) => {
      const kept = (await sentFor(platform.store, caller, name, id)).data.files[number];
      if (!kept) throw new Problem(404, 'This exchange has no file with this number.');
      return messageAnswer(platform, kept, kept.name, BYTES);
    },
);

export const sendingRoutes = [delivering, certifying, list, show, file];

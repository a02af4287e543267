import { randomUUID } from 'node:crypto';
import * as z from 'zod';
import { EDI_UPLOADS } from '../../../shared/mail/edi/enclosures.ts';
import {
  EXCHANGE_KINDS,
  exchangeKey,
  exchangeStream,
  listExchanges,
  type Exchange,
} from '../../../shared/mail/edi/exchanges.ts';
import { MAX_MESSAGE_BYTES } from '../../../shared/mail/service.ts';
import { forgetLater } from '../../../shared/mail/stores/hub/carriage.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { fillPage, limitSchema } from '../../../shared/platform/http/page.ts';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import type { Route } from '../../../shared/platform/http/route.ts';
import { readJournal } from '../../../shared/platform/journal.ts';
import { isoUtc } from '../../../shared/platform/time/instant.ts';

export const exchangeId = z.string().regex(/^[a-z\d]{1,40}$/, "must be an exchange's id");

export const exchangeQuery = z.object({
  state: z.string().max(40).optional(),
  limit: limitSchema,
  after: exchangeId.optional().meta({ description: 'The next of the page before. A short page may have one' }),
});

const exchangeSchema = z.object({
  id: z.string(),
  at: z.string(),
  party: z.string(),
  title: z.string(),
  state: z.string(),
  reason: z.string().optional().meta({ description: 'Why it was refused, was discarded, or waits' }),
  facts: z.record(z.string(), z.union([z.string(), z.number()]).optional()),
});

const presentExchange = ({
  id,
  at,
  party,
  title,
  state,
  reason,
  facts = {},
}: Exchange): z.input<typeof exchangeSchema> => ({
  ...{ id, party, title, state, reason, facts },
  at: isoUtc(at),
});

const kind = z.enum(EXCHANGE_KINDS);

const list = jsonRoute(
  {
    key: 'GET /mail/exchanges/{kind}',
    summary: 'The EDI exchanges of one end of a profile, newest first',
    who: 'admin',
    params: z.object({ kind }),
    query: exchangeQuery.extend({
      party: z
        .string()
        .max(254)
        .regex(/^\P{Cc}+$/u, 'must be a name')
        .optional(),
    }),
    answer: z.object({ exchanges: z.array(exchangeSchema), next: z.string().optional() }),
  },
  ({ store }) =>
    async ({ params, query }) => {
      const { page, next } = await listExchanges(store, params.kind, query);
      return { exchanges: page.map(presentExchange), next };
    },
);

const show = jsonRoute(
  {
    key: 'GET /mail/exchanges/{kind}/{id}',
    summary: 'An exchange, with its journal, newest step last',
    who: 'admin',
    params: z.object({ kind, id: exchangeId }),
    answer: exchangeSchema.extend({
      steps: z.array(
        z.object({
          at: z.string(),
          actor: z.string(),
          staff: z.string().optional(),
          event: z.string(),
          outcome: z.string(),
          detail: z.record(z.string(), z.unknown()),
        }),
      ),
      hasEarlierSteps: z.boolean(),
    }),
  },
  (platform) =>
    async ({ params }) => {
      const row = await platform.store.get(exchangeKey(params.kind, params.id));
      if (!row) throw new Problem(404, 'No exchange of this kind has this id.');
      const entries = readJournal(platform, exchangeStream(params), undefined, 'newest');
      const { page, more } = await fillPage(entries, 200, ({ at, actor, staff, event, outcome, detail = {} }) => ({
        at: isoUtc(at),
        actor,
        staff,
        event,
        outcome,
        detail,
      }));
      return { ...presentExchange(row.data), steps: page.reverse(), hasEarlierSteps: more };
    },
);

export const exchangeRoutes = [list, show];

/** @param parties the services whose parties may, beside the administrator */
export const ediUpload = (...parties: string[]): Route =>
  jsonRoute(
    {
      key: 'POST /mail/edi/uploads',
      summary: 'A link that takes a file which is too large for a request. It is kept for a day',
      who: { parties, admin: true },
      body: z.strictObject({ bytes: z.int().min(0) }),
      answer: z.object({ upload: z.uuid(), url: z.string() }),
    },
    ({ store, files }) =>
      async ({ body: { bytes } }) => {
        if (bytes > MAX_MESSAGE_BYTES)
          throw badField('bytes', `is ${bytes}, and a file may have ${MAX_MESSAGE_BYTES}`, 413);
        const upload = randomUUID();
        await store.write([forgetLater(`edi-${upload}`)]);
        return { upload, url: await files.uploadLink(EDI_UPLOADS + upload, bytes) };
      },
  );

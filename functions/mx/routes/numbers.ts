import { z } from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { MAX_PAGE_ITEMS } from '../../../shared/platform/http/page.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import { instantSchema } from '../../../shared/platform/time/instant.ts';
import { zone } from '../../../shared/porting/mx/service.ts';
import { lookUp, lookUpAll, registerOf } from '../../../shared/porting/mx/serving.ts';
import { phoneNumber } from '../../../shared/porting/mx/wire/fields.ts';
import { single } from '../../../shared/porting/number-ranges.ts';
import { PARTY_OR_ADMIN } from '../audience.ts';

const params = z.object({ number: phoneNumber });
const server = { ida: z.string(), cr: z.string(), ported: z.boolean() };

const readNumber = jsonRoute(
  {
    key: 'GET /mx/numbers/{number}',
    summary: 'Who serves a number now, or at an instant',
    who: PARTY_OR_ADMIN,
    also: ['reviewer', 'regulator'],
    params,
    query: z.object({ at: instantSchema.optional() }),
    answer: z.object({ number: z.string(), ...server, kind: z.string().optional() }),
  },
  (platform) =>
    async ({ params: { number }, query }) => {
      const holding = await lookUp(platform, number, query.at ?? (await platform.clock.now()));
      if (!holding.server) throw new Problem(404, `The numbering plan does not assign ${number}.`);
      return { number, ...holding.server, kind: holding.kind };
    },
);

const readMany = jsonRoute(
  {
    key: 'POST /mx/numbers/lookups',
    summary: 'Who serves each of up to 1,000 numbers, in the order asked',
    who: PARTY_OR_ADMIN,
    also: ['reviewer', 'regulator'],
    body: z.strictObject({ numbers: z.array(phoneNumber).max(MAX_PAGE_ITEMS), at: instantSchema.optional() }),
    answer: z.object({
      numbers: z.array(
        z
          .object({ ...server, kind: z.string() })
          .partial()
          .extend({ number: z.string(), assigned: z.boolean() }),
      ),
    }),
  },
  (platform) =>
    async ({ body }) => {
      const holdings = await lookUpAll(platform, body.numbers.map(single), body.at ?? (await platform.clock.now()));
      return {
        numbers: holdings.map(({ number, server, kind }) => ({
          number,
          assigned: server !== undefined,
          ...server,
          kind,
        })),
      };
    },
);

const readHistory = jsonRoute(
  {
    key: 'GET /mx/numbers/{number}/history',
    summary: 'Each move of a number, oldest first',
    who: PARTY_OR_ADMIN,
    also: ['reviewer', 'regulator'],
    params,
    answer: z.object({
      number: z.string(),
      moves: z.array(z.object({ since: z.string(), ...server, portId: z.string() })),
    }),
  },
  ({ store }) =>
    async ({ params: { number } }) => ({
      number,
      moves: (await registerOf(store).history(number)).map(({ since, serving: { ida, cr, ported, portId } }) => ({
        since: zone.iso(since),
        ida,
        cr,
        ported,
        portId,
      })),
    }),
);

export const numberRoutes = [readNumber, readMany, readHistory];

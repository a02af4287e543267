import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { MAX_PAGE_ITEMS } from '../../../shared/platform/http/page.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import type { Route } from '../../../shared/platform/http/route.ts';
import { instantSchema } from '../../../shared/platform/time/instant.ts';
import type { Country } from '../../../shared/porting/country.ts';
import type { NumberBook } from '../definition.ts';
import { overseersOf, partyOf, partyOrAdmin } from './audience.ts';

export function numberRoutes(country: Country, book: Omit<NumberBook, 'portedIn'>): Route[] {
  const { service, zone, ids } = country;
  const params = z.object({ number: ids.number });
  const server = { ida: z.string(), cr: z.string(), ported: z.boolean(), ...book.fields };

  const readNumber = jsonRoute(
    {
      key: `GET /${service}/numbers/{number}`,
      summary: 'Who serves a number now, or at an instant',
      who: partyOrAdmin(service),
      also: overseersOf(country),
      params,
      query: z.object({ at: instantSchema.optional() }),
      answer: z.object({ number: z.string(), ...server, kind: z.string().optional() }),
    },
    (platform) =>
      async ({ params: { number }, query }) => {
        const [serving] = await book.lookUp(platform, [number], query.at ?? (await platform.clock.now()));
        if (!serving) throw new Problem(404, `The numbering plan does not assign ${number}.`);
        return { number, ...serving };
      },
  );

  const readMany = jsonRoute(
    {
      key: `POST /${service}/numbers/lookups`,
      summary: 'Who serves each of up to 1,000 numbers, in the order asked',
      who: partyOrAdmin(service),
      also: overseersOf(country),
      body: z.strictObject({ numbers: z.array(ids.number).max(MAX_PAGE_ITEMS), at: instantSchema.optional() }),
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
        const found = await book.lookUp(platform, body.numbers, body.at ?? (await platform.clock.now()));
        return {
          numbers: body.numbers.map((number, at) => ({ number, assigned: found[at] !== undefined, ...found[at] })),
        };
      },
  );

  const readHistory = jsonRoute(
    {
      key: `GET /${service}/numbers/{number}/history`,
      summary: 'Each move of a number, oldest first',
      who: partyOrAdmin(service),
      also: overseersOf(country),
      params,
      answer: z.object({
        number: z.string(),
        moves: z.array(z.object({ since: z.string(), ...server, portId: z.string() })),
      }),
    },
    (platform) =>
      async ({ params: { number }, caller }) => {
        const moves = await book.history(platform, number, partyOf(caller));
        return { number, moves: moves.map((move) => ({ ...move, since: zone.iso(move.since) })) };
      },
  );

  return [readNumber, readMany, readHistory];
}

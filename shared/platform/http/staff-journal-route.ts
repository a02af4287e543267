import { z } from 'zod';
import { orderSchema, readJournal, staffStream } from '../journal.ts';
import { isoUtc } from '../time/instant.ts';
import { jsonRoute } from './json-route.ts';
import { fillPage, limitSchema } from './page.ts';
import type { Route } from './route.ts';

/** `GET /SERVICE/journal/staff`. */
export const staffJournalRoute = (service: string, summary: string): Route =>
  jsonRoute(
    {
      key: `GET /${service}/journal/staff`,
      summary,
      who: 'admin',
      also: ['regulator'],
      query: z.object({
        limit: limitSchema,
        order: orderSchema,
        after: z
          .string()
          .regex(/^[\w#-]{1,100}$/, 'must be the next of the page before')
          .optional(),
      }),
      answer: z.object({
        entries: z.array(
          z.object({
            at: z.string(),
            actor: z.string(),
            staff: z.string().optional(),
            event: z.string(),
            detail: z.unknown(),
            cursor: z.string(),
          }),
        ),
        next: z.string().optional(),
      }),
    },
    (platform) =>
      async ({ query }) => {
        const entries = readJournal(platform, staffStream(service), query.after, query.order);
        const { page, more } = await fillPage(entries, query.limit, ({ at, actor, staff, event, detail, cursor }) => ({
          at: isoUtc(at),
          actor,
          staff,
          event,
          detail,
          cursor,
        }));
        return { entries: page, next: more ? page.at(-1)!.cursor : undefined };
      },
  );

import * as z from 'zod';
import { orderSchema, readJournal, staffStream, type JournalStream } from '../journal.ts';
import type { Platform } from '../platform.ts';
import { isoUtc } from '../time/instant.ts';
import { jsonRoute } from './json-route.ts';
import { fillPage, limitSchema } from './page.ts';
import type { Route } from './route.ts';

export const journalQuery = z.object({
  limit: limitSchema,
  order: orderSchema,
  after: z
    .string()
    .regex(/^[\w#-]{1,100}$/, 'must be the next of the page before')
    .optional(),
});

export const journalPageSchema = z.object({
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
});

export async function journalPage(
  platform: Platform,
  stream: JournalStream,
  query: z.output<typeof journalQuery>,
): Promise<z.input<typeof journalPageSchema>> {
  const entries = readJournal(platform, stream, query.after, query.order);
  const { page, more } = await fillPage(entries, query.limit, ({ at, actor, staff, event, detail, cursor }) => ({
    at: isoUtc(at),
    actor,
    staff,
    event,
    detail,
    cursor,
  }));
  return { entries: page, next: more ? page.at(-1)!.cursor : undefined };
}

/** `GET /SERVICE/journal/staff`. */
export const staffJournalRoute = (service: string, summary: string): Route =>
  jsonRoute(
    {
      key: `GET /${service}/journal/staff`,
      summary,
      who: 'admin',
      also: ['regulator'],
      query: journalQuery,
      answer: journalPageSchema,
    },
    (platform) =>
      ({ query }) =>
        journalPage(platform, staffStream(service), query),
  );

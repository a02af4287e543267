import * as z from 'zod';
import type { Caller } from '../../../shared/platform/credentials.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { fillPage } from '../../../shared/platform/http/page.ts';
import type { Route } from '../../../shared/platform/http/route.ts';
import { journalQuery } from '../../../shared/platform/http/staff-journal-route.ts';
import {
  caseStream,
  journalEntry,
  readJournal,
  staffStream,
  unreadableStream,
  type JournalEntry,
  type JournalStream,
} from '../../../shared/platform/journal.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { instantSchema } from '../../../shared/platform/time/instant.ts';
import { readLog, type LogEntry } from '../../../shared/porting/case-log.ts';
import type { Country } from '../../../shared/porting/country.ts';
import { overseersOf, partyOf, partyOrAdmin, whose } from './audience.ts';
import { noSuchCase, portIdParams } from './cases.ts';
import type { Showing } from './mailbox.ts';

export const paging = journalQuery.omit({ order: true });

const entrySchema = z.object({
  at: z.string(),
  by: z.string(),
  staff: z.string().optional().meta({ description: "Who acted. A party sees only its own staff's logins" }),
  event: z.string(),
  outcome: z.string(),
  received: z
    .object({
      body: z.string().optional(),
      digest: z.string(),
      attachments: z.array(z.object({ name: z.string(), sha256: z.string() })).optional(),
    })
    .optional(),
  sent: z.array(z.object({ messageId: z.string(), to: z.array(z.string()) })),
  detail: z.record(z.string(), z.unknown()).optional(),
});

type Journalled = Country & Showing;

const pageSchema = ({ fields }: Showing, more: z.ZodRawShape = {}): z.ZodType<unknown, unknown> =>
  z.object({
    entries: z.array(entrySchema.extend({ sent: z.array(entrySchema.shape.sent.element.extend(fields)), ...more })),
    next: z.string().optional(),
  });

/** A party sees what it sent and what it was sent, and no more. */
function viewOf(
  { zone, show }: Journalled,
  entry: JournalEntry,
  caller: Caller,
): z.input<typeof entrySchema> | undefined {
  const own = caller.role === 'admin' || entry.actor === caller.id;
  const sent = (entry.sent ?? []).filter(({ to }) => caller.role === 'admin' || to.includes(caller.id));
  if (!own && sent.length === 0) return undefined;
  const { received } = entry;
  const attachments = received?.attachments?.map(({ name, path }) => ({ name, sha256: path.slice(-64) }));
  return {
    at: zone.iso(entry.at),
    by: entry.actor,
    event: entry.event,
    outcome: entry.outcome,
    ...(own && { staff: entry.staff, received: received && { ...received, attachments }, detail: entry.detail }),
    sent: sent.map(({ type, to, body }) => ({
      messageId: type,
      to: [...to],
      ...show(body, partyOf(caller)),
    })),
  };
}

async function pageOf(
  country: Journalled,
  platform: Platform,
  stream: JournalStream,
  caller: Caller,
  query: z.output<typeof paging> & Partial<z.output<typeof journalQuery>>,
): Promise<{ entries: unknown[]; next?: string }> {
  const { page, more } = await fillPage(
    readJournal(platform, stream, query.after, query.order),
    query.limit,
    (entry) => {
      const view = viewOf(country, entry, caller);
      return view && { view, cursor: entry.cursor };
    },
  );
  return { entries: page.map(({ view }) => view), next: more ? page.at(-1)?.cursor : undefined };
}

// A small participant's entries can be far apart in the log, so a page also ends when this time is up.
const SEARCH_MS = 10_000;

export function journalRoutes(country: Journalled): Route[] {
  const { service, ids } = country;

  const ofCase = jsonRoute(
    {
      key: `GET /${service}/ports/{PortID}/journal`,
      summary: 'Every message under a PortID, refused and repeated ones too, with secrets masked',
      who: partyOrAdmin(service),
      also: overseersOf(country),
      params: portIdParams,
      query: paging,
      answer: pageSchema(country),
    },
    (platform) =>
      async ({ caller, params: { PortID }, query }) => {
        const page = ids.caseId.safeParse(PortID).success
          ? await pageOf(country, platform, caseStream(service, PortID), caller, query)
          : undefined;
        if (!page || (page.entries.length === 0 && query.after === undefined)) throw noSuchCase(caller);
        return page;
      },
  );

  const byTime = jsonRoute(
    {
      key: `GET /${service}/journal`,
      summary:
        'Every message that the caller sent or was sent since an instant, oldest first. Read on while there is a next',
      who: partyOrAdmin(service),
      also: ['regulator'],
      query: paging.extend({
        from: instantSchema,
        until: instantSchema.optional(),
        participant: ids.participant.optional(),
      }),
      answer: pageSchema(country, { portId: z.string() }),
    },
    (platform) =>
      async ({ caller, query: { from, until, after, limit, participant } }) => {
        const party = caller.role === 'admin' && participant === undefined ? undefined : whose(caller, participant);
        const stopAt = Date.now() + SEARCH_MS;
        let searchedTo: string | undefined;
        async function* own(): AsyncGenerator<LogEntry & { cursor: string }> {
          for await (const entry of readLog(platform.store, service, {
            from,
            until: until ?? (await platform.clock.now()) + 1,
            after,
          })) {
            if (party === undefined || entry.actor === party || entry.to.includes(party)) yield entry;
            if (Date.now() > stopAt) return void (searchedTo = entry.cursor);
          }
        }
        const { page, more } = await fillPage(own(), limit, async ({ caseId, entry, cursor }) => {
          const view = viewOf(country, await journalEntry(platform, caseStream(service, caseId), entry), caller);
          return view && { view: { portId: caseId, ...view }, cursor };
        });
        return { entries: page.map(({ view }) => view), next: more ? page.at(-1)?.cursor : searchedTo };
      },
  );

  const ofStaff = jsonRoute(
    {
      key: `GET /${service}/journal/staff`,
      summary: "Every change that the hub's staff made",
      who: 'admin',
      also: ['regulator'],
      query: journalQuery,
      answer: pageSchema(country),
    },
    (platform) =>
      ({ caller, query }) =>
        pageOf(country, platform, staffStream(service), caller, query),
  );

  const ofUnreadable = jsonRoute(
    {
      key: `GET /${service}/journal/unreadable`,
      summary: "A participant's messages that reached no case, and why",
      who: partyOrAdmin(service),
      also: ['regulator'],
      query: journalQuery.extend({ participant: ids.participant.optional() }),
      answer: pageSchema(country),
    },
    (platform) =>
      async ({ caller, query }) =>
        pageOf(country, platform, unreadableStream(service, whose(caller, query.participant)), caller, query),
  );

  return [ofCase, byTime, ofStaff, ofUnreadable];
}

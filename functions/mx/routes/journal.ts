import { z } from 'zod';
import type { Caller } from '../../../shared/platform/credentials.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { fillPage, limitSchema } from '../../../shared/platform/http/page.ts';
import {
  caseStream,
  journalEntry,
  orderSchema,
  readJournal,
  staffStream,
  unreadableStream,
  type JournalEntry,
  type JournalStream,
} from '../../../shared/platform/journal.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { instantSchema } from '../../../shared/platform/time/instant.ts';
import { readLog, type LogEntry } from '../../../shared/porting/case-log.ts';
import { MX, zone } from '../../../shared/porting/mx/service.ts';
import { participantCode } from '../../../shared/porting/mx/wire/fields.ts';
import { PARTY_OR_ADMIN } from '../audience.ts';
import { isPortId, noSuchCase, portIdParams } from './cases.ts';
import { whose } from './mailbox.ts';

const paging = z.object({
  limit: limitSchema,
  after: z
    .string()
    .regex(/^[\w#-]{1,100}$/, "must be a page's next")
    .optional(),
});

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
  sent: z.array(z.object({ messageId: z.string(), to: z.array(z.string()), xml: z.string() })),
  detail: z.record(z.string(), z.unknown()).optional(),
});
const pageSchema = z.object({ entries: z.array(entrySchema), next: z.string().optional() });

/** A party sees what it sent and what it was sent, and no more. */
function viewOf(entry: JournalEntry, caller: Caller): z.input<typeof entrySchema> | undefined {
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
    sent: sent.map(({ type, to, body }) => ({ messageId: type, to: [...to], xml: body })),
  };
}

async function pageOf(
  platform: Platform,
  stream: JournalStream,
  caller: Caller,
  query: z.output<typeof paging> & { order?: z.output<typeof orderSchema> },
): Promise<z.input<typeof pageSchema>> {
  const { page, more } = await fillPage(
    readJournal(platform, stream, query.after, query.order),
    query.limit,
    (entry) => {
      const view = viewOf(entry, caller);
      return view && { view, cursor: entry.cursor };
    },
  );
  return { entries: page.map(({ view }) => view), next: more ? page.at(-1)?.cursor : undefined };
}

const ofCase = jsonRoute(
  {
    key: 'GET /mx/ports/{PortID}/journal',
    summary: 'Every message under a PortID, refused and repeated ones too, with PINs masked',
    who: PARTY_OR_ADMIN,
    also: ['reviewer', 'regulator'],
    params: portIdParams,
    query: paging,
    answer: pageSchema,
  },
  (platform) =>
    async ({ caller, params: { PortID }, query }) => {
      const page = isPortId(PortID) ? await pageOf(platform, caseStream(MX, PortID), caller, query) : undefined;
      if (!page || (page.entries.length === 0 && query.after === undefined)) throw noSuchCase(caller);
      return page;
    },
);

// A small participant's entries can be far apart in the log, so a page also ends when this time is up.
const SEARCH_MS = 10_000;

const byTime = jsonRoute(
  {
    key: 'GET /mx/journal',
    summary:
      'Every message that the caller sent or was sent since an instant, oldest first. Read on while there is a next',
    who: PARTY_OR_ADMIN,
    also: ['regulator'],
    query: paging.extend({
      from: instantSchema,
      until: instantSchema.optional(),
      participant: participantCode.optional(),
    }),
    answer: pageSchema.extend({ entries: z.array(entrySchema.extend({ portId: z.string() })) }),
  },
  (platform) =>
    async ({ caller, query: { from, until, after, limit, participant } }) => {
      const party = caller.role === 'admin' && participant === undefined ? undefined : whose(caller, participant);
      const stopAt = Date.now() + SEARCH_MS;
      let searchedTo: string | undefined;
      async function* own(): AsyncGenerator<LogEntry & { cursor: string }> {
        for await (const entry of readLog(platform.store, MX, {
          from,
          until: until ?? (await platform.clock.now()) + 1,
          after,
        })) {
          if (party === undefined || entry.actor === party || entry.to.includes(party)) yield entry;
          if (Date.now() > stopAt) return void (searchedTo = entry.cursor);
        }
      }
      const { page, more } = await fillPage(own(), limit, async ({ caseId, entry, cursor }) => {
        const view = viewOf(await journalEntry(platform, caseStream(MX, caseId), entry), caller);
        return view && { view: { portId: caseId, ...view }, cursor };
      });
      return { entries: page.map(({ view }) => view), next: more ? page.at(-1)?.cursor : searchedTo };
    },
);

const ofStaff = jsonRoute(
  {
    key: 'GET /mx/journal/staff',
    summary: "Every change that the hub's staff made",
    who: 'admin',
    also: ['regulator'],
    query: paging.extend({ order: orderSchema }),
    answer: pageSchema,
  },
  (platform) =>
    ({ caller, query }) =>
      pageOf(platform, staffStream(MX), caller, query),
);

const ofUnreadable = jsonRoute(
  {
    key: 'GET /mx/journal/unreadable',
    summary: "A participant's messages that reached no case, and why",
    who: PARTY_OR_ADMIN,
    also: ['regulator'],
    query: paging.extend({ participant: participantCode.optional(), order: orderSchema }),
    answer: pageSchema,
  },
  (platform) =>
    async ({ caller, query }) =>
      pageOf(platform, unreadableStream(MX, whose(caller, query.participant)), caller, query),
);

export const journalRoutes = [ofCase, byTime, ofStaff, ofUnreadable];

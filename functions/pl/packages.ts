import * as z from 'zod';
import { joinAccess } from '../../shared/platform/access.ts';
import { Answer, jsonRoute } from '../../shared/platform/http/json-route.ts';
import { fillPage } from '../../shared/platform/http/page.ts';
import { readJournal } from '../../shared/platform/journal.ts';
import { outboxArea } from '../../shared/platform/outbox.ts';
import { commitStaffAction } from '../../shared/platform/staff-action.ts';
import { lineTask } from '../../shared/platform/tasks/lines.ts';
import { isoUtc } from '../../shared/platform/time/instant.ts';
import type { Gauge } from '../../shared/platform/watch.ts';
import { xmlAnswer } from '../../shared/platform/xml/soap.ts';
import { Desk } from '../../shared/porting/desk.ts';
import { courierTask } from '../../shared/porting/pl/delivery/courier.ts';
import { allLines, DELIVERY_AREA, roundsFor } from '../../shared/porting/pl/delivery/lines.ts';
import { tickTask } from '../../shared/porting/pl/delivery/ticks.ts';
import { readJson } from '../../shared/porting/pl/intake.ts';
import { INBOX_ACCESS, packageJob } from '../../shared/porting/pl/packages/inbox.ts';
import { packageStream } from '../../shared/porting/pl/packages/journal.ts';
import { profile } from '../../shared/porting/pl/profile.ts';
import { ids, PL, STREAMS, WARSAW } from '../../shared/porting/pl/service.ts';
import { XSDS } from '../../shared/porting/pl/wire/contracts.ts';
import { partyOf, partyOrAdmin, whose } from '../porting/routes/audience.ts';
import { paging } from '../porting/routes/journal.ts';
import type { Feature } from './feature.ts';
import { referenceWith } from './operators.ts';

const readers = { who: partyOrAdmin(PL), also: ['regulator'] } as const;
const numbered = { date: z.string(), number: z.int() };

const entrySchema = z.object({
  at: z.string(),
  direction: z.enum(['in', 'out']),
  outcome: z.enum(['accepted', 'refused', 'repeat', 'failed', 'incident']),
  stream: z.enum(STREAMS).optional(),
  type: z.string().optional(),
  date: numbered.date.optional(),
  number: numbered.number.optional(),
  referenceId: z.string().optional(),
  messages: z.int().optional(),
  site: z.string().optional(),
  reason: z.int().optional(),
  description: z.string(),
});

const history = jsonRoute(
  {
    key: `GET /${PL}/packages`,
    summary:
      'The packages that went to and from an operator, newest first. Failed tries are listed when their cause changes',
    ...readers,
    query: z.object({
      participant: ids.participant.optional(),
      ...paging.shape,
    }),
    answer: z.object({ packages: z.array(entrySchema), next: z.string().optional() }),
  },
  (platform) =>
    async ({ caller, query: { participant, limit, after } }) => {
      const entries = readJournal(platform, packageStream(whose(caller, participant)), after, 'newest');
      const { page, more } = await fillPage(entries, limit, (entry) => entry);
      return {
        packages: page.map(({ at, outcome, detail }) => entrySchema.parse({ at: WARSAW.iso(at), outcome, ...detail })),
        next: more ? page.at(-1)!.cursor : undefined,
      };
    },
);

const lines = jsonRoute(
  {
    key: `GET /${PL}/lines`,
    summary: 'How each kind of package to each operator stands. An operator sees its own',
    ...readers,
    answer: z.object({
      lines: z.array(
        z.object({
          participant: z.string(),
          stream: z.enum(STREAMS),
          accepted: z.object(numbered).optional().meta({ description: 'The last package that it took' }),
          waiting: z.object({ ...numbered, type: z.string() }).optional(),
          failure: z
            .object({
              since: z.string(),
              tries: z.int(),
              cause: z.string(),
              retryAt: z
                .string()
                .optional()
                .meta({ description: 'In real time. Absent while the timetable lets nothing go' }),
              isIncident: z.boolean(),
            })
            .optional(),
        }),
      ),
    }),
  },
  ({ store }) =>
    async ({ caller }) => ({
      lines: (await allLines(store))
        .filter(({ party }) => party === (partyOf(caller) ?? party))
        .map(({ party, stream, last, open, failure }) => ({
          participant: party,
          stream,
          accepted: last,
          waiting: open && { date: open.date, number: open.number, type: open.type },
          failure: failure && {
            ...failure,
            since: WARSAW.iso(failure.since),
            retryAt: failure.retryAt === undefined ? undefined : isoUtc(failure.retryAt),
          },
        })),
    }),
);

const retry = jsonRoute(
  {
    key: `POST /${PL}/lines/retry`,
    summary: "Tries an operator's sites again now",
    who: partyOrAdmin(PL),
    body: z.strictObject({ participant: ids.participant.optional() }),
    answer: z.object({}),
  },
  (platform) =>
    async ({ caller, body }) => {
      const code = whose(caller, body.participant);
      await referenceWith(platform, code);
      await commitStaffAction(platform, PL, caller, 'retry-packages', { code }, roundsFor(code));
      return {};
    },
);

const schemas = jsonRoute(
  {
    key: `GET /${PL}/schemas/{name}`,
    summary: 'An XML Schema of the packages',
    who: 'anyone',
    params: z.object({ name: z.enum(Object.keys(XSDS) as (keyof typeof XSDS)[]) }),
    answer: 'text/xml',
  },
  () =>
    async ({ params }) =>
      new Answer(xmlAnswer(XSDS[params.name])),
);

export const incidents: Gauge = {
  name: `${PL}-delivery-incidents`,
  unit: 'Count',
  access: { reads: [DELIVERY_AREA] },
  alarm: { atLeast: 1, forMinutes: 2, meaning: "Neither of an operator's sites takes packages." },
  measure: async ({ store }) => (await allLines(store)).filter(({ failure }) => failure?.isIncident).length,
};

export const packages: Feature = {
  access: joinAccess(INBOX_ACCESS, { reads: [outboxArea(PL)], writes: [DELIVERY_AREA] }),
  routes: [history, lines, retry, schemas],
  tasks: (platform) => [
    lineTask(platform, packageJob(platform, new Desk(platform, profile, readJson))),
    tickTask(platform),
    courierTask(platform),
  ],
};

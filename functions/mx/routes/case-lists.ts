import { z } from 'zod';
import { mapInParallel } from '../../../shared/platform/batches.ts';
import type { Caller } from '../../../shared/platform/credentials.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { limitSchema } from '../../../shared/platform/http/page.ts';
import { badField } from '../../../shared/platform/http/problem.ts';
import { take } from '../../../shared/platform/store/scan.ts';
import type { Store } from '../../../shared/platform/store/store.ts';
import { isPartyTo, loadDossier, type Dossier } from '../../../shared/porting/case.ts';
import { REVIEWER } from '../../../shared/porting/flow.ts';
import { casesOf, casesWithNumber, readList, turnsOf, type Listed } from '../../../shared/porting/lists.ts';
import { folioKey } from '../../../shared/porting/mx/keys.ts';
import { listParticipants, PARTICIPANT_KINDS } from '../../../shared/porting/mx/reference/participants.ts';
import { loadReference, type Reference } from '../../../shared/porting/mx/reference/reference.ts';
import { MX, zone } from '../../../shared/porting/mx/service.ts';
import { folioId, participantCode, phoneNumber } from '../../../shared/porting/mx/wire/fields.ts';
import { countOf, isReversed } from '../../../shared/porting/number-ranges.ts';
import { PARTY_OR_ADMIN } from '../audience.ts';
import { caseSchema, caseView } from './case-view.ts';
import { whose } from './mailbox.ts';

const SHOWN_RANGES = 3;
const CHOICES = ['awaits', 'participant', 'number', 'folio'] as const;

const querySchema = z.object({
  awaits: z
    .string()
    .regex(new RegExp(`^(\\d{3}|${REVIEWER})$`), `must be a participant's code, or ${REVIEWER}`)
    .optional()
    .meta({ description: `A participant's code, or ${REVIEWER}. The soonest deadline comes first` }),
  participant: participantCode.optional(),
  number: phoneNumber.optional().meta({ description: 'Also finds requests for a PIN' }),
  folio: folioId.optional().meta({ description: 'Finds the last port that was accepted under it' }),
  limit: limitSchema,
  after: z
    .string()
    .regex(/^\d{15}#\d{21}$/, "must be a page's next")
    .optional(),
});

const summarySchema = caseSchema
  .pick({ portId: true, process: true, state: true, parties: true, awaits: true, folioId: true, executionDate: true })
  .extend({
    numbers: caseSchema.shape.numbers.meta({ description: `The first ${SHOWN_RANGES} ranges` }),
    numberCount: z.number(),
    openedAt: z.string(),
    deadline: z.object({ timer: z.string(), at: z.string() }).optional(),
  });

function summaryOf(dossier: Dossier, caller: Caller, reference: Reference): z.input<typeof summarySchema> {
  const view = caseView(dossier, caller, reference);
  const { portId, process, state, parties, awaits, folioId, executionDate, numbers, deadlines, overdueSince } = view;
  // The others only bar a message, and call for none.
  const timer = Object.keys(dossier.case!.deadlines)[0];
  return {
    ...{ portId, process, state, parties, awaits, folioId, executionDate },
    numbers: numbers.slice(0, SHOWN_RANGES),
    numberCount: countOf(numbers.filter((range) => !isReversed(range))),
    openedAt: zone.iso(dossier.history[0]!.at),
    deadline: overdueSince ? { timer: 'T13', at: overdueSince } : timer ? { timer, at: deadlines[timer]! } : undefined,
  };
}

/** One more than a page, if there are that many. A search also gives strangers' cases, and so gives all. */
async function find(store: Store, caller: Caller, query: z.output<typeof querySchema>): Promise<Listed[]> {
  const { awaits, participant, number, folio, after, limit } = query;
  if (number !== undefined)
    return (await casesWithNumber(store, MX, number)).filter(({ cursor }) => cursor > (after ?? ''));
  if (folio !== undefined) {
    const caseId = (await store.get(folioKey(folio)))?.data;
    return caseId === undefined ? [] : [{ caseId, cursor: '' }];
  }
  if (awaits !== undefined && caller.role === 'party' && awaits !== caller.id)
    throw badField('awaits', 'must be your own code', 403);
  const party = caller.role === 'admin' ? participant : whose(caller, participant);
  return take(
    readList(store, MX, awaits === undefined ? casesOf(party) : turnsOf(awaits), { after, limit: limit + 1 }),
    limit + 1,
  );
}

const listCases = jsonRoute(
  {
    key: 'GET /mx/ports',
    summary: "The caller's cases, the newest first; or those that await someone, or have a number or a folio",
    who: PARTY_OR_ADMIN,
    also: ['reviewer', 'regulator'],
    query: querySchema,
    answer: z.object({ cases: z.array(summarySchema), next: z.string().optional() }),
  },
  (platform) =>
    async ({ caller, query }) => {
      const [first, second] = CHOICES.filter((name) => query[name] !== undefined);
      if (second) throw badField(second, `cannot be given with ${first}`);
      const [found, reference] = await Promise.all([find(platform.store, caller, query), loadReference(platform)]);
      const rows = await mapInParallel(found, 32, async ({ caseId, cursor }) => {
        const dossier = await loadDossier(platform, MX, caseId);
        const mayRead = caller.role === 'admin' || isPartyTo(dossier.case!, caller.id);
        return mayRead ? [{ summary: summaryOf(dossier, caller, reference), cursor }] : [];
      });
      const page = rows.flat().slice(0, query.limit);
      return {
        // A case may have moved on since its list was read.
        cases: page.map(({ summary }) => summary).filter(({ awaits }) => awaits === (query.awaits ?? awaits)),
        next: rows.flat().length > query.limit ? page.at(-1)!.cursor : undefined,
      };
    },
);

const directory = jsonRoute(
  {
    key: 'GET /mx/participants/directory',
    summary: "Every participant's code, name and kind",
    who: PARTY_OR_ADMIN,
    also: ['reviewer', 'regulator'],
    answer: z.object({
      participants: z.array(
        z.object({
          code: z.string(),
          name: z.string(),
          kind: z.enum(PARTICIPANT_KINDS),
          suspended: z.boolean().optional(),
        }),
      ),
    }),
  },
  (platform) => async () => {
    const [all, { suspended }] = await Promise.all([listParticipants(platform.store), loadReference(platform)]);
    return {
      participants: all.map(({ code, name, kind }) => ({
        code,
        name,
        kind,
        suspended: suspended.includes(code) || undefined,
      })),
    };
  },
);

export const caseListRoutes = [listCases, directory];

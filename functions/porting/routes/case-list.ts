import * as z from 'zod';
import { mapInParallel } from '../../../shared/platform/batches.ts';
import type { Caller } from '../../../shared/platform/credentials.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { limitSchema } from '../../../shared/platform/http/page.ts';
import { badField } from '../../../shared/platform/http/problem.ts';
import type { Route } from '../../../shared/platform/http/route.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { sortable, take } from '../../../shared/platform/store/scan.ts';
import { isPartyTo, loadDossier, nextDeadline, type Dossier } from '../../../shared/porting/case.ts';
import type { Country } from '../../../shared/porting/country.ts';
import { REVIEWER } from '../../../shared/porting/flow.ts';
import { casesOf, casesWithNumber, readList, turnsOf, type Listed } from '../../../shared/porting/lists.ts';
import { countOf, isReversed } from '../../../shared/porting/number-ranges.ts';
import type { Folios } from '../definition.ts';
import { codeOrReviewer, overseersOf, partyOrAdmin, whose } from './audience.ts';
import { caseSchema, type CaseView } from './case-view.ts';
import type { Viewing } from './cases.ts';

const SHOWN_RANGES = 3;
const CHOICES = ['awaits', 'participant', 'number', 'folio'] as const;

type Search = Partial<Record<(typeof CHOICES)[number] | 'after', string>> & { readonly limit: number };

interface Listing {
  readonly folios?: Folios;
  /** The timer that a view's `overdueSince` is of. */
  readonly overdueTimer?: string;
}

const summarySchema = caseSchema
  .pick({ portId: true, process: true, state: true, parties: true, awaits: true, folioId: true, executionDate: true })
  .extend({
    numbers: caseSchema.shape.numbers.meta({ description: `The first ${SHOWN_RANGES} ranges` }),
    moves: caseSchema.shape.moves,
    numberCount: z.number(),
    openedAt: z.string(),
    deadline: z.object({ timer: z.string(), at: z.string() }).optional(),
  });

function summaryOf(dossier: Dossier, view: CaseView, { overdueTimer }: Listing): z.input<typeof summarySchema> {
  const { portId, process, state, parties, awaits, folioId, executionDate, numbers, deadlines, overdueSince } = view;
  // The view's other deadlines only bar a message, and call for none.
  const timer = nextDeadline(dossier.case)?.timer;
  const running = timer === undefined ? undefined : { timer, at: deadlines[timer]! };
  return {
    ...{ portId, process, state, parties, awaits, folioId, executionDate },
    numbers: numbers.slice(0, SHOWN_RANGES),
    moves: view.moves,
    numberCount: countOf(numbers.filter((range) => !isReversed(range))),
    openedAt: view.history[0]!.at,
    deadline: overdueSince && overdueTimer ? { timer: overdueTimer, at: overdueSince } : running,
  };
}

/** One more than a page, if there are that many. A search also gives strangers' cases, and so gives all. */
async function find(
  platform: Platform,
  { service, folios }: Country & Listing,
  caller: Caller,
  { awaits, participant, number, folio, after, limit }: Search,
): Promise<Listed[]> {
  const { store } = platform;
  const onward = (found: Listed[]): Listed[] => found.filter(({ cursor }) => cursor > (after ?? ''));
  if (number !== undefined) return onward(await casesWithNumber(store, service, number));
  if (folio !== undefined) {
    if (!folios) throw badField('folio', 'cannot be searched for in this country. Search by number');
    const caseIds = await folios.find(platform, folio, caller);
    return onward(caseIds.map((caseId, index) => ({ caseId, cursor: `${sortable(index)}#${caseId}` })));
  }
  if (awaits !== undefined && caller.role === 'party' && awaits !== caller.id)
    throw badField('awaits', 'must be your own code', 403);
  const party = caller.role === 'admin' ? participant : whose(caller, participant);
  return take(
    readList(store, service, awaits === undefined ? casesOf(party) : turnsOf(awaits), { after, limit: limit + 1 }),
    limit + 1,
  );
}

export function caseListRoute(country: Country, viewing: Viewing, listing: Listing): Route {
  const { service, ids } = country;
  const searched = { ...country, ...listing };
  return jsonRoute(
    {
      key: `GET /${service}/ports`,
      summary: "The caller's cases, the newest first; or those that await someone, or have a number or a folio",
      who: partyOrAdmin(service),
      also: overseersOf(country),
      query: z.object({
        awaits: codeOrReviewer(ids)
          .optional()
          .meta({ description: `A participant's code, or ${REVIEWER}. The soonest deadline comes first` }),
        participant: ids.participant.optional(),
        number: ids.number.optional().meta({ description: 'Finds every case that has named it' }),
        folio: (listing.folios?.schema ?? z.string()).optional(),
        limit: limitSchema,
        after: z
          .string()
          .regex(/^\d{15}#\w{1,64}$/, 'must be the next of the page before')
          .optional(),
      }),
      answer: z.object({ cases: z.array(summarySchema), next: z.string().optional() }),
    },
    (platform) =>
      async ({ caller, query }) => {
        const [first, second] = CHOICES.filter((name) => query[name] !== undefined);
        if (second) throw badField(second, `cannot be given with ${first}`);
        const [found, viewOf] = await Promise.all([find(platform, searched, caller, query), viewing(platform, caller)]);
        const rows = await mapInParallel(found, 32, async ({ caseId, cursor }) => {
          const dossier = await loadDossier(platform, service, caseId);
          const mayRead = dossier.case && (caller.role === 'admin' || isPartyTo(dossier.case, caller.id));
          return mayRead ? [{ summary: summaryOf(dossier, viewOf(dossier), listing), cursor }] : [];
        });
        const page = rows.flat().slice(0, query.limit);
        return {
          // A case may have moved on since its list was read.
          cases: page.map(({ summary }) => summary).filter(({ awaits }) => awaits === (query.awaits ?? awaits)),
          next: rows.flat().length > query.limit ? page.at(-1)!.cursor : undefined,
        };
      },
  );
}

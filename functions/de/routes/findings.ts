import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { limitSchema } from '../../../shared/platform/http/page.ts';
import { SECOND } from '../../../shared/platform/time/instant.ts';
import { concerns, issuesIn, openPages, type Issue } from '../../../shared/porting/de/findings.ts';
import { blocksAt } from '../../../shared/porting/de/log/blocks.ts';
import { namedBy } from '../../../shared/porting/de/log/pages.ts';
import { LogReader } from '../../../shared/porting/de/log/reader.ts';
import { stemsOf } from '../../../shared/porting/de/look-up.ts';
import { inOrder, type Entry } from '../../../shared/porting/de/rules/log.ts';
import { GERMANY, today } from '../../../shared/porting/de/service.ts';
import { overlap, single } from '../../../shared/porting/number-ranges.ts';
import { narrowedTo, READERS, whoseQuery } from './callers.ts';
import { recordSchema } from './records.ts';

// Leaves the route time to answer. The page that it gives may then be empty, and still have a next.
const SEARCH_MS = 15 * SECOND;

const kindSchema = z.enum(['lone', 'set-aside', 'contested', 'warning']);
const entrySchema = z.object({ author: z.string(), file: z.string().optional(), day: z.string(), line: z.string() });
const findingSchema = entrySchema.extend({
  kind: kindSchema,
  reason: z.string(),
  proposals: z.array(
    z.object({
      operator: z.string(),
      code: z.string().optional().meta({ description: 'For POST /de/corrections. Without one, for POST /de/records' }),
      record: recordSchema,
      day: z.string().meta({ description: 'By which the half is due, or from which the single message is allowed' }),
    }),
  ),
});

const shownEntry = ({ author, file, day, text }: Entry): z.input<typeof entrySchema> => ({
  author,
  file,
  day,
  line: text,
});

const shown = ({ kind, entry, reason, proposals }: Issue): z.input<typeof findingSchema> => ({
  kind,
  ...shownEntry(entry),
  reason,
  proposals: proposals.map(({ record: { from, to, gaining, ...record }, ...proposal }) => ({
    ...proposal,
    record: { from, to: to === from ? undefined : to, gaining: gaining || undefined, ...record },
  })),
});

const list = jsonRoute(
  {
    key: 'GET /de/findings',
    summary: 'Records that lack a partner, are set aside, contested or doubtful. An operator sees those that name it',
    ...READERS,
    query: whoseQuery.extend({
      kind: kindSchema.optional(),
      after: z
        .string()
        .regex(/^\d{10}-\d{1,9}$/, 'must be the next of the page before')
        .optional(),
      limit: limitSchema,
    }),
    answer: z.object({ findings: z.array(findingSchema), next: z.string().optional() }),
  },
  (platform) =>
    async ({ caller, query: { participant, kind, after, limit } }) => {
      const operator = await narrowedTo(platform.store, caller, participant);
      const [[from, passed], stopAt] = [after?.split('-') ?? [], Date.now() + SEARCH_MS];
      const findings: z.input<typeof findingSchema>[] = [];
      for await (const { page, issues } of openPages(platform, from)) {
        if (page !== from && Date.now() > stopAt) return { findings, next: `${page}-0` };
        const wanted = issues.filter(
          (one) => one.kind === (kind ?? one.kind) && (!operator || concerns(one, operator)),
        );
        for (let at = page === from ? Number(passed) : 0; at < wanted.length; at++) {
          if (findings.length === limit) return { findings, next: `${page}-${at}` };
          findings.push(shown(wanted[at]!));
        }
      }
      return { findings };
    },
);

const recordsOfNumber = jsonRoute(
  {
    key: 'GET /de/numbers/{number}/records',
    summary: 'Every line that names a number, in the order in which it counts, and what is wrong with any',
    ...READERS,
    params: z.object({ number: GERMANY.ids.number }),
    answer: z.object({ records: z.array(entrySchema), findings: z.array(findingSchema) }),
  },
  (platform) =>
    async ({ params: { number } }) => {
      const stems = stemsOf(number).map(single);
      const share = await new LogReader(platform.store).shareOf(stems);
      const namesIt = (entry: Entry): boolean => namedBy(entry).some((one) => stems.some((stem) => overlap(one, stem)));
      const issues = issuesIn(share, await blocksAt(platform), await today(platform));
      return {
        records: inOrder(share.filter(namesIt), 'response', 'default', 'correction').map(shownEntry),
        findings: issues.filter(({ entry }) => namesIt(entry)).map(shown),
      };
    },
);

export const findingRoutes = [list, recordsOfNumber];

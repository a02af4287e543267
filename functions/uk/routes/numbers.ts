import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { fillPage, limitSchema, MAX_PAGE_ITEMS } from '../../../shared/platform/http/page.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import { take } from '../../../shared/platform/store/scan.ts';
import { instantSchema } from '../../../shared/platform/time/instant.ts';
import { latestKey } from '../../../shared/porting/uk/checkpoints.ts';
import { lookUp } from '../../../shared/porting/uk/look-up.ts';
import { keyOf, numberSchema, sectionOf, sectionSchema, selects } from '../../../shared/porting/uk/numbers.ts';
import { routingFields, routingOf } from '../../../shared/porting/uk/records.ts';
import { UK } from '../../../shared/porting/uk/service.ts';
import { VersionedRegister } from '../../../shared/porting/versioned-register.ts';
import { demandReadable, READERS, selectionOf, zone } from './callers.ts';

const params = z.object({ number: numberSchema });
const match = z.object({
  matched: z.string().meta({ description: 'Whose record this is: the number, or its longest prefix that has one' }),
  ...routingFields,
});

const readNumber = jsonRoute(
  {
    key: 'GET /uk/numbers/{number}',
    summary: "A number's record now, or at an instant",
    ...READERS,
    params,
    query: z.object({ at: instantSchema.optional() }),
    answer: z.object({ number: z.string(), ...match.shape }),
  },
  (platform) =>
    async ({ caller, params: { number }, query }) => {
      await demandReadable(platform.store, caller, [sectionOf(number)]);
      const [found] = await lookUp(platform, [number], query.at);
      if (!found) throw new Problem(404, `Neither ${number} nor any prefix of it has a record.`);
      return { number, ...found };
    },
);

const readMany = jsonRoute(
  {
    key: 'POST /uk/numbers/lookups',
    summary: 'The record of each of up to 1,000 numbers, in the order asked',
    ...READERS,
    body: z.strictObject({ numbers: z.array(numberSchema).max(MAX_PAGE_ITEMS), at: instantSchema.optional() }),
    answer: z.object({
      numbers: z.array(z.object({ number: z.string(), assigned: z.boolean(), ...match.partial().shape })),
    }),
  },
  (platform) =>
    async ({ caller, body: { numbers, at } }) => {
      await demandReadable(platform.store, caller, numbers.map(sectionOf));
      const found = await lookUp(platform, numbers, at);
      return { numbers: numbers.map((number, index) => ({ number, assigned: !!found[index], ...found[index] })) };
    },
);

const readHistory = jsonRoute(
  {
    key: 'GET /uk/numbers/{number}/history',
    summary: 'The last 1,000 records of exactly this number or prefix, oldest first',
    ...READERS,
    params,
    answer: z.object({
      number: z.string(),
      moves: z.array(
        z.object({
          since: z.string(),
          ...routingFields,
          source: z.string().optional().meta({ description: 'What wrote it. A provider is not told' }),
        }),
      ),
    }),
  },
  (platform) =>
    async ({ caller, params: { number } }) => {
      await demandReadable(platform.store, caller, [sectionOf(number)]);
      const history = new VersionedRegister(platform, UK).history(sectionOf(number), keyOf(number));
      const moves = (await take(history, MAX_PAGE_ITEMS)).reverse().map(({ at, value, source }) => ({
        since: zone.iso(at),
        ...routingOf(value),
        source: caller.role === 'admin' ? source : undefined,
      }));
      return { number, moves };
    },
);

const listSections = jsonRoute(
  {
    key: 'GET /uk/sections',
    summary: 'The Sections that have records, in order. A provider gets those that it may download',
    ...READERS,
    query: z.object({
      start: z
        .string()
        .regex(/^\d{1,5}$/, 'must be 1 to 5 digits')
        .optional()
        .meta({ description: 'Their first digits' }),
      after: sectionSchema.optional(),
      limit: limitSchema,
    }),
    answer: z.object({
      sections: z.array(
        z.object({
          section: z.string(),
          records: z.int(),
          changedAt: z.string(),
          checkpoint: z.int().optional().meta({ description: 'Absent for the moment between a change and its own' }),
        }),
      ),
      next: z.string().optional(),
    }),
  },
  (platform) =>
    async ({ caller, query: { start, after, limit } }) => {
      const selection = await selectionOf(platform.store, caller);
      const heads = new VersionedRegister(platform, UK).heads({ prefix: start, after });
      const { page, more } = await fillPage(heads, limit, ([section, head]) =>
        selects(selection, section) ? { section, ...head } : undefined,
      );
      const closed = await platform.store.getMany(page.map(({ section }) => latestKey(section)));
      const sections = page.map(({ section, keys, at, version }, index) => {
        const latest = closed[index]?.data;
        const checkpoint = latest?.version === version ? latest.checkpoint : undefined;
        return { section, records: keys, changedAt: zone.iso(at), checkpoint };
      });
      return { sections, next: more ? page.at(-1)!.section : undefined };
    },
);

export const numberRoutes = [readNumber, readMany, readHistory, listSections];

import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { limitSchema, MAX_PAGE_ITEMS } from '../../../shared/platform/http/page.ts';
import { blocksAt } from '../../../shared/porting/de/log/blocks.ts';
import { faultOfBlocks } from '../../../shared/porting/de/publishing/checks.ts';
import { nextCutAfter } from '../../../shared/porting/de/publishing/queue.ts';
import type { Entry } from '../../../shared/porting/de/rules/log.ts';
import { announcementsIn } from '../../../shared/porting/de/rules/owners.ts';
import { daySchema } from '../../../shared/porting/de/service.ts';
import { RETURNED, writeBlock, writeWithdrawal } from '../../../shared/porting/de/wire/blocks.ts';
import { Malformed } from '../../../shared/porting/de/wire/fields.ts';
import { actingFor, ACTORS, READERS, whoseQuery } from './callers.ts';
import { enqueue, queuedSchema } from './queue.ts';
import { recordNumber, unfit } from './records.ts';

const announce = jsonRoute(
  {
    key: 'POST /de/blocks',
    summary:
      "Queues new or returned blocks for the next night's block file. Each needs 20 working days' notice from then",
    ...ACTORS,
    query: whoseQuery,
    body: z.strictObject({
      blocks: z
        .array(
          z.strictObject({
            from: recordNumber,
            to: recordNumber,
            effective: daySchema,
            returned: z.boolean().default(false),
          }),
        )
        .min(1)
        .max(MAX_PAGE_ITEMS),
    }),
    answer: z.object({ queued: z.array(queuedSchema) }),
  },
  (platform) =>
    async ({ caller, query, body }) => {
      const author = await actingFor(platform.store, caller, query.participant);
      const day = nextCutAfter(await platform.clock.now());
      const entries = body.blocks.map(({ returned, ...block }) => {
        const text = writeBlock({ ...block, published: day, owner: returned ? RETURNED : author });
        return { author, source: 'blocks', day, text } satisfies Entry;
      });
      const fault = await faultOfBlocks(platform, entries);
      if (fault) throw unfit(`blocks[${fault.place}]`, fault.reason);
      return enqueue(
        platform,
        caller,
        author,
        entries.map(({ source, text }) => ({ source, text, from: day })),
      );
    },
);

const withdraw = jsonRoute(
  {
    key: 'POST /de/blocks/withdrawals',
    summary: "Queues the withdrawal of a published block, for the next night's block error file",
    ...ACTORS,
    query: whoseQuery,
    body: z.strictObject({ line: z.string().regex(/^[ -~]{1,200}$/, 'must be the line as it was published') }),
    answer: z.object({ queued: z.array(queuedSchema) }),
  },
  (platform) =>
    async ({ caller, query, body }) => {
      const author = await actingFor(platform.store, caller, query.participant);
      const [source, text, day] = [
        'block-errors' as const,
        writeWithdrawal(body.line),
        nextCutAfter(await platform.clock.now()),
      ];
      const fault = await faultOfBlocks(platform, [{ author, source, day, text }]);
      if (fault) throw unfit('line', fault.reason, 409);
      return enqueue(platform, caller, author, [{ source, text, from: day }]);
    },
);

const list = jsonRoute(
  {
    key: 'GET /de/blocks',
    summary: 'The announcements of blocks that are not withdrawn, newest first',
    ...READERS,
    query: z.object({
      after: z
        .string()
        .regex(/^\d{1,9}$/, 'must be the next of the page before')
        .optional(),
      limit: limitSchema,
    }),
    answer: z.object({
      blocks: z.array(
        z.object({
          author: z.string(),
          line: z.string(),
          from: z.string(),
          to: z.string(),
          published: z.string(),
          effective: z.string(),
          returned: z.boolean(),
          fault: z.string().optional(),
        }),
      ),
      next: z.string().optional(),
    }),
  },
  (platform) =>
    async ({ query: { after, limit } }) => {
      const { entries, owners } = await blocksAt(platform);
      const faults = new Map(owners.findings.map(({ entry, reason }) => [entry, reason]));
      const all = announcementsIn(entries).flatMap(({ block, entry }) => {
        if (block instanceof Malformed) return [];
        const { owner, ...rest } = block;
        return [
          { author: entry.author, line: entry.text, ...rest, returned: owner === RETURNED, fault: faults.get(entry) },
        ];
      });
      // Counted from the oldest, so that a new one shifts no page.
      const end = Math.min(all.length, Number(after ?? Infinity));
      const start = Math.max(0, end - limit);
      return { blocks: all.slice(start, end).reverse(), next: start > 0 ? String(start) : undefined };
    },
);

export const blockRoutes = [announce, withdraw, list];

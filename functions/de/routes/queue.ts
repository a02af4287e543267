import * as z from 'zod';
import { chunksOf } from '../../../shared/platform/batches.ts';
import type { Caller } from '../../../shared/platform/credentials.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { fillPage, limitSchema } from '../../../shared/platform/http/page.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { MAX_WRITES } from '../../../shared/platform/store/limits.ts';
import { remove } from '../../../shared/platform/store/store.ts';
import type { Day } from '../../../shared/platform/time/zone.ts';
import {
  nextCutAfter,
  queuedIdOf,
  queueKey,
  queueWrite,
  readQueue,
  type Queued,
} from '../../../shared/porting/de/publishing/queue.ts';
import { DE } from '../../../shared/porting/de/service.ts';
import { actingFor, ACTORS, READERS, whoseQuery } from './callers.ts';

const queuedId = z.string().regex(/^[\w-]{1,100}$/, "must be a queued line's id");

export const queuedSchema = z.object({
  id: z.string(),
  source: z.enum(['default', 'correction', 'blocks', 'block-errors']).meta({ description: 'The kind of its file' }),
  line: z.string(),
  publishedOn: z.string(),
});

const shown = (queued: Queued, nextCut: Day): z.output<typeof queuedSchema> => ({
  id: queuedIdOf(queued),
  source: queued.source,
  line: queued.text,
  publishedOn: queued.from > nextCut ? queued.from : nextCut,
});

/** More lines than one write holds may be queued in part if the hub fails. Sending them all again is harmless. */
export async function enqueue(
  platform: Platform,
  caller: Caller,
  operator: string,
  lines: readonly Queued[],
): Promise<{ queued: z.output<typeof queuedSchema>[] }> {
  const distinct = [...new Map(lines.map((one) => [queuedIdOf(one), one])).values()];
  for (const some of chunksOf(distinct, MAX_WRITES - 1)) {
    const detail = { operator, lines: some.map(({ text }) => text) };
    await commitStaffAction(
      platform,
      DE,
      caller,
      'queue-lines',
      detail,
      some.map((one) => queueWrite(operator, one)),
    );
  }
  const nextCut = nextCutAfter(await platform.clock.now());
  return { queued: lines.map((one) => shown(one, nextCut)) };
}

const list = jsonRoute(
  {
    key: 'GET /de/queue',
    summary: 'The lines that a hosted operator has yet to publish',
    ...READERS,
    query: whoseQuery.extend({ after: queuedId.optional(), limit: limitSchema }),
    answer: z.object({ queued: z.array(queuedSchema), next: z.string().optional() }),
  },
  ({ store, clock }) =>
    async ({ caller, query }) => {
      const rows = readQueue(store, await actingFor(store, caller, query.participant), query.after);
      const nextCut = nextCutAfter(await clock.now());
      const { page, more } = await fillPage(rows, query.limit, ({ data }) => shown(data, nextCut));
      return { queued: page, next: more ? page.at(-1)?.id : undefined };
    },
);

const takeBack = jsonRoute(
  {
    key: 'DELETE /de/queue/{id}',
    summary: 'Takes back a line before it is published',
    ...ACTORS,
    params: z.object({ id: queuedId }),
    query: whoseQuery,
    answer: z.object({}),
  },
  (platform) =>
    async ({ caller, params: { id }, query }) => {
      const operator = await actingFor(platform.store, caller, query.participant);
      const row = await platform.store.get(queueKey(operator, id));
      if (!row) throw new Problem(404, 'No queued line has this id. One that is published needs a correction.');
      await commitStaffAction(platform, DE, caller, 'unqueue-line', { operator, line: row.data.text }, [
        remove(row.key),
      ]);
      return {};
    },
);

export const queueRoutes = [list, takeBack];

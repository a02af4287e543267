import * as z from 'zod';
import { mapInParallel } from '../../../shared/platform/batches.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { MAX_PAGE_ITEMS } from '../../../shared/platform/http/page.ts';
import { take } from '../../../shared/platform/store/scan.ts';
import { REVIEWER } from '../../../shared/porting/flow.ts';
import { readList, turnsOf } from '../../../shared/porting/lists.ts';
import { MAX_MESSAGE_BYTES } from '../../../shared/porting/mx/wire/document.ts';
import { mexicanEngine } from '../../../shared/porting/mx/profile.ts';
import { loadReference } from '../../../shared/porting/mx/reference/reference.ts';
import { MX } from '../../../shared/porting/mx/service.ts';
import { MAX_NUMBERS, phoneNumber, text } from '../../../shared/porting/mx/wire/fields.ts';
import { caseSchema } from '../../porting/routes/case-view.ts';
import { portIdParams } from '../../porting/routes/cases.ts';
import { caseView } from './case-view.ts';
import { visibleCase } from './cases.ts';
import { actOnCase } from './staff-action.ts';

const queue = jsonRoute(
  {
    key: 'GET /mx/reviews',
    summary: 'The first 1,000 cases that await a reviewer, the most urgent first',
    who: 'admin',
    also: ['reviewer', 'regulator'],
    answer: z.object({
      reviews: z.array(z.object({ portId: z.string(), state: z.string(), deadline: z.string(), overdue: z.boolean() })),
    }),
  },
  (platform) => {
    const engine = mexicanEngine(platform);
    return async ({ caller }) => {
      const reference = await loadReference(platform);
      const rows = await take(
        readList(platform.store, MX, turnsOf(REVIEWER), { limit: MAX_PAGE_ITEMS }),
        MAX_PAGE_ITEMS,
      );
      const views = await mapInParallel(rows, 32, async ({ caseId }) =>
        caseView(await engine.load(caseId), caller, reference),
      );
      const reviews = views
        .filter(({ awaits }) => awaits === REVIEWER)
        .map(({ portId, state, deadlines, overdueSince }) => ({
          portId,
          state,
          deadline: overdueSince ?? Object.values(deadlines)[0]!,
          overdue: overdueSince !== undefined,
        }));
      return { reviews: reviews.sort((a, b) => Date.parse(a.deadline) - Date.parse(b.deadline)) };
    };
  },
);

const judge = jsonRoute(
  {
    key: 'POST /mx/reviews/{PortID}',
    summary: "The verdict on a donor's rejection, or on its request for reversal. To uphold is to side with the donor",
    who: 'admin',
    also: ['reviewer'],
    params: portIdParams,
    maxBodyBytes: MAX_MESSAGE_BYTES,
    body: z.strictObject({
      uphold: z.boolean(),
      ranges: z
        .array(z.strictObject({ from: phoneNumber, to: phoneNumber, uphold: z.boolean() }))
        .max(MAX_NUMBERS)
        .optional()
        .meta({ description: 'For a partial rejection: ranges with a verdict of their own' }),
      comments: text(1000).optional(),
    }),
    answer: caseSchema,
  },
  (platform) => {
    const engine = mexicanEngine(platform);
    return async ({ caller, params, body }) => {
      const { id } = await visibleCase(platform, caller, params.PortID);
      const judged = await actOnCase(platform, engine, caller, { caseId: id, name: 'review', input: body }, body);
      return caseView(judged, caller, await loadReference(platform));
    };
  },
);

export const reviewRoutes = [queue, judge];

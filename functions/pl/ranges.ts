import * as z from 'zod';
import { jsonRoute } from '../../shared/platform/http/json-route.ts';
import { Problem } from '../../shared/platform/http/problem.ts';
import { instantSchema } from '../../shared/platform/time/instant.ts';
import { scheduleArea } from '../../shared/porting/every-day.ts';
import { RANGE_AREA } from '../../shared/porting/pl/ranges/book-rows.ts';
import { dailyBroadcast, startBroadcasts } from '../../shared/porting/pl/ranges/broadcast.ts';
import { caseIdOf, sharingFlow } from '../../shared/porting/pl/ranges/flow.ts';
import { chainsOf } from '../../shared/porting/pl/ranges/rights.ts';
import { fieldsOf } from '../../shared/porting/pl/ranges/table.ts';
import { ids, NUMBER_TYPES, PL, WARSAW } from '../../shared/porting/pl/service.ts';
import { overseersOf, partyOrAdmin } from '../porting/routes/audience.ts';
import type { Feature } from './feature.ts';

const right = z.object({
  'number-from': z.string(),
  'number-to': z.string(),
  'using-operator': z.string(),
  'services-operator': z.string(),
  'network-operator': z.string(),
  'number-type': z.enum(NUMBER_TYPES),
  'allocation-type': z.enum(['D', 'I', 'U']),
  since: z.string().optional().meta({ description: 'For I and U: when it took effect' }),
  portId: z.string().optional().meta({ description: 'For I and U: the case of its X01' }),
});

const readChain = jsonRoute(
  {
    key: `GET /${PL}/ranges`,
    summary: "The rights to a number's range, now or at an instant",
    who: partyOrAdmin(PL),
    also: overseersOf({ flows: [sharingFlow] }),
    query: z.object({ number: ids.number, at: instantSchema.optional() }),
    answer: z.object({
      number: z.string(),
      rights: z.array(right).meta({ description: "From UKE's decision up. The last is the retail right" }),
    }),
  },
  (platform) =>
    async ({ query: { number, at } }) => {
      const [chain] = await chainsOf(platform, [number], at ?? (await platform.clock.now()));
      if (!chain?.length) throw new Problem(404, `The numbering plan does not assign ${number}.`);
      const rights = chain.map((one) => ({
        ...fieldsOf(one),
        ...(one.id !== undefined && { since: WARSAW.iso(one.since!), portId: caseIdOf(one.id) }),
      }));
      return { number, rights };
    },
);

/** The rights to number ranges. X01 and X02 come in with the other messages. */
export const ranges: Feature = {
  access: { writes: [RANGE_AREA, scheduleArea(PL)] },
  routes: [readChain],
  tasks: (platform) => [dailyBroadcast(platform)],
  setup: startBroadcasts,
};

import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { listAssociations } from '../../../shared/porting/mx/reference/associations.ts';
import { zone } from '../../../shared/porting/mx/service.ts';
import { PARTY_OR_ADMIN } from '../audience.ts';

const list = jsonRoute(
  {
    key: 'GET /mx/associations',
    summary: "The associations in force that the caller is part of. The administrator's list has them all",
    who: PARTY_OR_ADMIN,
    also: ['regulator'],
    answer: z.object({ associations: z.array(z.object({ ida: z.string(), cr: z.string(), since: z.string() })) }),
  },
  ({ store }) =>
    async ({ caller }) => ({
      associations: (await listAssociations(store))
        .filter(({ ida, cr }) => caller.role === 'admin' || caller.id === ida || caller.id === cr)
        .map(({ since, ...pair }) => ({ ...pair, since: zone.iso(since) })),
    }),
);

export const associationRoutes = [list];

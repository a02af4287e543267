import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { folioKey } from '../../../shared/porting/mx/keys.ts';
import { listParticipants, PARTICIPANT_KINDS } from '../../../shared/porting/mx/reference/participants.ts';
import { loadReference } from '../../../shared/porting/mx/reference/reference.ts';
import { folioId } from '../../../shared/porting/mx/wire/fields.ts';
import { caseListRoute } from '../../porting/routes/case-list.ts';
import { PARTY_OR_ADMIN } from '../audience.ts';
import { MEXICO } from '../country.ts';
import { mexicanViewing } from './case-view.ts';

const listCases = caseListRoute(MEXICO, mexicanViewing, {
  overdueTimer: 'T13',
  folios: {
    schema: folioId.meta({ description: 'Finds the last port that was accepted under it' }),
    find: async ({ store }, folio) => [(await store.get(folioKey(folio)))?.data ?? []].flat(),
  },
});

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

import * as z from 'zod';
import {
  numberSchema,
  participantKey,
  participantPartition,
  participantSchema,
  type Participant,
} from '../../../shared/mail/gkv/parties.ts';
import { MAIL } from '../../../shared/mail/service.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { fillPage, limitSchema } from '../../../shared/platform/http/page.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { scan } from '../../../shared/platform/store/scan.ts';
import { put, remove } from '../../../shared/platform/store/store.ts';
import { partyFor, partyParams } from './audience.ts';

const params = partyParams.extend({ number: numberSchema });
const shownSchema = participantSchema.extend({ number: z.string() });

const admit = jsonRoute(
  {
    key: 'PUT /mail/gkv/points/{name}/participants/{number}',
    summary: 'Admits an employer or a care provider to a point',
    who: 'admin',
    params,
    body: participantSchema,
    answer: shownSchema,
  },
  (platform) =>
    async ({ caller, params: { name, number }, body }) => {
      await partyFor(platform.store, caller, 'point', name);
      const writes = [put(participantKey(name, number), body)];
      await commitStaffAction(
        platform,
        MAIL,
        caller,
        'admit-gkv-participant',
        { point: name, number, ...body },
        writes,
      );
      return { number, ...body };
    },
);

const bar = jsonRoute(
  {
    key: 'DELETE /mail/gkv/points/{name}/participants/{number}',
    summary: "Ends a participant's admission",
    who: 'admin',
    params,
    answer: z.object({}),
  },
  (platform) =>
    async ({ caller, params: { name, number } }) => {
      await partyFor(platform.store, caller, 'point', name);
      const writes = [remove(participantKey(name, number))];
      await commitStaffAction(platform, MAIL, caller, 'remove-gkv-participant', { point: name, number }, writes);
      return {};
    },
);

const list = jsonRoute(
  {
    key: 'GET /mail/gkv/points/{name}/participants',
    summary: "A point's participants, by number",
    who: 'admin',
    params: partyParams,
    query: z.object({ limit: limitSchema, after: numberSchema.optional() }),
    answer: z.object({ participants: z.array(shownSchema), next: z.string().optional() }),
  },
  ({ store }) =>
    async ({ caller, params: { name }, query: { limit, after } }) => {
      await partyFor(store, caller, 'point', name);
      const rows = scan<Participant>(store, { pk: participantPartition(name), after, limit: limit + 1 });
      const { page, more } = await fillPage(rows, limit, ({ key, data }) => ({ number: key.sk, ...data }));
      return { participants: page, next: more ? page.at(-1)!.number : undefined };
    },
);

export const participantRoutes = [admit, bar, list];

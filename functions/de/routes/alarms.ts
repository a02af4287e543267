import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { fillPage, limitSchema } from '../../../shared/platform/http/page.ts';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { remove } from '../../../shared/platform/store/store.ts';
import { alarmIdOf, alarmKey, readAlarms } from '../../../shared/porting/de/alarms.ts';
import { DE, zone } from '../../../shared/porting/de/service.ts';
import { ACTORS, narrowedTo, READERS, whoseQuery } from './callers.ts';

const alarmId = z.string().regex(/^[\w-]{1,100}$/, "must be an alarm's id");

const list = jsonRoute(
  {
    key: 'GET /de/alarms',
    summary: 'What waits for a person, in both exchanges. An operator sees its own',
    ...READERS,
    query: whoseQuery.extend({ after: alarmId.optional(), limit: limitSchema }),
    answer: z.object({
      alarms: z.array(
        z.object({
          id: z.string(),
          kind: z.string(),
          operator: z.string().optional(),
          peer: z.string().optional(),
          subject: z.string().optional(),
          text: z.string(),
          since: z.string(),
        }),
      ),
      next: z.string().optional(),
    }),
  },
  ({ store }) =>
    async ({ caller, query }) => {
      const operator = await narrowedTo(store, caller, query.participant);
      if (operator && query.after && !query.after.startsWith(`${operator}-`))
        throw badField('after', 'must be the next of the page before');
      const { page, more } = await fillPage(readAlarms(store, operator, query.after), query.limit, (alarm) => ({
        id: alarmIdOf(alarm),
        ...alarm,
        since: zone.iso(alarm.since),
      }));
      return { alarms: page, next: more ? page.at(-1)?.id : undefined };
    },
);

const dismiss = jsonRoute(
  {
    key: 'DELETE /de/alarms/{id}',
    summary: 'Ends an alarm. One whose cause lasts is raised again',
    ...ACTORS,
    params: z.object({ id: alarmId }),
    answer: z.object({}),
  },
  (platform) =>
    async ({ caller, params: { id } }) => {
      const alarm = (await platform.store.get(alarmKey(id)))?.data;
      if (!alarm || (caller.role === 'party' && alarm.operator !== caller.id))
        throw new Problem(404, 'No alarm has this id.');
      await commitStaffAction(platform, DE, caller, 'end-alarm', { id, text: alarm.text }, [remove(alarmKey(id))]);
      return {};
    },
);

export const alarmRoutes = [list, dismiss];

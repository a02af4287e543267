import * as z from 'zod';
import type { Caller } from '../../../shared/platform/credentials.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import { take } from '../../../shared/platform/store/scan.ts';
import { put, type Write } from '../../../shared/platform/store/store.ts';
import type { Instant } from '../../../shared/platform/time/instant.ts';
import type { Day } from '../../../shared/platform/time/zone.ts';
import { readSeal } from '../../../shared/porting/mx/daily/schedule.ts';
import { affectedCases, blockingCases, requeueAll } from '../../../shared/porting/mx/reference/calendar-change.ts';
import { findParticipant } from '../../../shared/porting/mx/reference/participants.ts';
import {
  loadReference,
  referenceKey,
  referenceOf,
  type Reference,
} from '../../../shared/porting/mx/reference/reference.ts';
import { settingsSchema } from '../../../shared/porting/mx/reference/settings.ts';
import { zone } from '../../../shared/porting/mx/service.ts';
import { calendarReadRoutes, holidaysSchema } from '../../porting/routes/calendar.ts';
import { MEXICO } from '../country.ts';
import { commitAction } from './staff-action.ts';

const LISTED = 1000;
const NAMED = 100;

/** The days are closed to new 1006s before their lists are read, so no port can be scheduled in between. */
async function replaceHolidays(
  platform: Platform,
  caller: Caller,
  before: Reference,
  after: Reference,
  now: Instant,
): Promise<void> {
  const { store } = platform;
  const close = async (days: readonly Day[]): Promise<Write[]> =>
    (await readSeal(store)).change({ closed: days.filter((day) => day >= zone.dayOf(now)) });
  await retryOnConflict(async () => store.write(await close([...new Set([...before.holidays, ...after.holidays])])));
  const blocking = await take(blockingCases(platform, before, after, now), NAMED);
  const [first] = blocking;
  await retryOnConflict(async () => {
    if (first) return void (await store.write(await close(before.holidays)));
    const writes = [
      put(referenceKey('holidays'), after.holidays),
      ...(await close(after.holidays)),
      ...requeueAll(now),
    ];
    await commitAction(platform, caller, 'save-holidays', { dates: after.holidays }, writes);
  });
  if (!first) return;
  const portIds = blocking.filter(({ date }) => date === first.date).map(({ portId }) => portId);
  const named = portIds.join(', ') + (portIds.length === NAMED ? ', and perhaps more' : '');
  throw new Problem(409, `dates has ${first.date}, for which these cases are scheduled: ${named}.`, {
    field: 'dates',
    date: first.date,
    portIds,
  });
}

const saveHolidays = jsonRoute(
  {
    key: 'PUT /mx/holidays',
    summary: 'Replaces the holidays, and lists the cases that this affects. With dryRun it only lists them',
    who: 'admin',
    body: holidaysSchema.extend({ dryRun: z.boolean().optional() }),
    answer: holidaysSchema.extend({
      affected: z.array(
        z.object({
          portId: z.string(),
          effect: z.enum(['scheduled', 'deadline', 'queued']),
          date: z.string(),
          timer: z.string().optional(),
        }),
      ),
      moreAffected: z.boolean(),
    }),
  },
  (platform) =>
    async ({ caller, body }) => {
      const dates = [...new Set(body.dates)].sort();
      const [before, now] = [await loadReference(platform), await platform.clock.now()];
      const after = referenceOf({ settings: before.settings, holidays: dates });
      const affected = await take(affectedCases(platform, before, after, now), LISTED + 1);
      if (!body.dryRun) await replaceHolidays(platform, caller, before, after, now);
      return { dates, affected: affected.slice(0, LISTED), moreAffected: affected.length > LISTED };
    },
);

const saveSettings = jsonRoute(
  {
    key: 'PUT /mx/settings',
    summary: "Replaces the settings. One that is left out takes the specification's value",
    who: 'admin',
    body: settingsSchema,
    answer: settingsSchema,
  },
  (platform) =>
    async ({ caller, body }) => {
      if (await findParticipant(platform.store, body.sender)) throw badField('sender', "is a participant's code");
      await commitAction(platform, caller, 'save-settings', body, [
        put(referenceKey('settings'), body),
        ...requeueAll(await platform.clock.now()),
      ]);
      return body;
    },
);

export const calendarRoutes = [
  saveHolidays,
  saveSettings,
  ...calendarReadRoutes(MEXICO, settingsSchema, loadReference),
];

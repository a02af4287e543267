import { AGEING } from '../../../shared/devices/ageing.ts';
import { FULL_LISTS } from '../../../shared/devices/full-lists/order.ts';
import { idKey } from '../../../shared/devices/organisations.ts';
import { DEVICES } from '../../../shared/devices/service.ts';
import { DEFAULT_SETTINGS, loadSettings, settingsKey, settingsSchema } from '../../../shared/devices/settings.ts';
import { setTimetable } from '../../../shared/devices/timetables.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField } from '../../../shared/platform/http/problem.ts';
import { staffJournalRoute } from '../../../shared/platform/http/staff-journal-route.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import { put, unchanged } from '../../../shared/platform/store/store.ts';
import { ORGANISATION_OR_ADMIN } from '../callers.ts';

const AGEING_TIME = '00:00';

const read = jsonRoute(
  {
    key: 'GET /devices/settings',
    summary: "The registry's ID, limits and ageing",
    who: ORGANISATION_OR_ADMIN,
    also: ['regulator'],
    answer: settingsSchema,
  },
  ({ store }) =>
    () =>
      loadSettings(store),
);

const change = jsonRoute(
  {
    key: 'PATCH /devices/settings',
    summary: 'Changes the settings that are given',
    who: 'admin',
    body: settingsSchema.partial(),
    answer: settingsSchema,
  },
  (platform) =>
    ({ caller, body }) =>
      retryOnConflict(async () => {
        const { store } = platform;
        const holder = body.systemId && (await store.get(idKey(body.systemId)));
        if (holder) throw badField('systemId', `belongs to ${holder.data}`, 409);
        const before = await store.get(settingsKey);
        const chosen = { ...before?.data, ...body };
        const settings = { ...DEFAULT_SETTINGS, ...chosen };
        await commitStaffAction(platform, DEVICES, caller, 'change-settings', body, [
          put(settingsKey, chosen, unchanged(before)),
          ...(await setTimetable(platform, FULL_LISTS, settings.fullListSchedule)),
          ...(await setTimetable(platform, AGEING, settings.ageAfterDays === null ? [] : [AGEING_TIME])),
        ]);
        return settings;
      }),
);

const journal = staffJournalRoute(DEVICES, "Every change that the registry's staff made");

export const settingsRoutes = [read, change, journal];

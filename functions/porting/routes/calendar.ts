import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField } from '../../../shared/platform/http/problem.ts';
import type { Route } from '../../../shared/platform/http/route.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { put } from '../../../shared/platform/store/store.ts';
import type { Country } from '../../../shared/porting/country.ts';
import { referenceKey, type Reference } from '../../../shared/porting/reference/reference.ts';
import type { CountryDefinition } from '../definition.ts';
import { overseersOf, partyOrAdmin } from './audience.ts';

export const holidaysSchema = z.strictObject({ dates: z.array(z.iso.date('must be a date, as YYYY-MM-DD')).max(1000) });

export function calendarReadRoutes(
  country: Country,
  settingsSchema: z.ZodType,
  loadReference: (platform: Platform) => Promise<Pick<Reference, 'settings' | 'holidays'>>,
): Route[] {
  const { service } = country;
  const readers = { who: partyOrAdmin(service), also: overseersOf(country) } as const;
  return [
    jsonRoute(
      { key: `GET /${service}/holidays`, summary: 'The holidays', ...readers, answer: holidaysSchema },
      (platform) => async () => ({ dates: [...(await loadReference(platform)).holidays] }),
    ),
    jsonRoute(
      { key: `GET /${service}/settings`, summary: 'The hours and timers in force', ...readers, answer: settingsSchema },
      (platform) => async () => (await loadReference(platform)).settings,
    ),
  ];
}

/** For a country whose running deadlines keep their instants when the calendar changes. */
export function calendarRoutes(definition: CountryDefinition): Route[] {
  const { service, profile, settings, hubCode } = definition;
  const saveHolidays = jsonRoute(
    {
      key: `PUT /${service}/holidays`,
      summary: 'Replaces the holidays. Deadlines that are already set stay as they are',
      who: 'admin',
      body: holidaysSchema.extend({ dryRun: z.boolean().optional().meta({ description: 'Only checks the dates' }) }),
      answer: holidaysSchema,
    },
    (platform) =>
      async ({ caller, body }) => {
        const dates = [...new Set(body.dates)].sort();
        const writes = [put(referenceKey(service, 'holidays'), dates)];
        if (!body.dryRun) await commitStaffAction(platform, service, caller, 'save-holidays', { dates }, writes);
        return { dates };
      },
  );

  const saveSettings = jsonRoute(
    {
      key: `PUT /${service}/settings`,
      summary: 'Replaces the settings. One that is left out takes its default',
      who: 'admin',
      body: settings,
      answer: settings,
    },
    (platform) =>
      async ({ caller, body }) => {
        if ((await profile.loadReference(platform)).participants.has(hubCode(body)))
          throw badField('The body', `gives the hub the code ${hubCode(body)}, which is a participant's`);
        const writes = [put(referenceKey(service, 'settings'), body)];
        await commitStaffAction(platform, service, caller, 'save-settings', body as Record<string, unknown>, writes);
        return body;
      },
  );

  return [
    saveHolidays,
    saveSettings,
    ...calendarReadRoutes(definition, settings, (platform) => profile.loadReference(platform)),
  ];
}

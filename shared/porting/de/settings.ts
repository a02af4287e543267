import * as z from 'zod';
import type { Store } from '../../platform/store/store.ts';
import { addMonths, type Day } from '../../platform/time/zone.ts';
import { referenceKey } from '../reference/reference.ts';
import { DE } from './service.ts';

export const settingsSchema = z.strictObject({
  // The specification leaves it to a glossary, but sections 4.2.3 and 5.4 equate it with two months.
  ruzMonths: z.int().min(1).max(24).default(2).meta({ description: 'How long a losing operator forwards calls' }),
});
export type Settings = z.output<typeof settingsSchema>;

export const settingsKey = referenceKey<Settings>(DE, 'settings');

export const loadSettings = async (store: Store): Promise<Settings> =>
  settingsSchema.parse((await store.get({ ...settingsKey, steady: true }))?.data ?? {});

/** The earliest day whose RUZ has not run out. */
export const ruzBegan = async (store: Store, today: Day): Promise<Day> =>
  addMonths(today, -(await loadSettings(store)).ruzMonths);

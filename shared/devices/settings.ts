import * as z from 'zod';
import type { Key, Store } from '../platform/store/store.ts';
import { BATCH_CHANGES } from './entry.ts';
import { DEVICES } from './service.ts';

export const REFERENCE_AREA = `${DEVICES}.reference`;

export const organisationId = z
  .string()
  .regex(/^\d{3}\/[A-Z]{4}\/[\dA-Z]{6}$/, 'must be an organisation ID of 15 characters, such as 234/PLMN/001500');

export const scheduleSchema = z
  .array(z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'must be a time of day in UTC, as HH:MM'))
  .max(99)
  .meta({ description: 'Times of day in UTC' });

export const settingsSchema = z.strictObject({
  systemId: organisationId.meta({ description: 'Signs logs and downloads' }),
  maxRecords: z.int().min(1).max(100_000).meta({ description: 'In an upload' }),
  maxRange: z.int().min(1).max(BATCH_CHANGES).meta({ description: 'IMEIs in a record' }),
  ageAfterDays: z
    .int()
    .min(1)
    .max(36_500)
    .nullable()
    .meta({ description: 'When the System ages an instance. Null for never' }),
  fullListSchedule: scheduleSchema,
  requireKnownTac: z.boolean().meta({ description: 'The equipment check answers 404 for a TAC that is not listed' }),
});
export type Settings = z.output<typeof settingsSchema>;

export const DEFAULT_SETTINGS: Settings = {
  systemId: '272/GSMA/000000',
  maxRecords: 30_000,
  maxRange: 500,
  ageAfterDays: null,
  fullListSchedule: [],
  requireKnownTac: false,
};

export const settingsKey: Key<Partial<Settings>> = { pk: `${REFERENCE_AREA}#settings`, sk: 'settings', steady: true };

export const loadSettings = async (store: Store): Promise<Settings> => ({
  ...DEFAULT_SETTINGS,
  ...(await store.get(settingsKey))?.data,
});

import * as z from 'zod';
import type { Platform } from '../../platform/platform.ts';
import type { Day } from '../../platform/time/zone.ts';
import type { Country } from '../country.ts';
import { CALENDAR } from './calendar.ts';
import { RETURNED } from './wire/blocks.ts';

export const DE = 'de';

export const { zone } = CALENDAR;

export const today = async ({ clock }: Platform): Promise<Day> => zone.dayOf(await clock.now());

/** A Portierungskennung. */
export const operatorCode = z
  .string()
  .regex(/^D\d{3}$/, 'must be D and three digits')
  .refine((code) => code !== RETURNED, 'marks a returned block, and is no operator');

export const daySchema = z.iso
  .date('must be a date as YYYY-MM-DD')
  .refine((day) => day >= '1997' && day < '2097', 'must be in the years 1997 to 2096');

/** For the plan and the look-ups that countries share. It has no cases. */
export const GERMANY: Country = {
  service: DE,
  zone,
  flows: [],
  ids: {
    participant: operatorCode,
    caseId: z.string(),
    // An extension may be dialled with more digits than the 11 that a record can have.
    number: z.string().regex(/^[1-9]\d{4,14}$/, 'must be 5 to 15 digits, with the area code and without its 0'),
  },
};

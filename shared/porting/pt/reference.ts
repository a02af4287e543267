import * as z from 'zod';
import { addDays, type Day } from '../../platform/time/zone.ts';
import type { Assignment, BlockList } from '../plan/block-list.ts';
import { plansOf } from '../plan/versions.ts';
import { easterOf, holidaysBy } from '../reference/holidays.ts';
import type { Participant } from '../reference/participants.ts';
import { referenceLoader, type Reference as AnyReference } from '../reference/reference.ts';
import { PT } from './service.ts';
import { TIMER_SETTINGS } from './timers.ts';
import type { NumberKind } from './wire/parameters.ts';
import { LISBON } from './wire/times.ts';

export const settingsSchema = z
  .strictObject({
    ...TIMER_SETTINGS,
    fileDays: z.int().min(1).max(3650).default(30).meta({ description: 'Days for which a file can be fetched' }),
  })
  .refine(({ T4, T4M, T5 }) => Math.max(T4, T4M) <= T5, { path: ['T5'], error: 'must be at least T4 and T4M' })
  .refine(({ T11, T12 }) => T11 <= T12, { path: ['T12'], error: 'must be at least T11' })
  // The quarantine is the first part of the reserve (section 3.3).
  .refine(({ T18, T19 }) => T18 <= T19, { path: ['T19'], error: 'must be at least T18' })
  .refine(({ T18, T20 }) => T18 <= T20, { path: ['T20'], error: 'must be at least T18' });

export type Settings = z.output<typeof settingsSchema>;

export interface Provider extends Participant {
  /** The routing numbers that lead to its network. A provider that a plan import made has none yet. */
  readonly nrns?: readonly string[];
}

export type Reference = AnyReference<Settings, Provider>;

const FIXED_HOLIDAYS = ['01-01', '04-25', '05-01', '06-10', '08-15', '10-05', '11-01', '12-01', '12-08', '12-25'];
// Good Friday, Easter Sunday and Corpus Christi.
const FROM_EASTER = [-2, 0, 60];

const holidaysOf = (year: number): Day[] => [
  ...FIXED_HOLIDAYS.map((day) => `${year}-${day}`),
  ...FROM_EASTER.map((days) => addDays(easterOf(year), days)),
];

export const loadReference = referenceLoader<Settings, Provider>({
  service: PT,
  zone: LISBON,
  settings: settingsSchema,
  holidays: holidaysBy(holidaysOf),
});

export type Block = Assignment<NumberKind>;

export const { planAt } = plansOf<Block>(PT);

export const BLOCK_LIST: BlockList = {
  kinds: {
    fixed: ['fixo', 'geográfico', 'geographic', '00', '0'],
    mobile: ['móvel', '01', '1'],
    'non-geographic': ['não geográfico', '02', '2'],
  },
  aliases: { NumTelefoneInicial: 'from', NumTelefoneFinal: 'to', IDdoador: 'holder', TipoNumero: 'kind' },
  numberOf: (digits) => digits.replace(/^(?:00)?351(?=\d{9}$)/, ''),
  newHolder: { kind: 'provider' },
};

import * as z from 'zod';
import { participantCode } from '../wire/fields.ts';

const time = (usual: string): z.ZodDefault<z.ZodString> =>
  z
    .string()
    .regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'must be a time of day, as HH:MM')
    .default(usual);
const amount = (usual: number, most = 365): z.ZodDefault<z.ZodInt> => z.int().min(1).max(most).default(usual);

const hours = (opens: string, closes: string) =>
  z
    .strictObject({ opens: time(opens), closes: time(closes) })
    .refine((given) => given.opens < given.closes, 'must open before they close')
    .prefault({});

const minutes = (usual: number) => z.strictObject({ businessMinutes: amount(usual, 10_000) }).prefault({});

/** The defaults are those of section 10. */
export const settingsSchema = z
  .strictObject({
    sender: participantCode.default('000').meta({ description: "The hub's own code, in the header of its messages" }),
    language: z.enum(['es', 'en']).default('es').meta({ description: "Of the hub's comments in messages" }),
    weekdays: z.array(z.int().min(1).max(7)).min(1).max(7).default([1, 2, 3, 4, 5, 6]),
    businessHours: hours('11:00', '17:00'),
    reviewHours: hours('11:00', '18:59'),
    lastCall: time('21:59').meta({ description: "The last moment for a message to reach that night's files" }),
    cut: time('22:05'),
    activation: time('02:00'),
    participantList: time('18:55'),
    fullDownload: time('03:00').meta({ description: 'Also when requested deltas are made' }),
    numbersAFile: z
      .int()
      .min(1)
      .max(10_000_000)
      .default(1_000_000)
      .meta({ description: 'Where a full download or a delta splits' }),
    attachmentDays: amount(730, 3660).meta({ description: 'How long a document is kept after it arrives' }),
    wrongPins: amount(5, 100).meta({ description: 'The wrong PINs that one recipient may send for one number' }),
    T1: minutes(120),
    T2: minutes(120),
    T3: z.strictObject({ businessDays: amount(4), at: time('21:59') }).prefault({}),
    T4: z.strictObject({ businessDays: amount(1), at: time('19:00') }).prefault({}),
    T5: z.strictObject({ businessDays: amount(15) }).prefault({}),
    T8: z.strictObject({ days: amount(5) }).prefault({}),
    T9: z.strictObject({ businessDays: amount(5) }).prefault({}),
    T10: z.strictObject({ days: amount(90) }).prefault({}),
    T11: z.strictObject({ businessDays: amount(1), at: time('19:00') }).prefault({}),
    T12: minutes(10),
    T13: minutes(120),
    T14: z.strictObject({ businessDays: amount(1), at: time('17:00') }).prefault({}),
  })
  .refine(({ lastCall, cut }) => lastCall <= cut, { path: ['lastCall'], error: 'must not be after cut' });

export type Settings = z.output<typeof settingsSchema>;

import * as z from 'zod';
import { operatorId } from './wire/fields.ts';

const YEAR_OF_MINUTES = 525_600;

const minutes = (usual: number, description: string, least = 1) =>
  z
    .int()
    .min(least)
    .max(YEAR_OF_MINUTES)
    .default(usual)
    .meta({ description: `Minutes ${description}` });
const days = (usual: number, description: string) => z.int().min(0).max(365).default(usual).meta({ description });

/** Section 12 names the timers and gives none a value. */
const timers = z
  .strictObject({
    T1: minutes(60, 'from a message to its acknowledgement'),
    T2: minutes(60, 'from the end of T1 to the first reminder'),
    T3: minutes(60, 'from one reminder to the next'),
    K1K2WAIT: minutes(240, 'that the hub waits for the second of K1 and K2'),
    PORTTIME1: days(3, 'The fewest working days from an order to its port'),
    PORTTIME2: days(20, 'The most working days from an order to the port of a single number'),
    PORTTIME3: days(1, 'Working days from a partial reject to a C1 or C3'),
    REFDATA1: minutes(2880, 'before the port at which K1 is due', 0),
    REFDATA2: minutes(1440, 'before the port after which an order can be neither changed nor cancelled', 0),
    REFDATA3: minutes(2880, 'before the port at which K2 is due', 0),
    VACANCY3: days(0, 'The fewest days of vacancy that a Q1 may state'),
    LAPSE: minutes(1440, 'after its porting time at which an order that was never matched ends'),
  })
  .prefault({});

export const settingsSchema = z.strictObject({
  hubCode: operatorId.default('SNPAC').meta({ description: "The hub's identity in a message's label" }),
  fixed: timers,
  mobile: timers,
  copyDays: z.int().min(1).max(365).default(7).meta({ description: 'How long a copy of the database can be fetched' }),
});
export type Settings = z.output<typeof settingsSchema>;

export type NumberKind = 'fixed' | 'mobile';

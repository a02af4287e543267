import * as z from 'zod';
import { pemSchema, targetSchema } from '../../platform/delivery/call.ts';
import { addDays, type Day } from '../../platform/time/zone.ts';
import { easterOf, holidaysBy } from '../reference/holidays.ts';
import type { Participant } from '../reference/participants.ts';
import { referenceLoader, type Reference as AnyReference } from '../reference/reference.ts';
import { NUMBER_TYPES, PL, WARSAW, type Stream } from './service.ts';

const whole = (initial: number, most: number, description: string): z.ZodDefault<z.ZodInt> =>
  z.int().min(1).max(most).default(initial).meta({ description });
const flag = (initial: boolean, description: string): z.ZodDefault<z.ZodBoolean> =>
  z.boolean().default(initial).meta({ description });
const time = (initial: string, description: string): z.ZodDefault<z.ZodString> =>
  z
    .string()
    .regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'must be HH:MM')
    .default(initial)
    .meta({ description });
const uri = z.url({ error: 'must be an absolute URI' }).max(200);

export const settingsSchema = z
  .strictObject({
    e06Days: whole(21, 365, 'Days for an E06, after the hub took the E03'),
    e12Days: whole(120, 365, "Days for an E12, after the E06 was delivered. The case's life cuts them short"),
    caseDays: whole(120, 365, "Days that a case lives, after its E03's event-date"),
    e41WorkingDays: whole(3, 60, 'Working days for an E41, after the E40 was delivered'),
    deliveryDays: whole(7, 60, 'Days for which a case waits for the hub to deliver a message'),
    startDays: whole(14, 120, "In modes END and EOP, the days by which an E03's date may be ahead"),
    x02Days: whole(14, 365, 'Days for every X02, after the X01'),
    e24Days: whole(180, 3650, "Days between an operator's E24s"),
    x25Months: whole(6, 120, "Months between an operator's X25s"),
    intakeFrom: time('05:45', 'When the hub starts to take Exx packages'),
    intakeUntil: time('23:15', 'When it stops'),
    retrySeconds: whole(60, 3600, 'Real seconds between tries at a package that was not accepted'),
    incidentMinutes: whole(15, 1440, 'Minutes of failed tries that make an incident'),
    isSuspended: flag(false, 'Porting is suspended: Exx packages get 10'),
    isSiteClosed: flag(false, 'This site is shut: Exx packages get 2, and X01 and X02 get 100'),
    isTransition: flag(false, 'The transition period: a return is checked by E40 and E41'),
    stripsRoutingNumber: flag(true, "A port to the range's holder is announced with no routing number"),
    checksBlocks: flag(false, 'An X01 must share whole thousands of mobile numbers, or hundreds of others'),
    excludedTypes: z
      .array(z.enum(NUMBER_TYPES))
      .max(NUMBER_TYPES.length)
      .default([])
      .meta({ description: 'Number types that cannot be ported' }),
    excludedPrefixes: z
      .array(z.string().regex(/^[1-9]\d{1,8}$/, 'must be 2 to 9 digits'))
      .max(1000)
      .default([])
      .meta({ description: 'Numbers that cannot be ported, whole or by their first digits' }),
    soapNamespace: uri.default('http://tempuri.org/').meta({ description: "Of the web services' elements" }),
    soapActionPrefix: uri
      .default('http://tempuri.org/IService/')
      .meta({ description: "Before an operation's name, in its action" }),
  })
  .refine(({ intakeFrom, intakeUntil }) => intakeFrom < intakeUntil, {
    path: ['intakeUntil'],
    error: 'must be after intakeFrom',
  });

export type Settings = z.output<typeof settingsSchema>;

const routingNumberSchema = z.string().regex(/^C\d{4}$/, 'must be C and 4 digits');

const sites = (description: string): z.ZodOptional<z.ZodArray<z.ZodURL>> =>
  z.array(targetSchema.shape.url).max(2).optional().meta({ description });

/** What an operator has besides its code, name and kind. */
export const OPERATOR_FIELDS = {
  routingNumbers: z.array(routingNumberSchema).max(1000).optional().meta({ description: 'Its routing numbers' }),
  status: z
    .enum(['connected', 'disconnected', 'removed'])
    .optional()
    .meta({ description: 'Connected unless it says otherwise. Either other status closes its open cases' }),
  isExempt: z.boolean().optional().meta({ description: 'Its duty to port numbers out is suspended' }),
  sharesByPortal: z.boolean().optional().meta({ description: 'It sends X01 and X02 only as JSON, or by the console' }),
  sites: sites('Its web service: the main site, then the second. With none, it reads its mailbox'),
  fixedSites: sites('In place of `sites`, for FNP packages'),
  rangeSites: sites('In place of `sites`, for X01, X02 and X15'),
  ca: pemSchema.optional().meta({ description: "An authority to trust for its servers, besides the hub's" }),
};

export type Operator = Participant & Readonly<z.output<z.ZodObject<typeof OPERATOR_FIELDS>>>;

export type Reference = AnyReference<Settings, Operator>;

/** A removed operator's row stays for the record, and counts as none. */
export function operatorOf({ participants }: Reference, code: string): Operator | undefined {
  const operator = participants.get(code);
  return operator?.status === 'removed' ? undefined : operator;
}

/** Whom a broadcast goes to. One that is disconnected from porting still routes calls. */
export const everyone = (reference: Reference): string[] =>
  [...reference.participants.keys()].filter((code) => operatorOf(reference, code));

/** Where an operator takes one kind of package, the main site first. With none, it reads them in its mailbox. */
export function sitesOf(operator: Operator | undefined, stream: Stream): readonly string[] {
  const own = stream === 'mnp' ? undefined : stream === 'fnp' ? operator?.fixedSites : operator?.rangeSites;
  return own?.length ? own : (operator?.sites ?? []);
}

const FIXED_HOLIDAYS = ['01-01', '01-06', '05-01', '05-03', '08-15', '11-01', '11-11', '12-25', '12-26'];
// Easter Sunday and Monday, Pentecost and Corpus Christi.
const FROM_EASTER = [0, 1, 49, 60];

const holidaysOf = (year: number): Day[] => [
  ...[...FIXED_HOLIDAYS, ...(year >= 2025 ? ['12-24'] : [])].map((day) => `${year}-${day}`),
  ...FROM_EASTER.map((days) => addDays(easterOf(year), days)),
];

export const loadReference = referenceLoader<Settings, Operator>({
  service: PL,
  zone: WARSAW,
  settings: settingsSchema,
  holidays: holidaysBy(holidaysOf),
});

import * as z from 'zod';
import { MAX_VALUES, valueName, valueText, xmlText } from '../documents/placeholders.ts';
import {
  authenticitySchema,
  certificateSchema,
  gbaSchema,
  oidcSchema,
  plugInSchema,
  smsCentreSetting,
  withoutCredentials,
} from './connections.ts';

export const MAX_APPS = 100;
const DOCUMENT_TYPE = 'text/vnd.wap.connectivity-xml';

export const tenantName = z
  .string()
  .regex(/^[a-z][a-z\d-]{0,39}$/, 'must be a letter, then letters, digits or hyphens, in lower case');

export const appIdSchema = z
  .string()
  .regex(/^[A-Za-z\d][\w:.+-]{0,99}$/, 'must be an app id, such as ap2002 or urn:oma:mo:ext-3gpp-ims:1.0');
const appIds = z.array(appIdSchema).max(MAX_APPS);

export const hostName = z
  .string()
  .regex(/^(?=.{1,253}$)[a-z\d-]{1,63}(\.[a-z\d-]{1,63})*$/i, 'must be a host name, with no scheme or port')
  .toLowerCase();

const languageTag = z
  .string()
  .regex(/^[A-Za-z]{2,8}(-[A-Za-z\d]{1,8}){0,3}$/, 'must be a language, such as es or pt-BR');

/** The first language serves a client that asks for none of them. */
const byLanguage = <T extends z.ZodType>(schema: T): z.ZodRecord<z.ZodString, T> =>
  z.record(languageTag, schema).refine((texts) => {
    const count = Object.keys(texts).length;
    return count >= 1 && count <= 20;
  }, 'must have 1 to 20 languages');

const messageSchema = z.strictObject({
  title: xmlText(200).min(1),
  message: xmlText(2000).min(1),
  accept: z.boolean().default(true),
  reject: z.boolean().default(false),
});
export type Message = z.output<typeof messageSchema>;
const messages = byLanguage(messageSchema).optional();

// Seventy characters fit one SMS in any alphabet, and a code has up to eight.
const smsText = z
  .string()
  .refine((text) => text.split('{{code}}').length === 2, 'must hold {{code}} once')
  .refine((text) => !/\d{4}|\d\{\{code|code\}\}\d/.test(text), 'must have no digits that could be taken for the code')
  .refine(
    (text) => text.length <= (/^[\w !"#%&'()*+,./:;<=>?@-]*$/.test(text.replace('{{code}}', '')) ? 160 : 70),
    'must fit one SMS: 160 plain characters, or 70 of any kind',
  );

const additionalServer = z.strictObject({
  fqdn: hostName,
  apps: appIds.min(1),
  idProvider: z.boolean().default(false),
  external: z.boolean().default(false).meta({ description: 'Someone else runs it. Otherwise this tenant answers it' }),
});
export type AdditionalServer = z.output<typeof additionalServer>;

const cellular = z.strictObject({
  header: z
    .string()
    .regex(/^[\w-]{1,100}$/, 'must be the name of a header')
    .toLowerCase(),
  holds: z.enum(['msisdn', 'imsi']).default('msisdn'),
  gateways: z
    .array(z.union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()], 'must be an IP address or a CIDR block'))
    .min(1)
    .max(200),
  enhanced: z.boolean().default(false).meta({ description: 'The header gives the number, and an SMS proves it' }),
});

const connections = {
  smsCentre: smsCentreSetting.nullable(),
  certificate: certificateSchema.nullable().meta({ description: "For the tenant's hosts, in PEM" }),
  vectors: plugInSchema.nullable().meta({ description: 'Gives AKA vectors for SIMs whose keys the hub lacks' }),
  gba: gbaSchema.nullable(),
  oidc: oidcSchema.nullable().meta({ description: 'Takes the place of the SMS password' }),
  authenticity: authenticitySchema.nullable(),
};

export const settingsSchema = z.strictObject({
  hosts: z.array(hostName).max(50),
  role: z
    .enum(['default', 'additional', 'id-provider'])
    .meta({ description: "The last two are for a tenant that is an additional server of someone else's" }),
  servers: z.array(additionalServer).max(10),
  defaultApps: appIds.nullable().meta({ description: 'For a client that names none. Null for all' }),
  imsApps: appIds.meta({ description: 'A device that has one is triggered by its IMPI' }),
  values: z
    .record(valueName, valueText)
    .refine((values) => Object.keys(values).length <= MAX_VALUES, `must have at most ${MAX_VALUES} names`),
  messages: z.strictObject({
    active: messages,
    reset: messages,
    dormant: messages,
    off: messages,
    unverified: messages,
  }),
  mncDigits: z.literal([2, 3]).nullable().meta({ description: 'Null goes by the country' }),
  validitySeconds: z.int().min(1).max(2_147_483_647),
  contentType: z.enum([DOCUMENT_TYPE, 'text/xml']),
  versions: z
    .array(z.string().regex(/^\d{1,2}\.\d$/, 'must be a version, such as 5.0'))
    .min(1)
    .max(20),
  strict: z.boolean().meta({ description: "Holds clients to the specification's lengths and mandatory parameters" }),
  cellular: cellular.nullable(),
  eapAka: z.enum(['direct', 'oidc', 'off']),
  sms: z
    .enum(['port', 'visible', 'off'])
    .meta({ description: 'How a password is sent. `port` is visible too, for a client that offers no port' }),
  smsText: byLanguage(smsText),
  visibleDelaySeconds: z.int().min(0).max(10),
  passwordDigits: z.int().min(4).max(8),
  passwordMinutes: z.int().min(1).max(60),
  passwordTries: z.int().min(1).max(10),
  smsPerHour: z.int().min(1).max(1000).meta({ description: 'Passwords to one number' }),
  challengesPerHour: z.int().min(1).max(1000).meta({ description: 'AKA challenges to one SIM' }),
  flowMinutes: z.int().min(1).max(60),
  flowsPerSecond: z.int().min(1).max(100_000).meta({ description: 'That one listener starts' }),
  flowsPerAddress: z.int().min(1).max(1_000_000).nullable().meta({ description: 'In an hour, at one listener' }),
  missesPerHour: z.int().min(1).max(1_000_000).meta({ description: 'After these, passwords have 8 digits' }),
  tokenDays: z.int().min(1).max(3650),
  proofDays: z.int().min(1).max(3650).nullable().meta({ description: 'After these, a token alone is not enough' }),
  // A subscriber's removal takes every token with it, in one transaction.
  maxDevices: z.int().min(1).max(25),
  busySeconds: z.int().min(1).max(604_800).nullable().meta({ description: 'Answers everything with 503' }),
  ...connections,
});
export type Settings = z.output<typeof settingsSchema>;

export const DEFAULT_SETTINGS: Settings = {
  hosts: [],
  role: 'default',
  servers: [],
  defaultApps: null,
  imsApps: ['ap2001', 'urn:oma:mo:ext-3gpp-ims:1.0'],
  values: {},
  messages: {},
  mncDigits: null,
  validitySeconds: 604_800,
  contentType: DOCUMENT_TYPE,
  versions: ['4.0', '5.0'],
  strict: false,
  cellular: null,
  eapAka: 'direct',
  sms: 'port',
  smsText: { en: 'Your configuration code is {{code}}. Do not share it.' },
  visibleDelaySeconds: 2,
  passwordDigits: 6,
  passwordMinutes: 5,
  passwordTries: 3,
  smsPerHour: 5,
  challengesPerHour: 60,
  flowMinutes: 10,
  flowsPerSecond: 1000,
  flowsPerAddress: 600,
  missesPerHour: 100,
  tokenDays: 90,
  proofDays: null,
  maxDevices: 20,
  busySeconds: null,
  smsCentre: null,
  certificate: null,
  vectors: null,
  gba: null,
  oidc: null,
  authenticity: null,
};

export const shownSettings = (settings: Partial<Settings>): Record<string, unknown> =>
  Object.fromEntries(
    Object.entries(settings).map(([name, value]) => [name, name in connections ? withoutCredentials(value) : value]),
  );

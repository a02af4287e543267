import * as z from 'zod';
import { pemSchema, targetSchema } from '../../platform/delivery/call.ts';
import { smppSchema, snsSchema } from '../../platform/sms/centre.ts';

/** The settings that tie a tenant to other systems. Each holds credentials, which `CREDENTIALS` names. */

const secret = z
  .string()
  .min(1)
  .max(1000)
  .regex(/^[!-~]*$/, 'must be printable ASCII, with no space');

const httpsUrl = targetSchema.shape.url.refine((url) => /^https:/i.test(url), 'must be an https URL');

/** One of the operator's own systems, which the hub asks by a POST of JSON. */
export const plugInSchema = targetSchema.extend({
  url: httpsUrl,
  secret: secret.optional().meta({ description: 'Sent as a bearer token' }),
});
export type PlugIn = z.output<typeof plugInSchema>;

export const smsCentreSetting = z.discriminatedUnion(
  'kind',
  [smppSchema.omit({ countryCode: true, receipts: true, collectSeconds: true }), snsSchema.omit({ countryCode: true })],
  'must be smpp or sns',
);

export const certificateSchema = z.strictObject({ cert: pemSchema, key: pemSchema });

export const gbaSchema = z.strictObject({
  bsf: plugInSchema.optional().meta({ description: 'Without it, the hub is the BSF, at /bsf' }),
  keyMinutes: z.int().min(1).max(10_080).default(60).meta({ description: "The life of the hub's own keys" }),
});

const ownProvider = z.strictObject({
  provider: z.literal('own'),
  methods: z
    .array(z.enum(['digest-aka', 'sms', 'page']))
    .min(1)
    .max(3)
    .default(['digest-aka', 'sms', 'page'])
    .meta({ description: 'The first that a client can use is chosen. The setting eapAka adds EAP-AKA before them' }),
  akaVersion: z.literal([1, 2]).default(2),
  smsScheme: z.enum(['digest', 'basic']).default('digest'),
  consent: z.boolean().default(false).meta({ description: 'A page asks the user to agree, after any method' }),
});
export type OwnProvider = z.output<typeof ownProvider>;

const outsideProvider = z.strictObject({
  provider: z.literal('outside'),
  issuer: httpsUrl,
  ca: targetSchema.shape.ca,
  clientId: z.string().min(1).max(255),
  secret: secret.optional().meta({ description: 'Absent for a public client' }),
  scope: z.string().min(1).max(255).default('openid phone'),
  claim: z.string().min(1).max(255).default('phone_number').meta({ description: 'Names the subscriber' }),
  claimIs: z.enum(['msisdn', 'id', 'sipUri']).default('msisdn'),
  requireVerified: z.boolean().default(true).meta({ description: 'A phone_number needs phone_number_verified' }),
});
export type OutsideProvider = z.output<typeof outsideProvider>;

export const oidcSchema = z.discriminatedUnion('provider', [ownProvider, outsideProvider], 'must be own or outside');

const methodName = z.string().regex(/^[!-~]{1,100}$/, 'must be at most 100 ASCII characters, with no space');

const authenticityMethod = z.discriminatedUnion(
  'kind',
  [
    z.strictObject({ kind: z.literal('hmac'), name: methodName.default('hmac'), key: secret.min(16) }),
    z.strictObject({ kind: z.literal('remote'), name: methodName, verifier: plugInSchema }),
  ],
  'must be hmac or remote',
);
export type AuthenticityMethod = z.output<typeof authenticityMethod>;

export const authenticitySchema = z.strictObject({
  methods: z.array(authenticityMethod).min(1).max(10),
  required: z.boolean().default(false).meta({ description: 'A client that offers none of the methods gets 403' }),
  everyHours: z.int().min(0).max(87_600).default(0).meta({ description: 'For a device with a token. 0 is each time' }),
});

const CREDENTIALS = ['password', 'secret', 'key'];

/** A setting as it may be shown or journalled. A credential is `true`, so that it cannot be sent back and lost unnoticed. */
export function withoutCredentials(setting: unknown): unknown {
  if (Array.isArray(setting)) return setting.map(withoutCredentials);
  if (typeof setting !== 'object' || setting === null) return setting;
  return Object.fromEntries(
    Object.entries(setting).map(([name, value]) => [name, CREDENTIALS.includes(name) || withoutCredentials(value)]),
  );
}

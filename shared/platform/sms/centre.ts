import * as z from 'zod';
import { targetSchema } from '../delivery/call.ts';
import type { Platform } from '../platform.ts';
import { decrypt } from '../secrets.ts';
import type { Key } from '../store/store.ts';

const ascii = (max: number): z.ZodString =>
  z
    .string()
    .max(max)
    .regex(/^[ -~]*$/, 'must be printable ASCII');

const common = {
  countryCode: z
    .string()
    .regex(/^\d{0,4}$/, 'must be at most 4 digits, with no +')
    .optional()
    .meta({ description: "Goes before each number. The service's own by default" }),
  tries: z.int().min(1).max(10).default(5),
  retrySeconds: z.int().min(1).max(3600).default(15).meta({ description: 'Doubles after each try' }),
};

// Lengths are those of SMPP 3.4, section 4.1, but for the password: many centres issue longer ones than its 8.
export const smppSchema = z.strictObject({
  kind: z.literal('smpp'),
  host: z.string().regex(/^[\w.:-]{1,253}$/, 'must be a host name or an address, with no scheme'),
  port: z.int().min(1).max(65_535).default(2775),
  tls: targetSchema.omit({ url: true }).optional().meta({ description: "`{}` for TLS with the system's authorities" }),
  systemId: ascii(15).min(1),
  password: ascii(64),
  systemType: ascii(12).default(''),
  source: ascii(20).min(1),
  sourceTon: z.int().min(0).max(6).optional().meta({ description: 'By default 0, or 5 for a source with letters' }),
  sourceNpi: z.int().min(0).max(18).optional().meta({ description: 'By default 1, or 0 for a source with letters' }),
  timeoutSeconds: z.int().min(1).max(20).default(10),
  receipts: z
    .enum(['on', 'decimal', 'off'])
    .default('on')
    .meta({ description: '`decimal` if the text of a receipt has in decimal an id that was given in hexadecimal' }),
  collectSeconds: z.int().min(1).max(3600).default(10).meta({ description: 'Between two binds for receipts' }),
  ...common,
});

export const snsSchema = z.strictObject({
  kind: z.literal('sns'),
  region: z
    .string()
    .regex(/^[a-z]{2,4}(-[a-z]+){1,2}-\d$/, 'must be an AWS region, such as us-east-1')
    .optional(),
  senderId: z
    .string()
    .regex(/^(?=.*[A-Za-z])[A-Za-z\d-]{1,11}$/, 'must be at most 11 letters, digits or hyphens, with a letter')
    .optional(),
  ...common,
});

export const smsCentreSchema = z.discriminatedUnion('kind', [smppSchema, snsSchema], 'must be smpp or sns');

export type SmsCentre = z.output<typeof smsCentreSchema> & { readonly countryCode: string };
export type SmppCentre = Extract<SmsCentre, { kind: 'smpp' }>;

export const smsCentreArea = (service: string): string => `${service}.sms-centre`;

/** Holds an encrypted `SmsCentre`. */
export const smsCentreKey = (service: string): Key<string> => ({ pk: smsCentreArea(service), sk: 'centre' });

export async function loadSmsCentre({ store, secrets }: Platform, service: string): Promise<SmsCentre | undefined> {
  const row = await store.get(smsCentreKey(service));
  return row && decrypt<SmsCentre>(await secrets.get('data-key'), row.data);
}

/** The settings without their credentials. */
export function shownCentre(centre: SmsCentre): Record<string, unknown> {
  if (centre.kind === 'sns') return centre;
  const { password, tls, ...shown } = centre;
  return { ...shown, tls: tls !== undefined };
}

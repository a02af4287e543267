import * as z from 'zod';
import { scan, take } from '../../platform/store/scan.ts';
import type { Key, Store } from '../../platform/store/store.ts';
import { mailboxAddress } from '../addresses.ts';
import { pop3Word, serverSchema } from '../settings.ts';
import { NUMBER, PROCEDURE } from './codec/record.ts';
import { NOT_LATIN, PLAIN_ADDRESS } from './codec/write-mail.ts';
import { GKV_AREA } from './service.ts';

export const PARTY_AREA = `${GKV_AREA}#party`;

export const partyName = z
  .string()
  .regex(
    /^(?!admin$|hub$)[a-z\d][a-z\d-]{0,31}$/,
    'must be up to 32 lower-case letters, digits or hyphens, and not admin or hub',
  );
export const numberSchema = z.string().regex(NUMBER, 'must be a BN of 8 digits or an IK of 9');
export const procedureSchema = z
  .string()
  .regex(PROCEDURE, 'must be E or T and four letters or digits, such as EDUA0')
  .toUpperCase();
export const addressSchema = z.string().regex(PLAIN_ADDRESS, 'must be an address in ASCII, with no quotes');
export const lineSchema = z
  .string()
  .min(1)
  .max(80)
  .refine((text) => !NOT_LATIN.test(text), 'must be one line of the characters of ISO 8859-1');

export const pointSchema = z.strictObject({
  title: lineSchema.meta({ description: 'Its name in receipts' }),
  address: mailboxAddress,
  serves: z.enum(['employers', 'providers', 'both']).default('both'),
  recipients: z
    .array(numberSchema)
    .min(1)
    .max(1000)
    .meta({ description: "The numbers that a routing record may be addressed to: its own, and its insurers'" }),
  procedures: z
    .array(procedureSchema)
    .max(100)
    .default([])
    .meta({ description: 'Those that it takes. By default any' }),
  hotline: z.array(lineSchema).max(10).default([]).meta({ description: 'The last lines of a receipt' }),
  receiptsAnHour: z.int().min(0).max(1_000_000).default(100).meta({
    description: 'To addresses that nobody registered: for each participant, and for all strangers together',
  }),
});
export type Point = z.output<typeof pointSchema> & { readonly role: 'point'; readonly name: string };

export const pop3Schema = serverSchema(110).extend({
  user: pop3Word,
  password: pop3Word.meta({ format: 'password' }),
  pollSeconds: z.int().min(60).max(86_400).default(300),
});
export type Pop3 = z.output<typeof pop3Schema>;

export const senderSchema = z.strictObject({
  number: numberSchema,
  address: mailboxAddress.meta({ description: 'From which it sends, and to which receipts come' }),
  company: lineSchema,
  person: lineSchema.optional(),
  phone: lineSchema.optional(),
  fax: lineSchema.optional(),
  pop3: pop3Schema.optional().meta({ description: "A provider's mailbox for that address, which the hub empties" }),
});
export type Sender = Omit<z.output<typeof senderSchema>, 'pop3'> & {
  readonly role: 'sender';
  readonly name: string;
  readonly pop3?: Omit<Pop3, 'password'>;
};

/** Points and senders share their names, since a name is what a secret belongs to. None is ever removed. */
export type Party = Point | Sender;

export const partyKey = (name: string): Key<Party> => ({ pk: PARTY_AREA, sk: name, steady: true });
/** Its data is the party's name. An address that a party once had stays its own, so late answers still reach it. */
export const addressKey = (address: string): Key<string> => ({
  pk: `${PARTY_AREA}#address`,
  sk: address.toLowerCase(),
  steady: true,
});

export async function partiesOf<R extends Party['role']>(
  store: Store,
  role: R,
): Promise<Extract<Party, { role: R }>[]> {
  const rows = await take(scan<Party>(store, { pk: PARTY_AREA, steady: true }));
  return rows.map(({ data }) => data).filter((party): party is Extract<Party, { role: R }> => party.role === role);
}

export const participantSchema = z.strictObject({
  address: addressSchema.optional().meta({ description: "Where its receipts go. By default to each mail's sender" }),
});
export type Participant = z.output<typeof participantSchema>;

export const participantPartition = (point: string): string => `${PARTY_AREA}#participant#${point}`;
export const participantKey = (point: string, number: string): Key<Participant> => ({
  pk: participantPartition(point),
  sk: number,
});

import * as z from 'zod';
import { targetSchema } from '../../../platform/delivery/call.ts';
import { keyedDigest } from '../../../platform/secrets.ts';
import type { Key, Store } from '../../../platform/store/store.ts';
import { domainOf, mailboxAddress } from '../../addresses.ts';
import type { Sealed } from '../../settings.ts';
import { NACCS_AREA } from '../service.ts';

export const CENTRE_AREA = `${NACCS_AREA}#centre`;

/** The specification writes every address in capitals. */
export const naccsAddress = mailboxAddress
  .toUpperCase()
  .regex(
    /^[^@]{1,16}@[\w-]{1,15}\.[\w-]{1,15}\.[\w-]{1,15}$/,
    'must be like NACCS@MAIL.PROD.NACCS6, with three parts in its domain',
  );

export const webhookSchema = targetSchema.extend({
  token: z
    .string()
    .regex(/^[!-~]{1,500}$/, 'must be ASCII with no space')
    .optional()
    .meta({ description: 'Sent as its Bearer', format: 'password' }),
});
export type Webhook = z.output<typeof webhookSchema>;

export const centreFields = {
  address: naccsAddress.default('NACCS@MAIL.PROD.NACCS6'),
  edifactAddress: naccsAddress.default('NACCS@EDIFACT.PROD.NACCS6'),
  core: z.enum(['demo', 'queue', 'webhook']).default('demo'),
  answerSeconds: z
    .int()
    .min(1)
    .max(86_400)
    .default(60)
    .meta({ description: 'How long a core may hold a request before it is offered again' }),
  pollGapSeconds: z.int().min(0).max(86_400).default(180),
  retentionDays: z.int().min(1).max(366).default(7),
  mostRequests: z
    .int()
    .min(1)
    .max(100_000)
    .default(10_000)
    .meta({ description: 'While so many wait for the core, intake is suspended' }),
  mostResults: z.int().min(1).default(10_000).meta({ description: 'While a mailbox has so many, more are held back' }),
  suspended: z.boolean().default(false).meta({ description: 'Overload control: SMTP answers 421' }),
  busy: z.boolean().default(false).meta({ description: 'Each request gets the notice that the centre is busy' }),
  exclusive: z.boolean().default(false).meta({ description: "Every SMTP and POP3 session starts under NACCS's rules" }),
  plainLogins: z
    .boolean()
    .default(false)
    .meta({ description: 'For a closed network: its users may log in to POP3 without TLS' }),
  requireLogin: z.boolean().default(false).meta({ description: 'For an open network: its users must log in to SMTP' }),
};
export const centreSchema = z.object({ ...centreFields, webhook: z.object({ url: z.string() }).optional() });
export type Centre = z.output<typeof centreSchema>;

const keyOf = <T>(sk: string): Key<T> => ({ pk: CENTRE_AREA, sk, steady: true });
export const centreKey = keyOf<Centre>('centre');
export const webhookKey = keyOf<Sealed<null>>('webhook');

export const findCentre = async (store: Store): Promise<Centre | undefined> => (await store.get(centreKey))?.data;

/** XXX.XXX.NACCS6, or whatever ends the centre's own (4.3.6 (4)). */
export function isNaccsDomain({ address }: Centre, domain: string): boolean {
  const labels = domain.toLowerCase().split('.');
  return labels.length === 3 && !labels.includes('') && labels[2] === domainOf(address).split('.')[2];
}

/** A user code and an identification number, which together are also the mailbox's ID. */
export const userId = z
  .string()
  .trim()
  .toUpperCase()
  .regex(/^[A-Z\d]{8}$/, 'must be a user code of 5 and an identification number of 3 capitals or digits');
export const userPassword = z
  .string()
  .regex(/^[!-~]{1,8}$/, 'must be 1 to 8 ASCII characters with no space')
  .meta({ format: 'password' });

export interface User {
  readonly id: string;
  /** Its mailbox's, in capitals. */
  readonly address: string;
  readonly name?: string;
  readonly passwordDigest: string;
}

export const USER_AREA = `${NACCS_AREA}#user`;
export const userKey = (id: string): Key<User> => ({ pk: USER_AREA, sk: id, steady: true });

export const passwordDigest = (dataKey: string, id: string, password: string): string =>
  keyedDigest(dataKey, 'naccs-password', `${id} ${password}`);

/** By its ID or its address, in any case. Takes any text. */
export async function findUser(store: Store, idOrAddress: string): Promise<User | undefined> {
  const given = idOrAddress.toUpperCase();
  const user = /^[A-Z\d]{8}(@|$)/.test(given) ? (await store.get(userKey(given.slice(0, 8))))?.data : undefined;
  return user && (given === user.id || given === user.address) ? user : undefined;
}

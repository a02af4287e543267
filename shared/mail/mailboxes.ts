import * as z from 'zod';
import type { Key, Store } from '../platform/store/store.ts';
import { isMailboxAddress, mailboxAddress } from './addresses.ts';
import { MAIL, MAX_MESSAGE_BYTES } from './service.ts';

export const MAILBOX_AREA = `${MAIL}.mailbox`;

const quotaSchema = z.strictObject({ bytes: z.int().min(1), messages: z.int().min(1) });
export type Quota = z.output<typeof quotaSchema>;

// docomo 2.3.1 and 2.3.3.
const DOCOMO_MESSAGE_BYTES = 10 * 1024 * 1024;
export const DOCOMO_QUOTA: Quota = { bytes: 1024 ** 3, messages: 20_000 };

export const mailboxFields = {
  profile: z.enum(['standard', 'docomo']).default('standard').meta({
    description: "A docomo mailbox has that carrier's folders, and loses its oldest mail when it is over its quota",
  }),
  quota: quotaSchema.optional().meta({ description: 'By default none, or for docomo 1 GiB and 20,000 messages' }),
  sendsAs: z.array(mailboxAddress).max(100).default([]).meta({ description: 'Other addresses that it may send from' }),
  spamFolder: z.boolean().optional().meta({ description: "Gives it docomo's folder for spam" }),
  disabled: z.boolean().optional().meta({ description: 'Nobody can log in, and mail for it is refused' }),
};

export const mailboxSchema = z.object({
  address: z.string(),
  ...mailboxFields,
  accountId: z.string().optional().meta({ description: "Another login, on docomo's port" }),
  owner: z.string().optional().meta({ description: 'The EDI profile whose mailbox it is' }),
});
export type Mailbox = z.output<typeof mailboxSchema>;

export const mailboxKey = (address: string): Key<Mailbox> => ({ pk: MAILBOX_AREA, sk: address, steady: true });

/** Takes any text. */
export async function findMailbox(store: Store, address: string): Promise<Mailbox | undefined> {
  const folded = address.toLowerCase();
  return isMailboxAddress(folded) ? (await store.get(mailboxKey(folded)))?.data : undefined;
}

export const quotaOf = ({ quota, profile }: Mailbox): Quota | undefined =>
  quota ?? (profile === 'docomo' ? DOCOMO_QUOTA : undefined);

export const messageLimitOf = ({ profile }: Pick<Mailbox, 'profile'>): number =>
  profile === 'docomo' ? DOCOMO_MESSAGE_BYTES : MAX_MESSAGE_BYTES;

export const mayHaveCoi = ({ profile, owner }: Mailbox): boolean => profile === 'standard' && owner === undefined;

/** Trimming destroys mail, so an EDI profile's mailbox never has it. */
export const isTrimmed = ({ profile, owner }: Mailbox): boolean => profile === 'docomo' && owner === undefined;

export const maySendAs = ({ address, sendsAs }: Mailbox, sender: string): boolean =>
  [address, ...sendsAs].includes(sender.toLowerCase());

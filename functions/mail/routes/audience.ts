import * as z from 'zod';
import { mailboxAddress } from '../../../shared/mail/addresses.ts';
import { Mailstore } from '../../../shared/mail/folders/mailstore.ts';
import { MAIL } from '../../../shared/mail/service.ts';
import type { Caller } from '../../../shared/platform/credentials.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import type { Platform } from '../../../shared/platform/platform.ts';

export const OWNER_OR_ADMIN = { parties: MAIL, admin: true } as const;

export const addressParams = z.object({ address: mailboxAddress });

/** Another's mailbox looks like none. */
export async function mailstoreFor(platform: Platform, caller: Caller, address: string): Promise<Mailstore> {
  if (caller.role === 'party' && caller.id !== address) throw new Problem(404, `You have no mailbox ${address}.`);
  const mailstore = await Mailstore.open(platform, address);
  if (caller.role === 'party' && mailstore.mailbox.disabled) throw new Problem(403, 'Your mailbox is disabled.');
  return mailstore;
}

import * as z from 'zod';
import type { Access } from '../platform/access.ts';
import { credentialArea, isSecretOf } from '../platform/credentials.ts';
import { ALLOWANCE_AREA, refund, spend } from '../platform/http/allowances.ts';
import { Problem } from '../platform/http/problem.ts';
import { isPassword, type PasswordHash } from '../platform/staff/passwords.ts';
import type { Key, Store } from '../platform/store/store.ts';
import { MINUTE } from '../platform/time/instant.ts';
import { findMailbox, MAILBOX_AREA, type Mailbox } from './mailboxes.ts';
import { MAIL } from './service.ts';

export const LOGIN_AREA = `${MAIL}.login`;
export const LOGGING_IN: Access = { reads: [MAILBOX_AREA, LOGIN_AREA, credentialArea(MAIL)], writes: [ALLOWANCE_AREA] };

// docomo 2.2.3.
export const accountIdSchema = z.string().regex(/^[!-~]{6,257}$/, 'must be 6 to 257 ASCII letters, digits or symbols');
export const docomoPasswordSchema = z
  .string()
  .regex(
    /^[\w#$%()*+./;:?@[\]{}~-]{8,20}$/,
    'must be 8 to 20 letters, digits or # $ % ( ) * + - . / ; : ? @ [ ] _ { } ~',
  )
  .meta({ format: 'password' });

/** Its data is the mailbox's address. */
export const accountKey = (accountId: string): Key<string> => ({
  pk: `${LOGIN_AREA}#account`,
  sk: accountId.toLowerCase(),
});
export const passwordKey = (address: string): Key<PasswordHash> => ({ pk: `${LOGIN_AREA}#password`, sk: address });

/** A login that succeeded, and the way to ask whether it still would. */
export interface Login {
  readonly mailbox: Mailbox;
  stillHolds(): Promise<boolean>;
}

const loginOf = (store: Store, mailbox: Mailbox, isProven: () => Promise<boolean>): Login => ({
  mailbox,
  stillHolds: async () => isOpen(await findMailbox(store, mailbox.address)) && isProven(),
});

const isOpen = (mailbox: Mailbox | undefined): mailbox is Mailbox => mailbox !== undefined && !mailbox.disabled;

/** By the mailbox's address and its secret, which is too long to guess. */
export async function logIn(store: Store, user: string, secret: string): Promise<Login | undefined> {
  const mailbox = await findMailbox(store, user);
  if (!isOpen(mailbox)) return undefined;
  const isProven = (): Promise<boolean> => isSecretOf(store, MAIL, mailbox.address, secret);
  return (await isProven()) ? loginOf(store, mailbox, isProven) : undefined;
}

/** Also by an account's ID, and by the short password that a person chose. Guesses at that are counted. */
export async function logInToDocomo(store: Store, user: string, password: string): Promise<Login | undefined> {
  const account = accountIdSchema.safeParse(user).success ? await store.get(accountKey(user)) : undefined;
  const address = account?.data ?? user;
  if (!docomoPasswordSchema.safeParse(password).success) return logIn(store, address, password);
  const mailbox = await findMailbox(store, address);
  const stored = isOpen(mailbox) ? await store.get(passwordKey(mailbox.address)) : undefined;
  if (!mailbox || !stored) return undefined;
  const guesses = [{ name: `${MAIL} password ${mailbox.address}`, most: 10, spanMs: 15 * MINUTE }];
  try {
    await spend(store, guesses);
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
  if (!(await isPassword(password, stored.data))) return undefined;
  await refund(store, guesses);
  return loginOf(store, mailbox, async () => (await store.get(stored.key))?.revision === stored.revision);
}

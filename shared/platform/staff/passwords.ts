import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import * as z from 'zod';
import type { Key } from '../store/store.ts';

/** Apart from the members' rows, which every function that authenticates may read. */
export const PASSWORD_AREA = 'platform.password';

export interface PasswordHash {
  readonly cost: { readonly N: number; readonly r: number; readonly p: number };
  readonly salt: string;
  readonly hash: string;
}

export const passwordKey = (login: string): Key<PasswordHash> => ({ pk: `${PASSWORD_AREA}#${login}`, sk: 'password' });

export const givenPassword = z.string().max(200).meta({ format: 'password' });
export const newPassword = givenPassword
  .min(12)
  .refine((password) => new Set(password).size >= 5, 'must have at least 5 different characters');

// One of OWASP's equal settings for scrypt, which takes 32 MB.
const COST = { N: 2 ** 15, r: 8, p: 3 };

const derive = (password: string, { cost, salt }: Omit<PasswordHash, 'hash'>): Promise<Buffer> =>
  new Promise((resolve, reject) =>
    // Keyboards differ in how they compose an accent.
    scrypt(password.normalize('NFKC'), salt, 32, { ...cost, maxmem: 256 * cost.N * cost.r }, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );

export async function hashPassword(password: string): Promise<PasswordHash> {
  const recipe = { cost: COST, salt: randomBytes(16).toString('base64url') };
  return { ...recipe, hash: (await derive(password, recipe)).toString('base64url') };
}

/** Takes as long for a login that has no password, so that the time tells nothing. */
export async function isPassword(password: string, stored: PasswordHash | undefined): Promise<boolean> {
  const derived = await derive(password, stored ?? { cost: COST, salt: '' });
  return stored !== undefined && timingSafeEqual(derived, Buffer.from(stored.hash, 'base64url'));
}

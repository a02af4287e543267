import { hash as digest, randomBytes, timingSafeEqual } from 'node:crypto';
import { z } from 'zod';
import type { Access } from './access.ts';
import type { Platform } from './platform.ts';
import { put, unchanged, type Key, type Store, type Write } from './store/store.ts';
import { DAY, SECOND, type Instant } from './time/instant.ts';

export type Caller =
  { readonly role: 'admin' } | { readonly role: 'party'; readonly service: string; readonly id: string };

/** The name that the journal records. */
export const actorOf = (caller: Caller): string => (caller.role === 'admin' ? 'admin' : caller.id);

interface Credential {
  readonly hash: string;
  /** The secret before this one, which works until the real time `until`. */
  readonly previous?: { readonly hash: string; readonly until: Instant };
}

const AREA = 'platform.credential';
export const credentialArea = (service: string): string => `${AREA}#${service}`;
export const AUTHENTICATION: Access = { reads: [AREA], secrets: ['admin-token'] };

const credentialKey = (service: string, id: string): Key<Credential> => ({
  pk: `${credentialArea(service)}#${id}`,
  sk: 'credential',
  steady: true,
});

// Secrets are 192 random bits, so a fast hash is as safe as a slow one.
const hashOf = (secret: string): string => digest('sha256', secret);
const matches = (hash: string, expected: string): boolean => timingSafeEqual(Buffer.from(hash), Buffer.from(expected));

// A secret names its owner, so that a bearer token is checked with one read.
const SECRET = /^([a-z]{1,16})\.([!-~]{1,320})\.[\w-]{32}$/;

export const hasSecret = async (store: Store, service: string, id: string): Promise<boolean> =>
  (await store.get(credentialKey(service, id))) !== undefined;

/** A request for a new secret. */
export const overlapSchema = z.strictObject({
  overlapSeconds: z
    .int()
    .min(0)
    .max((90 * DAY) / SECOND)
    .default(0),
});

/** Makes a party a new secret, which takes effect when `write` is committed. The old one lasts for `overlapMs`. */
export async function issueSecret(
  store: Store,
  service: string,
  id: string,
  overlapMs = 0,
): Promise<{ secret: string; write: Write }> {
  const key = credentialKey(service, id);
  const row = await store.get(key);
  const secret = `${service}.${id}.${randomBytes(24).toString('base64url')}`;
  const previous = row && overlapMs > 0 ? { hash: row.data.hash, until: Date.now() + overlapMs } : undefined;
  return { secret, write: put(key, { hash: hashOf(secret), previous }, unchanged(row)) };
}

/** Whose secret this is, or undefined if it is nobody's. */
export async function identify({ store, secrets }: Platform, secret: string): Promise<Caller | undefined> {
  const [, service, id] = SECRET.exec(secret) ?? [];
  if (service === undefined || id === undefined) {
    return matches(hashOf(secret), hashOf(await secrets.get('admin-token'))) ? { role: 'admin' } : undefined;
  }
  return (await isSecretOf(store, service, id, secret)) ? { role: 'party', service, id } : undefined;
}

export async function isSecretOf(store: Store, service: string, id: string, secret: string): Promise<boolean> {
  const credential = (await store.get(credentialKey(service, id)))?.data;
  if (!credential) return false;
  const hash = hashOf(secret);
  const { previous } = credential;
  return matches(hash, credential.hash) || (!!previous && previous.until > Date.now() && matches(hash, previous.hash));
}

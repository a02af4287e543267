import { hash as digest, randomBytes, timingSafeEqual } from 'node:crypto';
import * as z from 'zod';
import type { Access } from './access.ts';
import type { Platform } from './platform.ts';
import { MEMBER_AREA, memberKey, STAFF, type Member, type Pass } from './staff/members.ts';
import { ABSENT, put, remove, unchanged, type Key, type Store, type Write } from './store/store.ts';
import { DAY, SECOND } from './time/instant.ts';

/** `admin` is the hub's own side, which sees every party. A reviewer or regulator is that on the routes that name them. */
export type Caller = (
  { readonly role: 'admin' } | { readonly role: 'party'; readonly service: string; readonly id: string }
) & { readonly staff?: Member };

/** The side that the journal records. */
export const actorOf = (caller: Caller): string => (caller.role === 'admin' ? 'admin' : caller.id);

/** Who acted, as the journal names them. */
export interface Author {
  readonly actor: string;
  /** The login of a member of staff. */
  readonly staff?: string;
}

export const authorOf = (caller: Caller): Author => ({ actor: actorOf(caller), staff: caller.staff?.login });

/** A carrier's staff are their carrier's party in a service that it has one in, and elsewhere no service's. */
export function callerOf(staff: Member, service = STAFF): Caller {
  if (staff.role !== 'carrier') return { role: 'admin', staff };
  const id = staff.parties[service];
  return { role: 'party', staff, ...(id === undefined ? { service: STAFF, id: 'carrier' } : { service, id }) };
}

interface Credential {
  readonly hash: string;
  /** The secret before this one. */
  readonly previous?: Pass;
}

const AREA = 'platform.credential';
export const credentialArea = (service: string): string => `${AREA}#${service}`;
export const AUTHENTICATION: Access = { reads: [AREA, MEMBER_AREA], secrets: ['admin-token'] };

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

const newSecret = (service: string, id: string): string => `${service}.${id}.${randomBytes(24).toString('base64url')}`;

/** Whose a secret claims to be. */
export function ownerOf(secret: string): { service: string; id: string } | undefined {
  const [, service, id] = SECRET.exec(secret) ?? [];
  return service === undefined || id === undefined ? undefined : { service, id };
}

/** A member's session or invitation. */
export function newPass(login: string, lifeMs: number): { secret: string; pass: Pass } {
  const secret = newSecret(STAFF, login);
  return { secret, pass: { hash: hashOf(secret), until: Date.now() + lifeMs } };
}

export const isPass = (secret: string, pass: Pass | undefined): boolean =>
  pass !== undefined && pass.until > Date.now() && matches(hashOf(secret), pass.hash);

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
  const secret = newSecret(service, id);
  const previous = row && overlapMs > 0 ? { hash: row.data.hash, until: Date.now() + overlapMs } : undefined;
  return { secret, write: put(key, { hash: hashOf(secret), previous }, unchanged(row)) };
}

/** For a party that has none, such as a new one. */
export async function firstSecret(
  store: Store,
  service: string,
  id: string,
): Promise<{ secret?: string; writes: Write[] }> {
  if (await hasSecret(store, service, id)) return { writes: [] };
  const { secret, write } = await issueSecret(store, service, id);
  return { secret, writes: [{ ...write, expect: ABSENT }] };
}

export const revokeSecret = (service: string, id: string): Write => remove(credentialKey(service, id));

/**
 * Whose secret this is, or undefined if it is nobody's.
 * @param asked the service that is being asked, if it has parties
 */
export async function identify(
  { store, secrets }: Platform,
  secret: string,
  asked?: string,
): Promise<Caller | undefined> {
  const owner = ownerOf(secret);
  if (!owner) return matches(hashOf(secret), hashOf(await secrets.get('admin-token'))) ? { role: 'admin' } : undefined;
  const { service, id } = owner;
  if (service !== STAFF)
    return (await isSecretOf(store, service, id, secret)) ? { role: 'party', service, id } : undefined;
  const member = (await store.get(memberKey(id)))?.data;
  return member?.sessions.some((pass) => isPass(secret, pass)) ? callerOf(member, asked) : undefined;
}

export async function isSecretOf(store: Store, service: string, id: string, secret: string): Promise<boolean> {
  const credential = (await store.get(credentialKey(service, id)))?.data;
  return credential !== undefined && (matches(hashOf(secret), credential.hash) || isPass(secret, credential.previous));
}

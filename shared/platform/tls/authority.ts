import type { Access } from '../access.ts';
import type { Platform } from '../platform.ts';
import { decrypt, encrypt } from '../secrets.ts';
import { retryOnConflict } from '../store/retry.ts';
import { put, unchanged, type Key } from '../store/store.ts';
import { DAY, type Instant } from '../time/instant.ts';
import { issueCertificate, makeAuthority, type Identity } from './certificates.ts';

export const authorityArea = (service: string): string => `${service}.authority`;
export const authorityAccess = (service: string): Access => ({
  writes: [authorityArea(service)],
  secrets: ['data-key'],
});

/** Well inside a certificate's life, even for a listener that was started just before. */
export const RENEWAL_MS = 20 * DAY;

interface Stored {
  /** The authority's, which is public. */
  readonly cert: string;
  /** An encrypted `Keys`. */
  readonly sealed: string;
  readonly names: readonly string[];
  readonly issuedAt: Instant;
}

export interface Keys {
  readonly authority: Identity;
  /** For a client that names no host. */
  readonly leaf: Identity;
}

export const authorityKey = (service: string): Key<Stored> => ({ pk: authorityArea(service), sk: 'authority' });

/** The authority alone, for one who has no use for the leaf. */
export async function authorityOf(platform: Platform, service: string): Promise<Identity> {
  const [row, dataKey] = await Promise.all([
    platform.store.get(authorityKey(service)),
    platform.secrets.get('data-key'),
  ]);
  return (row ? decrypt<Keys>(dataKey, row.data.sealed) : await loadAuthority(platform, service, ['localhost']))
    .authority;
}

/**
 * A service's certificate authority, which the first listener to start makes. It is in the store so that every listener
 * shares it, and a backup holds it. The leaf is kept too, which spares most starts the loading of a large library.
 */
export const loadAuthority = (platform: Platform, service: string, names: readonly string[]): Promise<Keys> =>
  retryOnConflict(async () => {
    const { store, secrets } = platform;
    const [row, dataKey] = await Promise.all([store.get(authorityKey(service)), secrets.get('data-key')]);
    const held = row && decrypt<Keys>(dataKey, row.data.sealed);
    const isFit =
      row && Math.abs(Date.now() - row.data.issuedAt) < RENEWAL_MS && row.data.names.join() === names.join();
    if (held && isFit) return held;
    const authority = held?.authority ?? (await makeAuthority(`Portico ${service} authority`));
    const keys = { authority, leaf: await issueCertificate(authority, names) };
    const stored = { cert: authority.cert, sealed: encrypt(dataKey, keys), names, issuedAt: Date.now() };
    await store.write([put(authorityKey(service), stored, unchanged(row))]);
    return keys;
  });

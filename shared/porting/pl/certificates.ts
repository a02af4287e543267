import { generateKeyPair, X509Certificate, type KeyObject } from 'node:crypto';
import { promisify } from 'node:util';
import { joinAccess, type Access } from '../../platform/access.ts';
import type { Platform } from '../../platform/platform.ts';
import { decrypt, encrypt } from '../../platform/secrets.ts';
import { retryOnConflict } from '../../platform/store/retry.ts';
import { ABSENT, put, type Key, type Store } from '../../platform/store/store.ts';
import type { Instant } from '../../platform/time/instant.ts';
import { authorityAccess, authorityArea, authorityOf } from '../../platform/tls/authority.ts';
import { issuePartyCertificate, type Identity } from '../../platform/tls/certificates.ts';
import { PL, PLI_CBD } from './service.ts';

// Exx section 3 asks for at least a year.
const OPERATOR_DAYS = 2 * 365;
// Every operator keeps a copy, so a change is the administrator's to announce.
const HUB_DAYS = 15 * 365;

const AREA = `${PL}.certificate`;

export const CERTIFICATE_ACCESS: Access = joinAccess(authorityAccess(PL), { writes: [AREA] });

export interface Certificate {
  readonly serial: string;
  readonly cert: string;
  /** In real time, as TLS has it. */
  readonly expiresAt: Instant;
}

/** An operator's certificates that have not been revoked. */
export const certificatesKey = (code: string): Key<readonly Certificate[]> => ({ pk: AREA, sk: code, steady: true });

export const isLive = ({ expiresAt }: Certificate): boolean => expiresAt > Date.now();

export const liveCertificates = async (store: Store, code: string): Promise<Certificate[]> =>
  ((await store.get(certificatesKey(code)))?.data ?? []).filter(isLive);

/** The signatures are RSA-SHA1. */
export async function newKeys(): Promise<{ publicKey: KeyObject; key: string }> {
  const { publicKey, privateKey } = await promisify(generateKeyPair)('rsa', { modulusLength: 2048 });
  return { publicKey, key: privateKey.export({ type: 'pkcs8', format: 'pem' }).toString() };
}

export async function certify(
  platform: Platform,
  party: string,
  publicKey: KeyObject,
  hosts: readonly string[],
): Promise<Certificate & { ca: string }> {
  const authority = await authorityOf(platform, PL);
  const days = party === PLI_CBD ? HUB_DAYS : OPERATOR_DAYS;
  const cert = await issuePartyCertificate(authority, { party, publicKey, hosts, days });
  const { serialNumber, validTo } = new X509Certificate(cert);
  return { serial: serialNumber, cert, expiresAt: Date.parse(validTo), ca: authority.cert };
}

const HUB_KEY: Key<string> = { pk: authorityArea(PL), sk: 'hub', steady: true };

/** With it the hub signs, and calls operators' servers. It is made when it is first needed. */
export const hubIdentity = (platform: Platform): Promise<Identity & { ca: string }> =>
  retryOnConflict(async () => {
    const [row, dataKey] = await Promise.all([platform.store.get(HUB_KEY), platform.secrets.get('data-key')]);
    if (row) return decrypt(dataKey, row.data);
    const { publicKey, key } = await newKeys();
    const { cert, ca } = await certify(platform, PLI_CBD, publicKey, []);
    await platform.store.write([put(HUB_KEY, encrypt(dataKey, { cert, key, ca }), ABSENT)]);
    return { cert, key, ca };
  });

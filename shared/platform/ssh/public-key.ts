import { createHash, createPublicKey, type JsonWebKey, type KeyObject } from 'node:crypto';
import { readSshStrings } from './wire.ts';

export interface PublicKey {
  readonly type: string;
  /** In base64, as in an authorized_keys line. */
  readonly blob: string;
  readonly comment?: string;
}

const RSA_BITS = { least: 2048, most: 16_384 };

/** As `ssh-keygen -l` prints it. */
export const fingerprintOf = ({ blob }: PublicKey): string =>
  `SHA256:${createHash('sha256').update(blob, 'base64').digest('base64').replace(/=+$/, '')}`;

export const lineOf = ({ type, blob, comment }: PublicKey): string => [type, blob, comment].filter(Boolean).join(' ');

const text = (bytes?: Buffer): string | undefined => bytes?.toString('base64url');

const ecdsa =
  (crv: string) =>
  ([, point = Buffer.alloc(0)]: Buffer[]): JsonWebKey => {
    const middle = (point.length + 1) / 2;
    return { kty: 'EC', crv, x: text(point.subarray(1, middle)), y: text(point.subarray(middle)) };
  };

/** What follows each type's name: RFC 8709, section 4; RFC 5656, section 3.1; RFC 4253, section 6.6. */
const TYPES = new Map<string, (fields: Buffer[]) => JsonWebKey>([
  ['ssh-ed25519', ([x]) => ({ kty: 'OKP', crv: 'Ed25519', x: text(x) })],
  ['ecdsa-sha2-nistp256', ecdsa('P-256')],
  ['ecdsa-sha2-nistp384', ecdsa('P-384')],
  ['ecdsa-sha2-nistp521', ecdsa('P-521')],
  ['ssh-rsa', ([e, n]) => ({ kty: 'RSA', e: text(e), n: text(n) })],
]);

/** The type that a key's own bytes name. */
export const typeOf = (blob: string): string | undefined =>
  readSshStrings(Buffer.from(blob, 'base64'))?.[0]?.toString();

/** Why nobody could log in with this key, as the rest of a sentence about it. */
export function faultOf({ type, blob }: PublicKey): string | undefined {
  const damaged = 'is cut short or damaged. A key is one line, however long';
  const [name, ...fields] = readSshStrings(Buffer.from(blob, 'base64')) ?? [];
  if (name?.toString() !== type) return damaged;
  const jwkOf = TYPES.get(type);
  if (!jwkOf) return `is of a type that the hub does not take. It takes ${[...TYPES.keys()].join(', ')}`;
  const key = imported(jwkOf(fields));
  if (!key) return damaged;
  const bits = key.asymmetricKeyDetails?.modulusLength;
  if (bits !== undefined && (bits < RSA_BITS.least || bits > RSA_BITS.most))
    return `is an RSA key of ${bits} bits, and must have ${RSA_BITS.least} to ${RSA_BITS.most}`;
  return undefined;
}

function imported(key: JsonWebKey): KeyObject | undefined {
  try {
    return createPublicKey({ key, format: 'jwk' });
  } catch {
    return undefined;
  }
}

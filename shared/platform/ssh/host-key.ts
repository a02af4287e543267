import { createPrivateKey, createPublicKey } from 'node:crypto';
import { keyedDigest, type Secrets } from '../secrets.ts';
import type { PublicKey } from './public-key.ts';
import { sshStrings, uint32 } from './wire.ts';

export interface HostKey {
  readonly publicKey: PublicKey;
  /** The text of an OpenSSH private key's file. */
  readonly privateKey: string;
}

const TYPE = 'ssh-ed25519';
/** What precedes an Ed25519 seed in PKCS #8 (RFC 8410, section 7). */
const PKCS8_HEAD = '302e020100300506032b657004220420';

/** Derived from a secret, so every process of a hub has the same. A change here changes every hub's key. */
export async function hostKeyOf(secrets: Secrets): Promise<HostKey> {
  const seed = keyedDigest(await secrets.get('host-key'), TYPE, '');
  const pair = createPrivateKey({ key: Buffer.from(PKCS8_HEAD + seed, 'hex'), format: 'der', type: 'pkcs8' });
  const point = Buffer.from(createPublicKey(pair).export({ format: 'jwk' }).x!, 'base64url');
  const blob = sshStrings(TYPE, point);
  const whole = sshStrings(TYPE, point, Buffer.concat([Buffer.from(seed, 'hex'), point]), '');
  return { publicKey: { type: TYPE, blob: blob.toString('base64') }, privateKey: keyFile(blob, whole) };
}

/** OpenSSH's PROTOCOL.key, unencrypted. ssh2 reads an Ed25519 key in no other form. */
function keyFile(blob: Buffer, whole: Buffer): string {
  const checked = Buffer.concat([uint32(0), uint32(0), whole]);
  const padding = Buffer.from([1, 2, 3, 4, 5, 6, 7].slice(0, -checked.length & 7));
  const file = Buffer.concat([
    Buffer.from('openssh-key-v1\0'),
    sshStrings('none', 'none', ''),
    uint32(1),
    sshStrings(blob, Buffer.concat([checked, padding])),
  ]);
  const label = 'OPENSSH PRIVATE KEY';
  return `-----BEGIN ${label}-----\n${file.toString('base64')}\n-----END ${label}-----\n`;
}

import { createHmac } from 'node:crypto';
import type { Vector } from './milenage.ts';

/** The nonce of a Digest AKA challenge (RFC 3310, 3.2). */
export const akaNonce = ({ rand, autn }: Pick<Vector, 'rand' | 'autn'>): string =>
  Buffer.concat([rand, autn]).toString('base64');

/** AKAv1 takes RES itself, as raw bytes (RFC 3310, 3.4). AKAv2 binds the session keys in too (RFC 4169, 3). */
export function akaPassword(version: 1 | 2, { xres, ik, ck }: Pick<Vector, 'xres' | 'ik' | 'ck'>): Buffer {
  if (version === 1) return xres;
  const key = Buffer.concat([xres, ik, ck]);
  return Buffer.from(createHmac('md5', key).update('http-digest-akav2-password').digest('base64'));
}

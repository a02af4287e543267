import { createCipheriv, createDecipheriv, createHmac, randomBytes } from 'node:crypto';

/**
 * `data-key` keys the journal's digests, PINs and stored credentials, so it must last as long as the data.
 * `host-key` is the seed of the key by which partners know the SFTP server.
 */
export const SECRET_NAMES = ['admin-token', 'data-key', 'host-key'] as const;
export type SecretName = (typeof SECRET_NAMES)[number];

/** The secrets port. Each secret is random, and made with the data set. */
export interface Secrets {
  get(name: SecretName): Promise<string>;
}

/** An HMAC that nobody can compute or reverse without the data key. `purpose` keeps its uses apart. */
export const keyedDigest = (dataKey: string, purpose: string, content: string | Uint8Array): string =>
  createHmac('sha256', dataKey).update(`${purpose}\0`).update(content).digest('hex');

const IV_BYTES = 12;
const TAG_BYTES = 16;
const cipherKey = (dataKey: string): Buffer => Buffer.from(keyedDigest(dataKey, 'cipher', ''), 'hex');

/** Encrypts a credential that the hub must be able to use again, such as a gateway's password. */
export function encrypt(dataKey: string, value: unknown): string {
  const iv = randomBytes(IV_BYTES);
  const cipher = createCipheriv('aes-256-gcm', cipherKey(dataKey), iv);
  const sealed = Buffer.concat([cipher.update(JSON.stringify(value)), cipher.final()]);
  return Buffer.concat([iv, cipher.getAuthTag(), sealed]).toString('base64');
}

export function decrypt<T>(dataKey: string, encrypted: string): T {
  const bytes = Buffer.from(encrypted, 'base64');
  const decipher = createDecipheriv('aes-256-gcm', cipherKey(dataKey), bytes.subarray(0, IV_BYTES));
  decipher.setAuthTag(bytes.subarray(IV_BYTES, IV_BYTES + TAG_BYTES));
  return JSON.parse(
    Buffer.concat([decipher.update(bytes.subarray(IV_BYTES + TAG_BYTES)), decipher.final()]).toString(),
  ) as T;
}

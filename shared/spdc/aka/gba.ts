import { createHmac } from 'node:crypto';
import { bigEndian } from './bytes.ts';

/** IANA's number for each cipher suite, by OpenSSL's name for it. */
export const CIPHER_SUITES: Readonly<Record<string, number>> = {
  TLS_AES_128_GCM_SHA256: 0x1301,
  TLS_AES_256_GCM_SHA384: 0x1302,
  TLS_CHACHA20_POLY1305_SHA256: 0x1303,
  TLS_AES_128_CCM_SHA256: 0x1304,
  TLS_AES_128_CCM_8_SHA256: 0x1305,
  'ECDHE-ECDSA-AES128-SHA': 0xc009,
  'ECDHE-ECDSA-AES256-SHA': 0xc00a,
  'ECDHE-RSA-AES128-SHA': 0xc013,
  'ECDHE-RSA-AES256-SHA': 0xc014,
  'ECDHE-ECDSA-AES128-SHA256': 0xc023,
  'ECDHE-ECDSA-AES256-SHA384': 0xc024,
  'ECDHE-RSA-AES128-SHA256': 0xc027,
  'ECDHE-RSA-AES256-SHA384': 0xc028,
  'ECDHE-ECDSA-AES128-GCM-SHA256': 0xc02b,
  'ECDHE-ECDSA-AES256-GCM-SHA384': 0xc02c,
  'ECDHE-RSA-AES128-GCM-SHA256': 0xc02f,
  'ECDHE-RSA-AES256-GCM-SHA384': 0xc030,
  'ECDHE-RSA-CHACHA20-POLY1305': 0xcca8,
  'ECDHE-ECDSA-CHACHA20-POLY1305': 0xcca9,
};

/** What a handset and the BSF share once it has bootstrapped. */
export interface Bootstrapped {
  ck: Buffer;
  ik: Buffer;
  rand: Buffer;
  impi: string;
}

/** HTTP Digest inside TLS with a server certificate (TS 33.220, annex H). The cipher suite follows. */
const DIGEST_IN_TLS = Buffer.of(0x01, 0x00, 0x01);
const KS_NAF_FUNCTION_CODE = Buffer.of(0x01);

export const isKnownCipher = (cipherName: string): boolean => Object.hasOwn(CIPHER_SUITES, cipherName);

/** NAF_Id: the server's name and its Ua security protocol. Throws unless {@link isKnownCipher}. */
export function nafIdOf(host: string, cipherName: string): Buffer {
  const suite = isKnownCipher(cipherName) ? CIPHER_SUITES[cipherName] : undefined;
  if (suite === undefined) throw new RangeError(`No GBA key can be derived for the cipher suite ${cipherName}.`);
  return Buffer.concat([Buffer.from(host), DIGEST_IN_TLS, bigEndian(suite, 2)]);
}

/** Ks_NAF (TS 33.220, annex B). The Digest password is its base64. */
export function nafKeyOf({ ck, ik, rand, impi }: Bootstrapped, nafId: Buffer): Buffer {
  const hmac = createHmac('sha256', Buffer.concat([ck, ik])).update(KS_NAF_FUNCTION_CODE);
  for (const parameter of [Buffer.from('gba-me'), rand, Buffer.from(impi), nafId]) {
    hmac.update(parameter).update(bigEndian(parameter.length, 2));
  }
  return hmac.digest();
}

import type { Key, PrivateKey } from 'openpgp';
import { MINUTE } from '../../../../platform/time/instant.ts';
import { Fault } from './faults.ts';
import { MAX_GEFS_BYTES } from './gefs.ts';

// All that ITEX needs of OpenPGP, with keys and messages in armour. Keys and signatures go by real time.

/** Most commands and routes never need it, and it is slow to load. */
const library = (): Promise<typeof import('openpgp')> => import('openpgp');

/** How far a peer's clock may be from ours. */
const SKEW_MS = 10 * MINUTE;
const now = (offsetMs = 0): Date => new Date(Date.now() + offsetMs);

/** A key cannot be read or used. The message continues a sentence whose subject is the key. */
export class KeyError extends Error {
  override readonly name = 'KeyError';
}

export interface PublicKey {
  readonly publicKey: string;
  readonly fingerprint: string;
}

export interface KeyPair extends PublicKey {
  readonly privateKey: string;
}

const unusable = (error: unknown): never => {
  throw error instanceof KeyError ? error : new KeyError(`cannot be used: ${(error as Error).message}`);
};

async function publicPart(key: Key): Promise<PublicKey> {
  await Promise.all([key.getEncryptionKey(undefined, now()), key.getSigningKey(undefined, now())]);
  return { publicKey: key.toPublic().armor(), fingerprint: key.getFingerprint().toUpperCase() };
}

const pairOf = async (key: PrivateKey): Promise<KeyPair> => ({ ...(await publicPart(key)), privateKey: key.armor() });

/** Version 4 on Curve25519, which GnuPG reads from 2.1 on. */
export async function generateKeys(id: string): Promise<KeyPair> {
  const { generateKey } = await library();
  const options = { type: 'ecc', curve: 'curve25519Legacy', date: now(-SKEW_MS) } as const;
  return pairOf((await generateKey({ ...options, userIDs: { name: id }, format: 'object' })).privateKey);
}

/** @throws KeyError unless it can both be encrypted to and verify */
export async function readPublicKey(armoredKey: string): Promise<PublicKey> {
  const key = await (await library()).readKey({ armoredKey }).catch(unusable);
  if (key.isPrivate()) throw new KeyError('is a private key, which its owner must keep');
  return publicPart(key).catch(unusable);
}

/** @throws KeyError */
export async function readPrivateKey(armoredKey: string, passphrase?: string): Promise<KeyPair> {
  const pgp = await library();
  const privateKey = await pgp.readPrivateKey({ armoredKey }).catch(unusable);
  if (privateKey.isDecrypted()) return pairOf(privateKey).catch(unusable);
  if (passphrase === undefined) throw new KeyError('needs its passphrase');
  return pgp.decryptKey({ privateKey, passphrase }).then(pairOf).catch(unusable);
}

/** Signs and encrypts bytes, since text would be taken for UTF-8. @throws KeyError if a key has expired */
export async function seal(bytes: Uint8Array, privateKey: string, recipientKey: string): Promise<string> {
  const pgp = await library();
  const signingKeys = await pgp.readPrivateKey({ armoredKey: privateKey });
  const encryptionKeys = await pgp.readKey({ armoredKey: recipientKey });
  for (;;) {
    const message = await pgp.createMessage({ binary: bytes });
    const armour = (await pgp.encrypt({ message, signingKeys, encryptionKeys, date: now() }).catch(unusable)) as string;
    // Section 4.1 forbids these letters. Base64 has them once in 260,000 characters, and differs each time.
    if (!armour.includes('UNZ')) return armour;
  }
}

/** Decrypts with any of our keys, and demands the sender's signature. */
export async function unseal(armour: string, privateKeys: readonly string[], sender: string): Promise<Buffer | Fault> {
  const pgp = await library();
  const decryptionKeys = await Promise.all(privateKeys.map((armoredKey) => pgp.readPrivateKey({ armoredKey })));
  const verificationKeys = await pgp.readKey({ armoredKey: sender });
  const config = { maxDecompressedMessageSize: MAX_GEFS_BYTES + 65_536 };
  const date = now(SKEW_MS);
  try {
    const message = await pgp.readMessage({ armoredMessage: armour, config });
    const opened = await pgp.decrypt({ message, decryptionKeys, verificationKeys, format: 'binary', date, config });
    const verdicts = await Promise.allSettled(opened.signatures.map(({ verified }) => verified));
    if (verdicts.some(({ status }) => status === 'fulfilled')) return Buffer.from(opened.data as Uint8Array);
    return new Fault(101, 'The file', verdicts.length ? "is not signed by its sender's key" : 'is not signed');
  } catch (error) {
    return new Fault(100, 'The file', `cannot be decrypted: ${(error as Error).message.replace(/\.$/, '')}`);
  }
}

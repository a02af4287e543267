import { createPrivateKey, createPublicKey, KeyObject, webcrypto } from 'node:crypto';
import { isIP } from 'node:net';
import { domainToASCII } from 'node:url';
import type * as X509 from '@peculiar/x509';
import { DAY } from '../time/instant.ts';

/** A certificate and its private key, both in PEM. */
export interface Identity {
  cert: string;
  key: string;
}

const P256 = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
const RSA_2048 = {
  name: 'RSASSA-PKCS1-v1_5',
  modulusLength: 2048,
  publicExponent: Uint8Array.of(1, 0, 1),
  hash: 'SHA-256',
};
const AUTHORITY_DAYS = 20 * 365.25;
// Clients refuse a server's certificate that lasts longer than 398 days.
const SERVER_DAYS = 397;
// RFC 5280, appendix A: ub-common-name.
const MAX_COMMON_NAME = 64;
const DNS_NAME = /^(?=.{1,253}$)(\*\.)?([\w-]{1,63}\.)*[\w-]{1,63}$/;

/** A root that signs servers' and parties' certificates, and no further authority's. */
export async function makeAuthority(name: string): Promise<Identity> {
  const x509 = await loadX509();
  const keys = await makeKeys();
  const certificate = await x509.X509CertificateGenerator.createSelfSigned({
    name: new x509.Name([{ CN: [{ utf8String: [...name].slice(0, MAX_COMMON_NAME).join('') }] }]),
    ...validity(AUTHORITY_DAYS),
    keys,
    signingAlgorithm: P256,
    extensions: [
      new x509.BasicConstraintsExtension(true, 0, true),
      new x509.KeyUsagesExtension(x509.KeyUsageFlags.keyCertSign | x509.KeyUsageFlags.cRLSign, true),
      await x509.SubjectKeyIdentifierExtension.create(keys.publicKey),
    ],
  });
  return identityOf(certificate, keys);
}

/** A server's certificate for host names and IP addresses, signed by an authority from `makeAuthority`. */
export async function issueCertificate(
  authority: Identity,
  names: readonly string[],
  kind: 'ec' | 'rsa' = 'ec',
): Promise<Identity> {
  const alternatives = [...new Set(names)].map(alternativeName);
  if (alternatives.length === 0) throw new Error('A certificate needs at least one host name or IP address.');
  const x509 = await loadX509();
  const issuer = new x509.X509Certificate(authority.cert);
  const keys = await makeKeys(kind === 'rsa' ? RSA_2048 : P256);
  const { digitalSignature, keyEncipherment } = x509.KeyUsageFlags;
  const certificate = await x509.X509CertificateGenerator.create({
    subject: subjectOf(alternatives),
    issuer: issuer.subjectName,
    ...validity(SERVER_DAYS),
    publicKey: keys.publicKey,
    signingKey: await signingKeyOf(authority),
    signingAlgorithm: P256,
    extensions: [
      new x509.BasicConstraintsExtension(false, undefined, true),
      new x509.KeyUsagesExtension(digitalSignature | (kind === 'rsa' ? keyEncipherment : 0), true),
      new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
      new x509.SubjectAlternativeNameExtension(alternatives),
      await x509.SubjectKeyIdentifierExtension.create(keys.publicKey),
      await x509.AuthorityKeyIdentifierExtension.create(issuer.publicKey),
    ],
  });
  return identityOf(certificate, keys);
}

export interface PartyRequest {
  /** The subject's common name. */
  readonly party: string;
  readonly publicKey: KeyObject;
  /** Where its own servers are. */
  readonly hosts: readonly string[];
  readonly days: number;
}

/** In PEM. With it a party signs, calls as a client, and serves on its hosts. */
export async function issuePartyCertificate(authority: Identity, request: PartyRequest): Promise<string> {
  const alternatives = [...new Set(request.hosts)].map(alternativeName);
  const x509 = await loadX509();
  const issuer = new x509.X509Certificate(authority.cert);
  const publicKey = new x509.PublicKey(request.publicKey.export({ type: 'spki', format: 'der' }));
  const { clientAuth, serverAuth } = x509.ExtendedKeyUsage;
  const serves = alternatives.length > 0;
  const certificate = await x509.X509CertificateGenerator.create({
    subject: [{ OU: ['Parties'] }, { CN: [request.party] }],
    issuer: issuer.subjectName,
    ...validity(request.days),
    publicKey,
    signingKey: await signingKeyOf(authority),
    signingAlgorithm: P256,
    extensions: [
      new x509.BasicConstraintsExtension(false, undefined, true),
      new x509.KeyUsagesExtension(x509.KeyUsageFlags.digitalSignature | x509.KeyUsageFlags.keyEncipherment, true),
      new x509.ExtendedKeyUsageExtension(serves ? [clientAuth, serverAuth] : [clientAuth]),
      ...(serves ? [new x509.SubjectAlternativeNameExtension(alternatives)] : []),
      await x509.SubjectKeyIdentifierExtension.create(publicKey),
      await x509.AuthorityKeyIdentifierExtension.create(issuer.publicKey),
    ],
  });
  return `${certificate.toString('pem')}\n`;
}

/** The key of a PKCS #10 request. Undefined unless it can be read, and is signed by that key. */
export async function requestedKey(csr: string): Promise<KeyObject | undefined> {
  const x509 = await loadX509();
  try {
    const request = new x509.Pkcs10CertificateRequest(csr);
    const key = Buffer.from(request.publicKey.rawData);
    return (await request.verify()) ? createPublicKey({ key, format: 'der', type: 'spki' }) : undefined;
  } catch {
    return undefined;
  }
}

/** The library is slow to load, and most commands make no certificate. */
async function loadX509(): Promise<typeof X509> {
  await import('reflect-metadata');
  return import('@peculiar/x509');
}

export function alternativeName(name: string): X509.JsonGeneralName {
  const address = name.replace(/^\[(.*)\]$/, '$1');
  if (isIP(address) === 4) return { type: 'ip', value: address };
  // The library misreads an IPv6 address that ends in dotted form, and the URL parser rewrites that in hex.
  if (isIP(address) === 6 && !address.includes('%')) {
    return { type: 'ip', value: new URL(`https://[${address}]`).hostname.slice(1, -1) };
  }
  const host = /[/?#\\]/.test(name) ? '' : domainToASCII(name).replace(/\.$/, '');
  if (!DNS_NAME.test(host)) throw new Error(`"${name}" is neither a host name nor an IP address.`);
  return { type: 'dns', value: host };
}

/** Clients match the alternative names only. The unit keeps the subject from being empty, or the issuer's own. */
function subjectOf(names: readonly X509.JsonGeneralName[]): X509.JsonName {
  const common = names.find(({ value }) => value.length <= MAX_COMMON_NAME);
  return [{ OU: ['Servers'] }, ...(common ? [{ CN: [common.value] }] : [])];
}

/** Starts a day ago, for a client whose clock is behind. */
function validity(days: number): { notBefore: Date; notAfter: Date } {
  const start = Date.now() - DAY;
  return { notBefore: new Date(start), notAfter: new Date(start + days * DAY) };
}

const makeKeys = (kind: typeof P256 | typeof RSA_2048 = P256): Promise<webcrypto.CryptoKeyPair> =>
  webcrypto.subtle.generateKey(kind, true, ['sign', 'verify']);

function signingKeyOf({ key }: Identity): Promise<webcrypto.CryptoKey> {
  const pkcs8 = createPrivateKey(key).export({ type: 'pkcs8', format: 'der' });
  return webcrypto.subtle.importKey('pkcs8', pkcs8, P256, false, ['sign']);
}

const identityOf = (certificate: X509.X509Certificate, { privateKey }: webcrypto.CryptoKeyPair): Identity => ({
  cert: `${certificate.toString('pem')}\n`,
  key: KeyObject.from(privateKey).export({ type: 'pkcs8', format: 'pem' }).toString(),
});

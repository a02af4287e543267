import { createHash } from 'node:crypto';
import { areSame } from '../aka/bytes.ts';
import { readAuthParameters, writeAuthParameters } from './auth-parameters.ts';

export interface DigestCredentials {
  scheme: 'digest';
  username: string;
  realm: string;
  nonce: string;
  uri: string;
  response: string;
  algorithm?: string;
  qop?: string;
  nc?: string;
  cnonce?: string;
  opaque?: string;
  /** In base64, from a SIM that asks to resynchronise (RFC 3310, 3.4). */
  auts?: string;
}

export type Credentials = { scheme: 'basic'; username: string; password: string } | DigestCredentials;

export interface DigestChallenge {
  realm: string;
  nonce: string;
  algorithm: string;
  /** One, or several with commas between them. */
  qop: string;
  opaque?: string;
  stale?: boolean;
}

export interface DigestedRequest {
  method: string;
  body: Buffer;
}

const HASHES = new Map([
  ['md5', 'md5'],
  ['akav1-md5', 'md5'],
  ['akav2-md5', 'md5'],
  ['sha-256', 'sha256'],
]);
const QOPS = [undefined, 'auth', 'auth-int'];
const OPTIONAL = ['algorithm', 'qop', 'nc', 'cnonce', 'opaque', 'auts'];

function readBasic(encoded: string): Credentials | undefined {
  const pair = Buffer.from(encoded, 'base64').toString();
  const colon = pair.indexOf(':');
  return colon < 0 ? undefined : { scheme: 'basic', username: pair.slice(0, colon), password: pair.slice(colon + 1) };
}

function readDigest(text: string): DigestCredentials | undefined {
  const parameters = readAuthParameters(text);
  const { username, realm = '', nonce = '', uri = '', response = '' } = Object.fromEntries(parameters);
  if (username === undefined) return undefined;
  const optional = Object.fromEntries([...parameters].filter(([name]) => OPTIONAL.includes(name)));
  return { scheme: 'digest', username, realm, nonce, uri, response, ...optional };
}

/** Undefined for another scheme, and for a header that names no user. */
export function readAuthorization(header: string | undefined): Credentials | undefined {
  const [, scheme, rest = ''] = /^\s*(basic|digest)\s([^]*)/i.exec(header ?? '') ?? [];
  if (!scheme) return undefined;
  return scheme.toLowerCase() === 'basic' ? readBasic(rest) : readDigest(rest);
}

/** A value for `WWW-Authenticate`. */
export function digestChallenge({ realm, nonce, algorithm, qop, opaque, stale }: DigestChallenge): string {
  const parameters = { realm, nonce, algorithm, qop, opaque, stale: stale ? 'true' : undefined };
  return `Digest ${writeAuthParameters(parameters, ['algorithm', 'stale'])}`;
}

/** The right `response` (RFC 7616, 3.4.1), or undefined for an algorithm or a qop that is not supported. */
export function digestOf(
  { username, realm, nonce, uri, algorithm = 'MD5', qop, nc = '', cnonce = '' }: Omit<DigestCredentials, 'response'>,
  password: Buffer,
  { method, body }: DigestedRequest,
): string | undefined {
  const hashName = HASHES.get(algorithm.toLowerCase());
  if (!hashName || !QOPS.includes(qop)) return undefined;
  // Latin-1 maps bytes to characters one to one, and is how Node reads a header.
  const hash = (...parts: string[]): string => createHash(hashName).update(parts.join(':'), 'latin1').digest('hex');
  const secret = hash(username, realm, password.toString('latin1'));
  const request = qop === 'auth-int' ? hash(method, uri, hash(body.toString('latin1'))) : hash(method, uri);
  return qop ? hash(secret, nonce, nc, cnonce, qop, request) : hash(secret, nonce, request);
}

/** Checks the arithmetic alone. The caller finds the flow by the nonce, which works once, so the rest may differ. */
export function isDigestRight(credentials: DigestCredentials, password: Buffer, request: DigestedRequest): boolean {
  const expected = digestOf(credentials, password, request);
  return expected !== undefined && areSame(Buffer.from(credentials.response.toLowerCase()), Buffer.from(expected));
}

/** The server's proof that it knows the password too: a digest with no method (RFC 7616, 3.5). */
export const rspauthOf = (credentials: DigestCredentials, password: Buffer, body: Buffer): string | undefined =>
  digestOf(credentials, password, { method: '', body });

/** A value for `Authentication-Info`. The body is the one sent, so after any compression. */
export function authenticationInfo(credentials: DigestCredentials, password: Buffer, responseBody: Buffer): string {
  const { qop, cnonce, nc } = credentials;
  const rspauth = rspauthOf(credentials, password, responseBody);
  return writeAuthParameters({ qop, rspauth, cnonce, nc }, ['qop', 'nc']);
}

import { randomBytes } from 'node:crypto';
import type { Vector } from '../../../shared/spdc/aka/milenage.ts';
import { akaPassword } from '../../../shared/spdc/aka/passwords.ts';
import { readAuthParameters, writeAuthParameters } from '../../../shared/spdc/wire/auth-parameters.ts';
import { digestOf, rspauthOf, type DigestCredentials } from '../../../shared/spdc/wire/digest.ts';
import { HandsetError } from './handset-error.ts';
import { headerOf, type Answer, type Request } from './network.ts';
import type { Sim } from './sim.ts';

/** A `WWW-Authenticate` header. */
export interface Challenge {
  readonly scheme: 'basic' | 'digest';
  readonly realm: string;
  readonly nonce: string;
  readonly algorithm?: string;
  readonly qop?: string;
  readonly opaque?: string;
}

export interface AuthorisedRequest extends Request {
  /** What the server's `Authentication-Info` is checked with. */
  readonly digest?: { readonly credentials: DigestCredentials; readonly password: Buffer };
}

const NOTHING = Buffer.alloc(0);

/** Digest, if the server offers both. */
export function challengeIn({ headers }: Answer): Challenge | undefined {
  for (const scheme of ['digest', 'basic'] as const) {
    const header = headers['www-authenticate']?.find((value) => value.toLowerCase().startsWith(`${scheme} `));
    if (!header) continue;
    const { realm = '', nonce = '', algorithm, qop, opaque } = Object.fromEntries(readAuthParameters(header));
    return { scheme, realm, nonce, algorithm, qop, opaque };
  }
  return undefined;
}

export const isAka = ({ algorithm = '' }: Challenge): boolean => /^AKAv[12]-/i.test(algorithm);

export const isGba = ({ realm }: Challenge): boolean => /^3GPP-bootstrapping@/i.test(realm);

const withAuthorization = (request: Request, authorization: string): Request => ({
  ...request,
  headers: { ...request.headers, authorization },
});

const digestHeader = (parameters: Record<string, string | undefined>): string =>
  `Digest ${writeAuthParameters(parameters, ['algorithm', 'qop', 'nc'])}`;

/** Names the user and proves nothing, so that the server knows whose SIM to challenge (annex B.2). */
export const introduced = (request: Request, user: { username: string; realm: string; uri: string }): Request =>
  withAuthorization(request, digestHeader({ ...user, nonce: '', response: '' }));

/** The same request again, with the answer to a challenge. */
export function authorised(
  request: Request,
  { scheme, qop: offered, ...echoed }: Challenge,
  { username, password, auts }: { username: string; password: Buffer; auts?: string },
): AuthorisedRequest {
  if (scheme === 'basic') {
    return withAuthorization(request, `Basic ${Buffer.from(`${username}:${password.toString()}`).toString('base64')}`);
  }
  const { method, url, body = NOTHING } = request;
  const qop = ['auth-int', 'auth'].find((known) => offered?.split(/\s*,\s*/).includes(known));
  const counted = qop ? { qop, nc: '00000001', cnonce: randomBytes(12).toString('hex') } : {};
  const parameters = { username, ...echoed, uri: url.pathname + url.search, ...counted, auts };
  const response = digestOf({ scheme, ...parameters }, password, { method, body });
  if (!response) throw new HandsetError(`The handset does not know the Digest algorithm ${echoed.algorithm}.`);
  return {
    ...withAuthorization(request, digestHeader({ ...parameters, response })),
    // A request to resynchronise has no password for the server to prove.
    digest: auts ? undefined : { credentials: { scheme, ...parameters, response }, password },
  };
}

/** Answers Digest AKA. There is no vector if the SIM asks to resynchronise (RFC 3310, 3.4). */
export function authorisedBySim(
  request: Request,
  challenge: Challenge,
  username: string,
  sim: Sim,
): { request: AuthorisedRequest; vector?: Vector } {
  const nonce = Buffer.from(challenge.nonce, 'base64');
  if (nonce.length < 32) throw new HandsetError("The server's nonce is too short to hold a RAND and an AUTN.");
  const answer = sim.authenticate(nonce.subarray(0, 16), nonce.subarray(16, 32));
  if ('auts' in answer) {
    const auts = answer.auts.toString('base64');
    return { request: authorised(request, challenge, { username, password: NOTHING, auts }) };
  }
  const password = akaPassword(/^AKAv2/i.test(challenge.algorithm ?? '') ? 2 : 1, answer);
  return { request: authorised(request, challenge, { username, password }), vector: answer };
}

/** A 200 must prove that the server knows the password too (2.7.2.1). A redirect may (annex B.2). */
export function checkServerProof({ digest }: AuthorisedRequest, answer: Answer): void {
  const info = headerOf(answer, 'authentication-info');
  if (!digest || (info === undefined && answer.status !== 200)) return;
  if (readAuthParameters(info ?? '').get('rspauth') !== rspauthOf(digest.credentials, digest.password, answer.body)) {
    throw new HandsetError(`The server's Authentication-Info is ${info === undefined ? 'missing' : 'wrong'}.`);
  }
}

import { createLocalJWKSet, errors, jwtVerify, type JWTPayload } from 'jose';
import * as z from 'zod';
import { call } from '../../../platform/delivery/call.ts';
import { HOUR, SECOND } from '../../../platform/time/instant.ts';
import { answerOf, unavailable } from '../../plug-in.ts';
import type { OutsideProvider } from '../../tenants/connections.ts';
import { forbidden, unproved } from '../../wire/reply.ts';
import type { OidcStep } from '../steps.ts';

/** The hub as a relying party of someone else's provider: the authorisation code flow, with PKCE. */

const PROVIDER = 'The identity provider';

const endpoint = z.url({ protocol: /^https$/, error: 'must be an https URL' });
const metadataSchema = z.object({
  issuer: z.string(),
  authorization_endpoint: endpoint,
  token_endpoint: endpoint,
  jwks_uri: endpoint,
  userinfo_endpoint: endpoint.optional(),
  token_endpoint_auth_methods_supported: z.array(z.string()).default(['client_secret_basic']),
});
const keysSchema = z.object({ keys: z.array(z.looseObject({ kty: z.string() })) });
const tokensSchema = z.object({
  id_token: z.string(),
  access_token: z
    .string()
    .regex(/^[!-~]+$/)
    .optional(),
});

interface Discovered {
  readonly metadata: z.output<typeof metadataSchema>;
  readonly keys: ReturnType<typeof createLocalJWKSet>;
  readonly at: number;
}

// By the setting's own object, so that a change to the tenant forgets it.
const discovered = new WeakMap<OutsideProvider, Discovered>();

export async function discover(provider: OutsideProvider, maxAgeMs = HOUR): Promise<Discovered> {
  const known = discovered.get(provider);
  if (known && Date.now() - known.at < maxAgeMs) return known;
  const { issuer, ca } = provider;
  const get = async <S extends z.ZodType>(url: string, schema: S): Promise<z.output<S>> =>
    answerOf(PROVIDER, await call({ url, ca }, { accept: 'application/json' }), schema);
  const bare = (url: string): string => url.replace(/\/$/, '');
  const metadata = await get(`${bare(issuer)}/.well-known/openid-configuration`, metadataSchema);
  if (bare(metadata.issuer) !== bare(issuer)) throw unavailable(PROVIDER, 'It calls itself by another issuer.');
  const found = { metadata, keys: createLocalJWKSet(await get(metadata.jwks_uri, keysSchema)), at: Date.now() };
  discovered.set(provider, found);
  return found;
}

type Pending = Extract<OidcStep, { awaits: 'outside-code' }>;

async function redeem(
  provider: OutsideProvider,
  code: string,
  pending: Pending,
): Promise<z.output<typeof tokensSchema>> {
  const { clientId, secret, ca } = provider;
  const { metadata } = await discover(provider);
  const form = new URLSearchParams({
    grant_type: 'authorization_code',
    code,
    redirect_uri: pending.redirectUri,
    code_verifier: pending.verifier,
  });
  const headers: Record<string, string> = {
    'content-type': 'application/x-www-form-urlencoded',
    accept: 'application/json',
  };
  if (secret && metadata.token_endpoint_auth_methods_supported.includes('client_secret_basic')) {
    headers.authorization = `Basic ${btoa(`${encodeURIComponent(clientId)}:${encodeURIComponent(secret)}`)}`;
  } else {
    form.set('client_id', clientId);
    if (secret) form.set('client_secret', secret);
  }
  const result = await call({ url: metadata.token_endpoint, ca }, headers, Buffer.from(form.toString()));
  if ('status' in result && result.status === 400 && result.body.includes('invalid_grant'))
    throw unproved('The identity provider refused the code.');
  return answerOf(PROVIDER, result, tokensSchema);
}

/** A provider's times are real ones, even beside a sandbox. */
async function verify(provider: OutsideProvider, idToken: string, maxAgeMs?: number): Promise<JWTPayload> {
  const { metadata, keys } = await discover(provider, maxAgeMs);
  const expected = { issuer: metadata.issuer, audience: provider.clientId, requiredClaims: ['sub', 'exp', 'iat'] };
  try {
    return (await jwtVerify(idToken, keys, { ...expected, clockTolerance: 60 })).payload;
  } catch (error) {
    // It may have a new key.
    if (error instanceof errors.JWKSNoMatchingKey && maxAgeMs === undefined) return verify(provider, idToken, SECOND);
    if (error instanceof errors.JOSEError) throw unproved(`The ID token is not valid: ${error.code}.`);
    throw error;
  }
}

/** Redeems a code for the value of the claim that names the subscriber. */
export async function claimOf(provider: OutsideProvider, code: string, pending: Pending): Promise<string> {
  const { claim, clientId, requireVerified, ca } = provider;
  const tokens = await redeem(provider, code, pending);
  const token = await verify(provider, tokens.id_token);
  if (token.nonce !== pending.nonce || (token.azp ?? clientId) !== clientId)
    throw unproved('The ID token was issued for another flow or another client.');

  let claims: Record<string, unknown> = token;
  const url = (await discover(provider)).metadata.userinfo_endpoint;
  // In this flow most providers keep a user's claims out of the ID token.
  if (token[claim] === undefined && url && tokens.access_token) {
    const result = await call(
      { url, ca },
      { authorization: `Bearer ${tokens.access_token}`, accept: 'application/json' },
    );
    claims = answerOf(PROVIDER, result, z.looseObject({ sub: z.string() }));
    if (claims.sub !== token.sub) throw unproved("The provider's UserInfo is about another user than its ID token.");
  }
  const value = claims[claim];
  if (typeof value !== 'string') throw forbidden(`The identity provider gave no ${claim}.`);
  if (requireVerified && claim === 'phone_number' && claims.phone_number_verified !== true)
    throw forbidden('The identity provider has not verified the number.');
  return value;
}

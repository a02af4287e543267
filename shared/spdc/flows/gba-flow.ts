import * as z from 'zod';
import type { Row } from '../../platform/store/store.ts';
import { instantSchema } from '../../platform/time/instant.ts';
import { nafIdOf, nafKeyOf } from '../aka/gba.ts';
import { ask } from '../plug-in.ts';
import { bytesOf, hasVectors, hexBytes } from '../sim/vectors.ts';
import type { Subscriber } from '../subscribers/subscriber.ts';
import type { Tenant } from '../tenants/tenant.ts';
import { authenticationInfo, digestChallenge, isDigestRight, type DigestCredentials } from '../wire/digest.ts';
import { forbidden, Refusal, withHeaders, type Reply } from '../wire/reply.ts';
import { admit } from './admit.ts';
import { findByPrivateId } from './find-subscriber.ts';
import { endFlow, findFlow, openFlow, subscriberOf, type Attempt, type Flow } from './flow.ts';
import type { Visit } from './visit.ts';

export const GBA_REALM = '3GPP-bootstrapping@';

/** The hub's own BSF can serve only a SIM that it has vectors for. Any other is better off with an SMS. */
export const isGbaOffered = (tenant: Tenant, subscriber?: Subscriber): boolean =>
  tenant.settings.gba !== null &&
  (tenant.settings.gba.bsf !== undefined || !subscriber || hasVectors(tenant, subscriber));

/** Section 2.7. A client that has answered one already takes a second as the word to bootstrap again. */
export async function challengeByGba(
  visit: Visit,
  attempt: Attempt,
  why = 'The client was sent a GBA challenge.',
): Promise<Reply> {
  visit.noted.method = 'gba';
  const nonce = await openFlow(visit, 'gba-nonce', attempt, { awaits: 'digest' });
  const challenge = digestChallenge({
    realm: GBA_REALM + visit.http.host,
    nonce,
    algorithm: 'MD5',
    qop: 'auth,auth-int',
  });
  return { status: 401, outcome: 'challenge', why, headers: { 'www-authenticate': challenge } };
}

const keySchema = z.object({ impi: z.string(), ksNaf: hexBytes(32), expiresAt: instantSchema.optional() });

/** The key that a B-TID gives for this host and this connection's cipher suite, and whose it is. */
async function keyOf(visit: Visit, btid: string): Promise<{ ksNaf: Buffer; row?: Row<Subscriber> } | undefined> {
  const { server, http, now } = visit;
  const nafId = nafIdOf(http.host, http.tls!.getCipher().name);
  const bsf = server.tenant.settings.gba?.bsf;
  if (bsf) {
    const key = await ask('The BSF', bsf, { btid, nafId: nafId.toString('hex') }, keySchema);
    return key && (key.expiresAt ?? Infinity) > now
      ? { ksNaf: key.ksNaf, row: await findByPrivateId(visit, key.impi) }
      : undefined;
  }
  const kept = await findFlow(visit, 'btid', btid);
  // A subscriber that has changed since must bootstrap again.
  const row =
    kept &&
    (await subscriberOf(visit, kept.attempt).catch((error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
    }));
  if (!row) return undefined;
  const { impi, rand, ck, ik } = kept.step;
  return { ksNaf: nafKeyOf({ impi, rand: bytesOf(rand), ck: bytesOf(ck), ik: bytesOf(ik) }, nafId), row };
}

/** The digest's `uri` is not compared with the request's, as clients differ in it. The nonce ties it to its request. */
export async function checkGba(visit: Visit, flow: Flow<'gba-nonce'>, credentials: DigestCredentials): Promise<Reply> {
  const key = await keyOf(visit, credentials.username);
  endFlow(visit, flow);
  const again = (why: string): Promise<Reply> => {
    visit.guard.keepPace(visit);
    return challengeByGba(visit, flow.attempt, why);
  };
  if (!key) return again('The B-TID is unknown, or its key has expired.');
  const password = Buffer.from(key.ksNaf.toString('base64'));
  if (!isDigestRight(credentials, password, visit.http))
    return again("The digest was not made with the B-TID's key for this host and cipher suite.");
  if (!key.row) throw forbidden('The BSF names a private identity that no subscriber has.');
  const reply = await admit(visit, flow.attempt, key.row, { method: 'gba' });
  return withHeaders(reply, {
    'authentication-info': authenticationInfo(credentials, password, Buffer.from(reply.body!)),
  });
}

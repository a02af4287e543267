import { akaNonce, akaPassword } from '../aka/passwords.ts';
import type { AkaChallenge } from '../flows/steps.ts';
import type { Visit } from '../flows/visit.ts';
import { homeDomainOf, homeNetworkOf } from '../subscribers/identities.ts';
import type { Subscriber } from '../subscribers/subscriber.ts';
import { digestChallenge, isDigestRight, type DigestCredentials } from '../wire/digest.ts';
import { forbidden, type Reply } from '../wire/reply.ts';
import { bytesOf, drawVector, type Resynchronisation } from './vectors.ts';

/** Digest AKA (RFC 3310 and 4169), for the BSF and the authorisation endpoint alike. */

export type AkaVersion = 1 | 2;

export const homeRealmOf = ({ server }: Visit, { id }: Subscriber): string =>
  homeDomainOf(homeNetworkOf(id, server.tenant.settings.mncDigits));

export async function akaChallenge(
  visit: Visit,
  subscriber: Subscriber,
  again?: Resynchronisation,
): Promise<AkaChallenge> {
  const { rand, autn, xres, ck, ik } = await drawVector(visit, subscriber, again);
  const hex = (bytes: Buffer): string => bytes.toString('hex');
  const resynchronisations = again ? again.challenge.resynchronisations + 1 : 0;
  return { rand: hex(rand), autn: hex(autn), xres: hex(xres), ck: hex(ck), ik: hex(ik), resynchronisations };
}

export const nonceOf = ({ rand, autn }: AkaChallenge): string => akaNonce({ rand: bytesOf(rand), autn: bytesOf(autn) });

export const passwordOf = (version: AkaVersion, { xres, ik, ck }: AkaChallenge): Buffer =>
  akaPassword(version, { xres: bytesOf(xres), ik: bytesOf(ik), ck: bytesOf(ck) });

export const akaReply = (version: AkaVersion, realm: string, challenge: AkaChallenge): Reply => ({
  status: 401,
  outcome: 'challenge',
  why: `The SIM was sent ${challenge.resynchronisations > 0 ? 'a new Digest AKA challenge, with its own sequence number' : 'a Digest AKA challenge'}.`,
  headers: {
    'www-authenticate': digestChallenge({
      realm,
      nonce: nonceOf(challenge),
      algorithm: `AKAv${version}-MD5`,
      qop: 'auth-int',
    }),
  },
});

/** Undefined if the credentials prove the SIM, or the challenge that follows a resynchronisation. Refuses anything else. */
export async function judgeDigestAka(
  visit: Visit,
  subscriber: Subscriber,
  version: AkaVersion,
  challenge: AkaChallenge,
  credentials: DigestCredentials,
): Promise<AkaChallenge | undefined> {
  // The digest beside an AUTS has an empty password. The AUTS carries its own proof.
  if (credentials.auts) {
    const auts = Buffer.from(credentials.auts, 'base64');
    if (auts.length !== 14) throw forbidden("The SIM's AUTS is not 14 bytes.");
    return akaChallenge(visit, subscriber, { auts, challenge });
  }
  if (!isDigestRight(credentials, passwordOf(version, challenge), visit.http))
    throw forbidden("The digest was not made with the subscriber's keys.");
  return undefined;
}

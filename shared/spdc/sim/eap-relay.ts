import { randomInt } from 'node:crypto';
import { authKeyOf, challengePacket, readReply } from '../aka/eap.ts';
import type { EapChallenge } from '../flows/steps.ts';
import type { Visit } from '../flows/visit.ts';
import type { Subscriber } from '../subscribers/subscriber.ts';
import { readJsonObject } from '../wire/parameters.ts';
import { forbidden, malformed, type Reply } from '../wire/reply.ts';
import { bytesOf, drawVector, type Resynchronisation } from './vectors.ts';

/** EAP-AKA inside HTTP (Annex C), for the configuration server and the authorisation endpoint alike. */

const RELAY_TYPE = 'application/vnd.gsma.eap-relay.v1.0+json';
export const RELAY_MEMBER = 'eap-relay-packet';

export const isAkaIdentity = (eapId: string | undefined): eapId is string => eapId?.startsWith('0') ?? false;

export async function eapChallenge(
  visit: Visit,
  subscriber: Subscriber,
  identity: string,
  again?: Resynchronisation & { challenge: EapChallenge },
): Promise<EapChallenge> {
  const vector = await drawVector(visit, subscriber, again);
  return {
    identity,
    id: again ? (again.challenge.id + 1) % 256 : randomInt(256),
    rand: vector.rand.toString('hex'),
    autn: vector.autn.toString('hex'),
    xres: vector.xres.toString('hex'),
    kAut: authKeyOf(identity, vector).toString('hex'),
    resynchronisations: again ? again.challenge.resynchronisations + 1 : 0,
  };
}

export function eapReply({ id, rand, autn, kAut, resynchronisations }: EapChallenge): Reply {
  const packet = challengePacket(id, { rand: bytesOf(rand), autn: bytesOf(autn) }, bytesOf(kAut));
  return {
    status: 200,
    outcome: 'challenge',
    why: `The SIM was sent ${resynchronisations > 0 ? 'a new EAP-AKA challenge, with its own sequence number' : 'an EAP-AKA challenge'}.`,
    headers: { 'content-type': RELAY_TYPE },
    body: JSON.stringify({ [RELAY_MEMBER]: packet.toString('base64') }),
  };
}

/** The request's packet. Android wraps its base64 in lines. */
export function packetOf({ http }: Visit): Buffer {
  const packet = readJsonObject(http.body)[RELAY_MEMBER];
  if (typeof packet !== 'string' || !/^[\w+/=\s-]+$/.test(packet)) throw malformed(`${RELAY_MEMBER} must be base64.`);
  return Buffer.from(packet, 'base64');
}

/** Undefined if the packet proves the SIM, or the challenge that follows a resynchronisation. Refuses anything else. */
export async function judgeEap(
  visit: Visit,
  subscriber: Subscriber,
  challenge: EapChallenge,
  packet: Buffer,
): Promise<EapChallenge | undefined> {
  const reply = readReply(packet, { id: challenge.id, xres: bytesOf(challenge.xres), kAut: bytesOf(challenge.kAut) });
  if (reply.outcome === 'refused') throw forbidden(reply.cause);
  if (reply.outcome === 'authenticated') return undefined;
  return eapChallenge(visit, subscriber, challenge.identity, { auts: reply.auts, challenge });
}

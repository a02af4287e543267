import { akaChallenge, akaReply, homeRealmOf, judgeDigestAka, nonceOf, passwordOf } from '../../sim/digest-aka.ts';
import { eapChallenge, eapReply, judgeEap, packetOf } from '../../sim/eap-relay.ts';
import type { Subscriber } from '../../subscribers/subscriber.ts';
import { authenticationInfo, readAuthorization } from '../../wire/digest.ts';
import { withHeaders, type Reply } from '../../wire/reply.ts';
import { about, advanceFlow, subscriberOf } from '../flow.ts';
import type { AkaChallenge, EapChallenge } from '../steps.ts';
import type { Visit } from '../visit.ts';
import { authenticated, ownProviderOf, type OidcFlow } from './verdict.ts';

/** The authorisation endpoint's two methods that challenge the SIM (sections 2.8.3.1 and 2.8.3.2). */

async function sendEap(visit: Visit, flow: OidcFlow, subscriber: Subscriber, challenge: EapChallenge): Promise<Reply> {
  await advanceFlow(visit, flow, { awaits: 'eap', challenge }, { attempt: about(flow.attempt, subscriber) });
  return eapReply(challenge);
}

export const beginEap = async (
  visit: Visit,
  flow: OidcFlow,
  subscriber: Subscriber,
  identity: string,
): Promise<Reply> => sendEap(visit, flow, subscriber, await eapChallenge(visit, subscriber, identity));

export async function checkEap(visit: Visit, flow: OidcFlow, challenge: EapChallenge): Promise<Reply> {
  if (visit.http.method === 'GET') return eapReply(challenge);
  const { data: subscriber } = await subscriberOf(visit, flow.attempt);
  const next = await judgeEap(visit, subscriber, challenge, packetOf(visit));
  return next ? sendEap(visit, flow, subscriber, next) : authenticated(visit, flow, 'EAP-AKA');
}

async function sendAka(visit: Visit, flow: OidcFlow, subscriber: Subscriber, challenge: AkaChallenge): Promise<Reply> {
  await advanceFlow(visit, flow, { awaits: 'digest-aka', challenge }, { attempt: about(flow.attempt, subscriber) });
  return akaReply(ownProviderOf(visit).akaVersion, homeRealmOf(visit, subscriber), challenge);
}

export const beginDigestAka = async (visit: Visit, flow: OidcFlow, subscriber: Subscriber): Promise<Reply> =>
  sendAka(visit, flow, subscriber, await akaChallenge(visit, subscriber));

export async function checkDigestAka(visit: Visit, flow: OidcFlow, challenge: AkaChallenge): Promise<Reply> {
  const { akaVersion } = ownProviderOf(visit);
  const { data: subscriber } = await subscriberOf(visit, flow.attempt);
  const credentials = readAuthorization(visit.http.headers.authorization);
  if (credentials?.scheme !== 'digest' || credentials.nonce !== nonceOf(challenge))
    return akaReply(akaVersion, homeRealmOf(visit, subscriber), challenge);
  const next = await judgeDigestAka(visit, subscriber, akaVersion, challenge, credentials);
  if (next) return sendAka(visit, flow, subscriber, next);
  const reply = await authenticated(visit, flow, 'Digest AKA');
  const info = authenticationInfo(credentials, passwordOf(akaVersion, challenge), Buffer.from(reply.body ?? ''));
  return withHeaders(reply, { 'authentication-info': info });
}

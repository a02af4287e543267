import { eapChallenge, eapReply, judgeEap, packetOf } from '../sim/eap-relay.ts';
import type { Subscriber } from '../subscribers/subscriber.ts';
import { cookieOf, setCookie } from '../wire/cookies.ts';
import { Refusal, unproved, withHeaders, type Reply } from '../wire/reply.ts';
import { admit } from './admit.ts';
import { advanceFlow, endFlow, openFlow, resumeFlow, subscriberOf, type Attempt } from './flow.ts';
import type { Visit } from './visit.ts';

/** EAP-AKA with no redirect, as Android needs it. */
export async function startEap(
  visit: Visit,
  attempt: Attempt,
  subscriber: Subscriber,
  identity: string,
): Promise<Reply> {
  visit.noted.method = 'eap-aka';
  const challenge = await eapChallenge(visit, subscriber, identity);
  const handle = await openFlow(visit, 'cookie', attempt, { awaits: 'eap', challenge });
  return withHeaders(eapReply(challenge), setCookie('flow', handle));
}

/** Android posts without its query, and keeps the first cookie through a resynchronisation. */
export async function continueEap(visit: Visit): Promise<Reply> {
  const packet = packetOf(visit);
  const flow = await resumeFlow(visit, 'cookie', cookieOf(visit.http.headers.cookie, 'flow'));
  visit.noted.method = 'eap-aka';
  if (flow?.step.awaits !== 'eap') throw unproved("The EAP packet's cookie belongs to no live challenge.");
  const row = await subscriberOf(visit, flow.attempt);
  const challenge = await judgeEap(visit, row.data, flow.step.challenge, packet).catch((error: unknown) => {
    // A source of vectors that is down leaves the step to be tried again.
    if (error instanceof Refusal && error.reply.status === 403) endFlow(visit, flow);
    throw error;
  });
  if (challenge) {
    await advanceFlow(visit, flow, { awaits: 'eap', challenge });
    return eapReply(challenge);
  }
  endFlow(visit, flow);
  return admit(visit, flow.attempt, row, { method: 'eap-aka' });
}

import type { Row } from '../../platform/store/store.ts';
import { DAY } from '../../platform/time/instant.ts';
import { unverifiedDocument } from '../documents/document.ts';
import { isAkaIdentity } from '../sim/eap-relay.ts';
import { hasVectors } from '../sim/vectors.ts';
import { falseClaim, strangeTrait } from '../subscribers/claims.ts';
import { imsiOf, type Device, type Subscriber } from '../subscribers/subscriber.ts';
import type { ConfigRequest } from '../wire/config-request.ts';
import { cookieOf } from '../wire/cookies.ts';
import { unproved, type Reply } from '../wire/reply.ts';
import { admit, demandAdmissible, documentReply } from './admit.ts';
import { challengeClient, failedMethod, methodsDue, readResults } from './authenticity.ts';
import { startEap } from './eap-flow.ts';
import { demandClaimed, findClaimed, findHolder, type Holder } from './find-subscriber.ts';
import { about, endFlow, findFlow, resumeFlow, subscriberOf, type Attempt, type Flow } from './flow.ts';
import { challengeByGba, isGbaOffered } from './gba-flow.ts';
import { redirectToProvider } from './oidc/client.ts';
import { enrolByCode } from './own-identity.ts';
import { sendPassword } from './sms-flow.ts';
import type { Visit } from './visit.ts';

const holderOf = async (visit: Visit, { token }: ConfigRequest): Promise<Holder | string | undefined> =>
  token === undefined ? undefined : findHolder(visit, token);

/** A first request: the client's authenticity, then the user, then the document (section 2.4.1). */
export async function configure(visit: Visit, request: ConfigRequest): Promise<Reply> {
  const holder = await holderOf(visit, request);
  const methods = methodsDue(visit, request, typeof holder === 'object' ? holder.device : undefined);
  if (methods.length === 0) return identify(visit, { request }, holder);
  if (typeof holder !== 'object') visit.guard.keepPace(visit);
  return challengeClient(visit, { request }, methods);
}

/** The client's proof of authenticity, after which its first request goes on. */
export async function resumeVerified(visit: Visit): Promise<Reply> {
  const results = await readResults(visit);
  const flow = await resumeFlow(visit, 'cookie', cookieOf(visit.http.headers.cookie, 'flow'));
  if (flow?.step.awaits !== 'authenticity') throw unproved("The proof's cookie belongs to no live challenge.");
  const { request } = flow.attempt;
  const failed = await failedMethod(visit, request, flow.step.challenges, results);
  endFlow(visit, flow);
  const holder = await holderOf(visit, request);
  if (!failed) return identify(visit, { ...flow.attempt, verified: true }, holder);
  if (!visit.noted.subscriber) await findClaimed(visit, request.claims);
  const why = `The client's proof of authenticity by ${failed} is missing or wrong, so it was sent version -2.`;
  return documentReply(visit, unverifiedDocument(visit.server, request.languages), why);
}

/** A token is valid but no longer enough once the proof behind it is too old. */
const isEnough = ({ server, now }: Visit, { provedAt }: Device): boolean =>
  now < provedAt + (server.tenant.settings.proofDays ?? Infinity) * DAY;

/** @param holder the token's, or why it has none */
async function identify(visit: Visit, attempt: Attempt, holder?: Holder | string): Promise<Reply> {
  const { request } = attempt;
  const bearer = request.bearer === undefined ? undefined : await findFlow(visit, 'bearer', request.bearer);
  if (typeof holder === 'object') return identifyByToken(visit, attempt, holder, bearer);
  // A bearer that proves needs no token, so a stale one does no harm beside it.
  if (holder !== undefined && !bearer?.step.proves) {
    if (!visit.noted.subscriber) await findClaimed(visit, request.claims);
    throw unproved(holder);
  }
  if (bearer) return identifyByBearer(visit, attempt, bearer);
  if (!attempt.verified) visit.guard.keepPace(visit);
  if (request.otp !== undefined) return enrolByCode(visit, attempt, request.otp);
  const row = await demandClaimed(visit, request.claims);
  if (row) demandAdmissible(visit, attempt, row.data);
  return askForProof(visit, attempt, row);
}

async function identifyByToken(visit: Visit, first: Attempt, holder: Holder, bearer?: Flow<'bearer'>): Promise<Reply> {
  const { row, device, token, hash } = holder;
  const attempt = { ...first, device: device.id };
  const trait = strangeTrait(attempt.request, device) ?? falseClaim(attempt.request.claims, row.data, device);
  if (trait) throw unproved(`The request's ${trait} is not that of the token's holder.`);
  if (bearer && bearer.attempt.subscriber?.id !== row.data.id)
    throw unproved('The bearer and the token belong to different subscribers.');
  if (bearer && !isEnough(visit, device)) return identifyByBearer(visit, attempt, bearer);
  if (isEnough(visit, device)) {
    if (bearer) endFlow(visit, bearer);
    return admit(visit, attempt, row, { method: 'token', token, hash });
  }
  demandAdmissible(visit, attempt, row.data);
  // Android offers its SIM only once it has been told to drop its token, and would never read an SMS.
  if (attempt.request.isEntitlement && attempt.request.claims.eapId === undefined)
    throw unproved("The token's proof is older than proofDays.");
  visit.guard.keepPace(visit);
  return askForProof(visit, attempt, row);
}

async function identifyByBearer(visit: Visit, first: Attempt, bearer: Flow<'bearer'>): Promise<Reply> {
  const attempt = { ...first, id: (visit.noted.attempt = first.id ?? bearer.attempt.id) };
  const row = await subscriberOf(visit, bearer.attempt);
  // The cookie outlasts a 409, after which the client asks again with another name.
  const device = demandAdmissible(visit, attempt, row.data);
  endFlow(visit, bearer);
  const claim = falseClaim(attempt.request.claims, row.data, device);
  if (claim) throw unproved(`The request's ${claim} is not that of the bearer's subscriber.`);
  return bearer.step.proves ? admit(visit, attempt, row, { method: 'cellular' }) : askForProof(visit, attempt, row);
}

/** Starts the first method that both sides have. Those that use the SIM come first, since they need no SMS. */
async function askForProof(visit: Visit, unbound: Attempt, row?: Row<Subscriber>): Promise<Reply> {
  const { tenant } = visit.server;
  const { eapAka, oidc } = tenant.settings;
  const subscriber = row?.data;
  const attempt = subscriber ? about(unbound, subscriber) : unbound;
  const { claims, offersGba } = attempt.request;
  if (subscriber && eapAka !== 'off' && isAkaIdentity(claims.eapId) && hasVectors(tenant, subscriber))
    return eapAka === 'direct'
      ? startEap(visit, attempt, subscriber, claims.eapId)
      : redirectToProvider(visit, attempt);
  if (offersGba && isGbaOffered(tenant, subscriber)) return challengeByGba(visit, attempt);
  if (oidc) return redirectToProvider(visit, attempt, oidc.provider === 'outside' ? oidc : undefined);
  if (!subscriber) throw unproved('The request has no token, no bearer, and no identity to send a password to.');
  if (!imsiOf(subscriber)) throw unproved('An identity that has no SIM enrols with an issued code as its OTP.');
  return sendPassword(visit, attempt, subscriber);
}

import { homeRealmOf } from '../../sim/digest-aka.ts';
import { imsiOf, type Subscriber } from '../../subscribers/subscriber.ts';
import { newSecret } from '../../subscribers/tokens.ts';
import {
  authenticationInfo,
  digestChallenge,
  isDigestRight,
  readAuthorization,
  type Credentials,
} from '../../wire/digest.ts';
import { only, readQuery } from '../../wire/parameters.ts';
import { unproved, withHeaders, type Reply } from '../../wire/reply.ts';
import { demandAdmissible } from '../admit.ts';
import { findByNumber } from '../find-subscriber.ts';
import { about, advanceFlow, subscriberOf } from '../flow.ts';
import { isSameText, missOf, preparePassword } from '../password.ts';
import type { SentPassword } from '../steps.ts';
import type { Visit } from '../visit.ts';
import { numberPage, passwordPage } from './pages.ts';
import { authenticated, ownProviderOf, type OidcFlow } from './verdict.ts';

/** The authorisation endpoint's two methods that send an SMS: one to a port (2.8.3.3), and one behind a page (2.8.3.4). */

function headerChallenge(visit: Visit, subscriber: Subscriber, nonce: string, why: string): Reply {
  const realm = homeRealmOf(visit, subscriber);
  const isBasic = ownProviderOf(visit).smsScheme === 'basic';
  const challenge = isBasic
    ? `Basic realm="${realm}"`
    : digestChallenge({ realm, nonce, algorithm: 'MD5', qop: 'auth' });
  return { status: 401, outcome: 'password', why, headers: { 'www-authenticate': challenge } };
}

export async function sendToPort(visit: Visit, flow: OidcFlow, subscriber: Subscriber, port: number): Promise<Reply> {
  const { password, writes } = await preparePassword(visit, flow.attempt, subscriber, port);
  const nonce = newSecret();
  await advanceFlow(visit, flow, { awaits: 'header-password', password, nonce }, { writes });
  return headerChallenge(visit, subscriber, nonce, `A password was sent to port ${port}.`);
}

export async function checkHeader(
  visit: Visit,
  flow: OidcFlow,
  { password, nonce }: { password: SentPassword; nonce: string },
): Promise<Reply> {
  const { data: subscriber } = await subscriberOf(visit, flow.attempt);
  const credentials = readAuthorization(visit.http.headers.authorization);
  if (!credentials || (credentials.scheme === 'digest' && credentials.nonce !== nonce))
    return headerChallenge(visit, subscriber, nonce, 'The client was asked again for the password that was sent.');
  const isRight = (given: Credentials, code: string): boolean =>
    [subscriber.id, subscriber.msisdn].includes(given.username) &&
    (given.scheme === 'basic' ? isSameText(given.password, code) : isDigestRight(given, Buffer.from(code), visit.http));
  const miss = missOf(visit, password, (code) => isRight(credentials, code));
  if (miss && !miss.left) throw unproved(miss.why);
  if (miss?.left) {
    await advanceFlow(visit, flow, { awaits: 'header-password', password: miss.left, nonce });
    return headerChallenge(visit, subscriber, nonce, miss.why);
  }
  const reply = await authenticated(visit, flow, 'an SMS password');
  if (credentials.scheme === 'basic') return reply;
  const info = authenticationInfo(credentials, Buffer.from(password.code), Buffer.from(reply.body ?? ''));
  return withHeaders(reply, { 'authentication-info': info });
}

const entered = ({ http }: Visit, name: string): string | undefined => only(readQuery(http.body.toString()), name);

export async function takeNumber(visit: Visit, flow: OidcFlow): Promise<Reply> {
  const { request, subscriber: claimed } = flow.attempt;
  const number = entered(visit, 'msisdn');
  if (number === undefined) return numberPage(request.languages);
  visit.guard.keepPace(visit);
  const subscriber = (await findByNumber(visit, number))?.data;
  if (!subscriber || !imsiOf(subscriber))
    return numberPage(request.languages, 'No subscriber with a SIM has the number that was entered.');
  if (claimed && claimed.id !== subscriber.id)
    return numberPage(request.languages, "The number that was entered is not that of the first request's subscriber.");
  visit.noted.subscriber = subscriber.id;
  const attempt = about(flow.attempt, subscriber);
  demandAdmissible(visit, attempt, subscriber);
  const { password, writes } = await preparePassword(visit, attempt, subscriber);
  await advanceFlow(visit, flow, { awaits: 'page-password', password }, { attempt, writes });
  return passwordPage(request.languages);
}

export async function takePassword(visit: Visit, flow: OidcFlow, password: SentPassword): Promise<Reply> {
  const { languages } = flow.attempt.request;
  const otp = entered(visit, 'otp')?.replace(/\s/g, '');
  if (otp === undefined) return passwordPage(languages);
  const miss = missOf(visit, password, (code) => isSameText(code, otp));
  if (!miss) return authenticated(visit, flow, 'an SMS password');
  if (!miss.left) throw unproved(miss.why);
  await advanceFlow(visit, flow, { awaits: 'page-password', password: miss.left });
  return passwordPage(languages, miss.why);
}

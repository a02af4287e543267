import { POLICY_DOCUMENT } from '../documents/parts.ts';
import type { Subscriber } from '../subscribers/subscriber.ts';
import { setCookie } from '../wire/cookies.ts';
import { unproved, type Reply } from '../wire/reply.ts';
import { admit } from './admit.ts';
import { advanceFlow, endFlow, named, openFlow, subscriberOf, type Attempt, type Flow } from './flow.ts';
import { isSameText, missOf, portFor, preparePassword } from './password.ts';
import type { SentPassword } from './steps.ts';
import type { Visit } from './visit.ts';

/** Sections 2.6.1 and 2.9.1. An additional device offers no port, so its password is visible on the primary. */
export async function sendPassword(visit: Visit, unnamed: Attempt, subscriber: Subscriber): Promise<Reply> {
  const { tenant } = visit.server;
  visit.noted.method = 'sms';
  const attempt = named(visit, unnamed);
  const port = portFor(tenant, attempt);
  const { password, writes } = await preparePassword(visit, attempt, subscriber, port);
  const headers = setCookie(
    'flow',
    await openFlow(visit, 'cookie', attempt, { awaits: 'password', password }, { writes }),
  );
  const why = `A password was sent ${port === undefined ? 'as a visible SMS' : `to port ${port}`}.`;
  // A client from before version negotiation knows no POLICY, and would take it for its settings.
  const { smsPort, provisioningVersion } = attempt.request;
  if (port !== undefined || smsPort === 0 || provisioningVersion === undefined)
    return { status: 200, outcome: 'password', why, headers };
  const typed = { ...headers, 'content-type': tenant.settings.contentType };
  return { status: 200, outcome: 'password', why, headers: typed, body: POLICY_DOCUMENT };
}

export async function checkPassword(
  visit: Visit,
  flow: Flow<'cookie'>,
  password: SentPassword,
  otp: string,
): Promise<Reply> {
  visit.noted.method = 'sms';
  const miss = missOf(visit, password, (code) => isSameText(code, otp));
  if (miss?.left) await advanceFlow(visit, flow, { awaits: 'password', password: miss.left });
  else endFlow(visit, flow);
  if (miss) throw unproved(miss.why);
  return admit(visit, flow.attempt, await subscriberOf(visit, flow.attempt), { method: 'sms' });
}

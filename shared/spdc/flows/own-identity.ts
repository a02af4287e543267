import { put } from '../../platform/store/store.ts';
import { falseClaim } from '../subscribers/claims.ts';
import { codeDigest, withCode } from '../subscribers/codes.ts';
import { isPrimary } from '../subscribers/devices.ts';
import { imsiOf } from '../subscribers/subscriber.ts';
import { newSecret } from '../subscribers/tokens.ts';
import { setCookie } from '../wire/cookies.ts';
import { unproved, withHeaders, type Reply } from '../wire/reply.ts';
import { admit, demandAdmissible } from './admit.ts';
import { findClaimed } from './find-subscriber.ts';
import type { Attempt } from './flow.ts';
import { isSameText } from './password.ts';
import type { Visit } from './visit.ts';

/** Section 2.10: the first request carries a password that the operator issued out of band. */
export async function enrolByCode(visit: Visit, attempt: Attempt, otp: string): Promise<Reply> {
  const { claims, device } = attempt.request;
  const { fqdn } = visit.server;
  const row = await findClaimed(visit, claims);
  const code = row?.data.codes?.find(({ server }) => server === fqdn);
  if (!row || !code || code.expiresAt <= visit.now || falseClaim(claims, row.data))
    throw unproved('The OTP belongs to no live flow, and the identity has no good enrolment code for this server.');
  visit.noted.method = 'code';
  if (isPrimary(device) && imsiOf(row.data))
    throw unproved('A code proves no SIM, so the device must give its device_type as Tablet, PC or Other.');
  // Whatever can refuse comes first, so that no answer tells a right code from a wrong one without using it up.
  demandAdmissible(visit, attempt, row.data, 'code');
  if (!isSameText(codeDigest(visit.dataKey, otp), code.digest)) {
    const triesLeft = code.triesLeft - 1;
    visit.spent.push(
      put(row.key, withCode(row.data, fqdn, triesLeft > 0 ? { ...code, triesLeft } : undefined), row.revision),
    );
    throw unproved(`The enrolment code is wrong. Tries left: ${triesLeft}.`);
  }
  const reply = await admit(visit, attempt, row, { method: 'code' }, withCode(row.data, fqdn));
  // The client expects a cookie with its document, though no step is left for one to open.
  return withHeaders(reply, setCookie('flow', newSecret()));
}

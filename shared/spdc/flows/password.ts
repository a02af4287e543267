import { randomInt } from 'node:crypto';
import { put, unchanged, type Write } from '../../platform/store/store.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../../platform/time/instant.ts';
import { areSame } from '../aka/bytes.ts';
import { canSendSms, canSendToPort, smsWrites } from '../sms/outgoing.ts';
import type { Subscriber } from '../subscribers/subscriber.ts';
import { smsUsageKey, spend } from '../subscribers/usage.ts';
import type { Tenant } from '../tenants/tenant.ts';
import { inLanguage } from '../wire/negotiation.ts';
import { busy, forbidden } from '../wire/reply.ts';
import type { Attempt } from './flow.ts';
import type { SentPassword } from './steps.ts';
import type { Visit } from './visit.ts';

/** The most that RCC.14 allows. */
const LONGEST = 8;

/** The port on which a client can be sent a password that its user never sees. */
export const portFor = (tenant: Tenant, { request: { smsPort } }: Attempt): number | undefined =>
  smsPort > 0 && tenant.settings.sms === 'port' && canSendToPort(tenant) ? smsPort : undefined;

/** Makes a password. The writes send it and count it, and commit with the flow that waits for it. */
export async function preparePassword(
  visit: Visit,
  attempt: Attempt,
  { id, msisdn }: Subscriber,
  port?: number,
): Promise<{ password: SentPassword; writes: Write[] }> {
  const { platform, server, now, guard } = visit;
  const { tenant } = server;
  const { settings } = tenant;
  if (settings.sms === 'off') throw forbidden('The client offers no proof but an SMS, and the tenant sends none.');
  if (msisdn === undefined) throw forbidden('The subscriber has no number to send a password to.');
  if (!canSendSms(platform, tenant)) throw busy('The tenant has no smsCentre to send a password through.', HOUR);
  const key = smsUsageKey(tenant.name, id);
  const usage = await platform.store.get(key);
  const counted = put(key, spend(usage?.data, now, settings.smsPerHour, 'passwords'), unchanged(usage));

  // Whoever takes an hour's allowance within a day may be guessing, and a password to a port warns nobody.
  const isWorn = (usage?.data.at(-settings.smsPerHour) ?? -Infinity) > now - DAY;
  const digits = isWorn || guard.isGuessedAt(visit) ? LONGEST : settings.passwordDigits;
  const code = String(randomInt(10 ** digits)).padStart(digits, '0');
  const lifeMs = settings.passwordMinutes * MINUTE;
  const content =
    port === undefined
      ? {
          text: inLanguage(settings.smsText, attempt.request.languages)!.replace('{{code}}', code),
          // The client must have its answer, and be asking the user, by the time that the SMS comes.
          delayMs: settings.visibleDelaySeconds * SECOND,
        }
      : { text: code, port };
  const sent = await smsWrites(platform, tenant, {
    to: msisdn,
    subscriber: id,
    attempt: attempt.id,
    lifeMs,
    ...content,
  });
  return { password: { code, expiresAt: now + lifeMs, triesLeft: settings.passwordTries }, writes: [counted, ...sent] };
}

export const isSameText = (a: string, b: string): boolean => areSame(Buffer.from(a), Buffer.from(b));

/** `left` is the password with one try less. Without it, the flow is over. */
export type Miss = { readonly why: string; readonly left?: SentPassword };

/** Undefined for the right password. The caller commits what is left before it answers, so parallel guesses all count. */
export function missOf(visit: Visit, password: SentPassword, isRight: (code: string) => boolean): Miss | undefined {
  const { now, guard } = visit;
  if (password.expiresAt <= now) return { why: 'The password has expired.' };
  // A guesser could order many short ones before the first guess.
  if (password.code.length < LONGEST && guard.isGuessedAt(visit))
    return { why: 'The tenant has had its missesPerHour, so the client must ask for a longer password.' };
  if (isRight(password.code)) return undefined;
  guard.countMiss(visit);
  const triesLeft = password.triesLeft - 1;
  return triesLeft > 0
    ? { why: `The password is wrong. Tries left: ${triesLeft}.`, left: { ...password, triesLeft } }
    : { why: 'The password is wrong, and that was the last try.' };
}

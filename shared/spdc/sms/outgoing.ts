import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { joinAccess, type Access } from '../../platform/access.ts';
import type { Platform } from '../../platform/platform.ts';
import { SMS_INBOX_AREA, smsInboxWrites } from '../../platform/sandbox/sms-inbox.ts';
import { decrypt, encrypt } from '../../platform/secrets.ts';
import { smsOf } from '../../platform/sms/choose.ts';
import type { SmsMessage } from '../../platform/sms/sms.ts';
import type { Write } from '../../platform/store/store.ts';
import { dueArea, schedule } from '../../platform/tasks/due-rows.ts';
import type { Task } from '../../platform/tasks/task.ts';
import { MINUTE, SECOND, type Instant } from '../../platform/time/instant.ts';
import { SPDC } from '../service.ts';
import { SUBSCRIBER_AREA } from '../subscribers/rows.ts';
import { loadSettings, TENANT_AREA } from '../tenants/rows.ts';
import type { Tenant } from '../tenants/tenant.ts';
import { addToTraces, TRACE_AREA } from '../traces.ts';

const SEND_SMS = 'send-sms';

export const SMS_ORDER_ACCESS: Access = { writes: [dueArea(SPDC), SMS_INBOX_AREA], secrets: ['data-key'] };
export const SMS_TASK_ACCESS = joinAccess(SMS_ORDER_ACCESS, {
  reads: [TENANT_AREA, SUBSCRIBER_AREA],
  writes: [TRACE_AREA],
  sendsSms: true,
});

export interface SmsOrder extends Pick<SmsMessage, 'to' | 'text' | 'port'> {
  /** Whose trace tells what became of it. */
  readonly subscriber: string;
  readonly attempt?: string;
  readonly delayMs?: number;
  /** After this it is of no use. */
  readonly lifeMs: number;
}

interface Outgoing extends Pick<SmsOrder, 'subscriber' | 'attempt'> {
  readonly tenant: string;
  readonly message: SmsMessage;
  /** In real time, as a centre's retries are. */
  readonly notBefore: Instant;
  readonly notAfter: Instant;
  readonly tries: number;
}

type Sender = Pick<Tenant, 'name' | 'settings'>;

export const canSendSms = ({ sandbox }: Platform, { settings }: Sender): boolean =>
  sandbox || settings.smsCentre !== null;

export const canSendToPort = ({ settings }: Sender): boolean => settings.smsCentre?.kind !== 'sns';

// Encrypted, since it may hold a password.
const dueWrite = (dataKey: string, outgoing: Outgoing, at: Instant): Write =>
  schedule(
    { service: SPDC, lane: 'real', at, kind: SEND_SMS, id: outgoing.message.reference },
    encrypt(dataKey, outgoing),
  );

/** Commits with whatever calls for the SMS. A sandbox that has no centre has it in its inbox at once. */
export async function smsWrites(platform: Platform, tenant: Sender, order: SmsOrder): Promise<Write[]> {
  const { subscriber, attempt, delayMs = 0, lifeMs, ...content } = order;
  const message = { ...content, international: true, reference: randomUUID() };
  if (!tenant.settings.smsCentre) return smsInboxWrites(await platform.clock.now(), message);
  const now = Date.now();
  const times = { notBefore: now + delayMs, notAfter: now + lifeMs, tries: 0 };
  // Due at once, and the task waits out the delay: on AWS a row that is due later may wait a minute for the sweep.
  const outgoing = { tenant: tenant.name, subscriber, attempt, message, ...times };
  return [dueWrite(await platform.secrets.get('data-key'), outgoing, now)];
}

export const smsTask = (platform: Platform): Task<string> => ({
  kind: SEND_SMS,
  leaseMs: 2 * MINUTE,
  async run(sealed) {
    const dataKey = await platform.secrets.get('data-key');
    const outgoing = decrypt<Outgoing>(dataKey, sealed);
    const { tenant, subscriber, attempt, message, notBefore, notAfter, tries } = outgoing;
    const trace = async (outcome: string, why: string): Promise<void> => {
      const entries = [{ at: await platform.clock.now(), attempt, outcome, why }];
      await addToTraces(platform.store, [{ tenant, subscriber, entries }]);
    };
    if (Date.now() > notAfter) return trace('sms-failed', 'The SMS was not sent, since it had become too late for it.');

    const { smsCentre } = await loadSettings(platform, tenant);
    await sleep(Math.max(0, notBefore - Date.now()));
    // Nothing here waits for a receipt: the handset's next request is one.
    const centre = smsCentre && { ...smsCentre, countryCode: '', receipts: 'off' as const, collectSeconds: 1 };
    const result = await smsOf(platform, centre ?? undefined).send(message);
    if (!('cause' in result)) return trace('sms-sent', 'The SMS centre took the SMS.');

    const retryAt = Date.now() + (centre?.retrySeconds ?? 0) * SECOND * 2 ** tries;
    if (result.status === 'deferred' && centre && tries + 1 < centre.tries && retryAt < notAfter) {
      await trace('sms-deferred', `${result.cause} The SMS will be tried again.`);
      return { writes: [dueWrite(dataKey, { ...outgoing, tries: tries + 1 }, retryAt)] };
    }
    platform.log.warn('An SMS to a handset was not sent', { tenant, cause: result.cause });
    return trace('sms-failed', result.cause);
  },
});

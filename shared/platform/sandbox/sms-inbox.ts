import type { Platform } from '../platform.ts';
import type { Sms, SmsMessage } from '../sms/sms.ts';
import { scan, sortable, take } from '../store/scan.ts';
import { put, type Store, type Write } from '../store/store.ts';
import type { Instant } from '../time/instant.ts';

export const SMS_INBOX_AREA = 'platform.sms-inbox';

interface Kept extends SmsMessage {
  readonly keptAt: number;
}

/** Keyed by the reference, so that a send repeated after a crash shows once. */
export const smsInboxWrite = (now: Instant, { to, text, port, reference }: SmsMessage): Write =>
  put<Kept>(
    { pk: `${SMS_INBOX_AREA}#${to}`, sk: `${sortable(now)}#${reference}` },
    { to, text, port, reference, keptAt: performance.timeOrigin + performance.now() },
  );

/** The sandbox's SMS centre: it keeps each message for a tester to read, and confirms delivery at once. */
export const sandboxSms = ({ store, clock }: Platform): Sms => ({
  async send(message) {
    await store.write([smsInboxWrite(await clock.now(), message)]);
    return { status: 'delivered' };
  },
});

/** Oldest first. */
export async function readSmsInbox(store: Store, to: string): Promise<Pick<Kept, 'to' | 'text' | 'port'>[]> {
  const rows = await take(scan<Kept>(store, { pk: `${SMS_INBOX_AREA}#${to}` }));
  return rows.sort((a, b) => a.data.keptAt - b.data.keptAt).map(({ data: { text, port } }) => ({ to, text, port }));
}

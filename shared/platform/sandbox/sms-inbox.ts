import type { Platform } from '../platform.ts';
import type { Sms, SmsMessage } from '../sms/sms.ts';
import { scan, sortable, take } from '../store/scan.ts';
import { put, type Store, type Write } from '../store/store.ts';
import type { Instant } from '../time/instant.ts';

export const SMS_INBOX_AREA = 'platform.sms-inbox';

interface Kept extends SmsMessage {
  readonly at: Instant;
  /** In real time, since the hub's stands still. */
  readonly keptAt: number;
}

const RECENT = `${SMS_INBOX_AREA}#recent`;

/** Keyed by the reference, so that a send repeated after a crash shows once. */
export function smsInboxWrites(at: Instant, { to, text, port, reference }: SmsMessage): Write[] {
  const kept: Kept = { to, text, port, reference, at, keptAt: performance.timeOrigin + performance.now() };
  return [`${SMS_INBOX_AREA}#${to}`, RECENT].map((pk) => put({ pk, sk: `${sortable(at)}#${reference}` }, kept));
}

/** The sandbox's SMS centre: it keeps each message for a tester to read, and confirms delivery at once. */
export const sandboxSms = ({ store, clock }: Platform): Sms => ({
  async send(message) {
    await store.write(smsInboxWrites(await clock.now(), message));
    return { status: 'delivered' };
  },
});

/** Oldest first. */
export async function readSmsInbox(store: Store, to: string): Promise<Pick<Kept, 'to' | 'text' | 'port'>[]> {
  const rows = await take(scan<Kept>(store, { pk: `${SMS_INBOX_AREA}#${to}` }));
  return rows.sort((a, b) => a.data.keptAt - b.data.keptAt).map(({ data: { text, port } }) => ({ to, text, port }));
}

/** To any number, newest first. */
export async function recentSms(store: Store, limit: number): Promise<Pick<Kept, 'to' | 'text' | 'port' | 'at'>[]> {
  // The keys do not order those of one instant, and the clock can stand still for many.
  const { rows } = await store.query<Kept>({ pk: RECENT, descending: true, limit: 10 * limit });
  const newest = rows.toSorted((a, b) => b.data.keptAt - a.data.keptAt).slice(0, limit);
  return newest.map(({ data: { to, text, port, at } }) => ({ to, text, port, at }));
}

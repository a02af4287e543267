import type { Platform } from '../../../platform/platform.ts';
import { put, unchanged, type Key, type Write } from '../../../platform/store/store.ts';
import type { Task } from '../../../platform/tasks/task.ts';
import { HOUR } from '../../../platform/time/instant.ts';
import { domainOf } from '../../addresses.ts';
import type { OwnedMail } from '../../delivery/owners.ts';
import type { Report } from '../../delivery/queue.ts';
import { changeExchange } from '../../edi/exchanges.ts';
import { lineTime } from '../codec/file-lines.ts';
import type { ReadMail } from '../codec/read-mail.ts';
import { readReceipt, writeReceipt, type Receipt } from '../codec/receipt.ts';
import { isRecordTime, NUMBER, recordTime } from '../codec/record.ts';
import { PLAIN_ADDRESS } from '../codec/write-mail.ts';
import type { Participant, Point } from '../parties.ts';
import { postWrites, wayTo } from '../post.ts';
import { arrivalKey, POINT_AREA } from './forwarding.ts';
import type { Verdict } from './judge.ts';

const REPORT = 'gkv-receipt-report';
// Nothing else of a stranger's choosing goes into a receipt, but for its mail's id.
const REPEATABLE_NAME = /^\w{1,16}(\.[\w-]{1,12}){0,3}$/;
const HELD = 'The receipt was refused, and is held in the outgoing queue.';

/** Of a name with an odd extension, the 8 characters by which its sender finds it. */
const repeatable = (name = ''): string | undefined =>
  REPEATABLE_NAME.test(name) ? name : /^[ET][A-Z\d]{4}\d{3}(?=\.)/i.exec(name)?.[0];

/** Answering it could start a loop. Another point's receipt need not say that it is automatic. */
export const isAutomatic = ({ sender }: OwnedMail, mail: ReadMail): boolean =>
  /^(mailer-daemon@|$)/i.test(sender) || mail.isAutomatic || readReceipt(mail) !== undefined;

export function receiptOf(
  verdict: Verdict,
  sender: string | undefined,
  reference: string,
  { receivedAt }: OwnedMail,
): Receipt {
  const { isAccepted, blocks, record, payload, payloadName, fields } = verdict;
  const createdAt = lineTime(fields && isRecordTime(fields.createdAt) ? fields.createdAt : recordTime(receivedAt));
  return {
    ...{ isAccepted, blocks, sender, reference },
    recipient: NUMBER.test(fields?.recipient ?? '') ? fields?.recipient : undefined,
    payloadName: repeatable(payloadName),
    files: [record, payload].flatMap((file) => {
      const name = repeatable(file?.name);
      return file && name ? { name, size: file.bytes.length, createdAt } : [];
    }),
  };
}

/** Undefined once the hour's receipts are used up. */
async function spend(
  { store }: Platform,
  point: Point,
  whose: string,
  { receivedAt }: OwnedMail,
): Promise<Write | undefined> {
  const key: Key<{ hour: number; count: number }> = { pk: `${POINT_AREA}#allowance#${point.name}`, sk: whose };
  const row = await store.get(key);
  const hour = Math.max(Math.floor(receivedAt / HOUR), row?.data.hour ?? 0);
  const count = row?.data.hour === hour ? row.data.count : 0;
  return count < point.receiptsAnHour ? put(key, { hour, count: count + 1 }, unchanged(row)) : undefined;
}

/** The writes that send a receipt, or why none goes. It has no envelope sender, so nothing bounces back. */
export async function answer(
  platform: Platform,
  point: Point,
  [owned, mail]: readonly [OwnedMail, ReadMail],
  participant: Participant | undefined,
  receipt: Receipt,
): Promise<{ writes: Write[]; to?: string; withheld?: string }> {
  const withheld = (cause: string): { writes: Write[]; withheld: string } => ({
    writes: [],
    withheld: `No receipt was sent: ${cause}.`,
  });
  if (isAutomatic(owned, mail)) return withheld('the mail is a bounce, or says that it is automatic');
  const to = participant?.address ?? owned.sender;
  const way = PLAIN_ADDRESS.test(to) ? await wayTo(platform.store, to) : undefined;
  if (!way) return withheld("the sender's address cannot take one");
  const writes: Write[] = [];
  if (way !== 'party' && participant?.address === undefined) {
    const spent = await spend(platform, point, participant ? receipt.sender! : 'strangers', owned);
    if (!spent) return withheld(`this hour's ${point.receiptsAnHour} to addresses that nobody registered have gone`);
    writes.push(spent);
  }
  const heading = {
    from: { name: point.title, address: point.address },
    to: { name: receipt.sender, address: to },
    at: await platform.clock.now(),
    messageId: `receipt.${owned.id}@${domainOf(point.address)}`,
  };
  const bytes = writeReceipt(heading, receipt, [point.title, ...point.hotline], mail.messageId);
  writes.push(
    ...(await postWrites(platform, way, { sender: '', recipient: to }, bytes, { kind: REPORT, id: owned.id })),
  );
  return { writes, to };
}

/** Notes in a delivery's journal what the relay did with its receipt. */
export const receiptReportTask = (platform: Platform): Task<Report> => ({
  kind: REPORT,
  async run({ outcome, reply }, due) {
    if (outcome === 'deferred') return;
    const row = (await platform.store.get(arrivalKey(due.id.split('#')[0]!)))!;
    const failure = {
      refused: HELD,
      dropped: 'The receipt was dropped from the outgoing queue.',
    }[outcome as string];
    const before = row.data.reason ?? '';
    const rest = outcome === 'interrupted' ? before : before.replace(HELD, '').trim();
    const reason = [rest, failure].filter(Boolean).join(' ') || undefined;
    return {
      writes: await changeExchange(
        platform,
        row,
        { reason },
        { event: `receipt ${outcome}`, detail: { reply, reason: failure } },
      ),
    };
  },
});

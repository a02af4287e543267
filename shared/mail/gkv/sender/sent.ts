import type { Platform } from '../../../platform/platform.ts';
import type { Key, Row, Write } from '../../../platform/store/store.ts';
import type { Task } from '../../../platform/tasks/task.ts';
import type { Report } from '../../delivery/queue.ts';
import { changeExchange, exchangeKey, type Exchange, type Step } from '../../edi/exchanges.ts';
import type { Receipt } from '../codec/receipt.ts';
import type { RoutingRecord } from '../codec/record.ts';
import type { KeptFile } from '../kept-files.ts';
import { GKV_AREA } from '../service.ts';

export const SENDER = 'gkv-sender';
export const SENDER_AREA = `${GKV_AREA}#sender`;
export const REPORT = 'gkv-sending-report';

export const STATES = [
  'queued',
  'unanswered',
  'accepted',
  'rejected',
  'undeliverable',
  'answered',
  'unasked',
  'unmatched',
] as const;
export const TYPES = ['delivery', 'certificate', 'mail'] as const;

/** What a sender sent, or a mail for it that answers nothing. */
export interface Sent {
  readonly type: (typeof TYPES)[number];
  readonly to?: string;
  /** It went to one of the hub's own points, whose receipts always name the mail that they answer. */
  readonly isHere?: boolean;
  readonly key?: string;
  readonly fields?: RoutingRecord;
  /** Tries that broke off when the relay may have had the mail. Each is followed by another. */
  readonly doubts: number;
  /** The one that counts. */
  readonly receipt?: Receipt;
  /** Why it is in its state, or what is odd about it. */
  readonly note?: string;
  readonly files: readonly KeptFile[];
}

export type SentRow = Row<Exchange<Sent>>;
export const sentKey = (id: string): Key<Exchange<Sent>> => exchangeKey(SENDER, id);

/** Transfer numbers come round again, so its data is the ids of the last few that had this name, newest first. */
export const namedKey = (sender: string, name: string): Key<string[]> => ({
  pk: `${SENDER_AREA}#named#${sender}`,
  sk: name.toUpperCase(),
});

export const isOpen = ({ state }: Exchange): boolean => ['queued', 'unanswered', 'undeliverable'].includes(state);

/** Whatever else changes, a doubt stays in the reason. */
export function changeSent(
  platform: Platform,
  row: SentRow,
  state: string,
  changes: Partial<Sent>,
  step: Step,
): Promise<Write[]> {
  const data = { ...row.data.data, ...changes };
  const { note, doubts, receipt } = data;
  const doubt =
    doubts > 0 && `Sending broke off when the relay may have had the mail, so it may have gone ${doubts + 1} times.`;
  const facts = { ...row.data.facts, blocks: receipt?.blocks.join(' '), trackingReference: receipt?.reference };
  return changeExchange(
    platform,
    row,
    { state, reason: [note, doubt].filter(Boolean).join(' ') || undefined, facts, data },
    step,
  );
}

/** What the relay did with the mail. An answer may have come before its report. */
export const sendingReportTask = (platform: Platform): Task<Report> => ({
  kind: REPORT,
  async run({ outcome, reply, doubts }, due) {
    const row = (await platform.store.get(sentKey(due.id.split('#')[0]!)))!;
    const before = row.data.data;
    const [state, note] =
      row.data.state !== 'queued'
        ? [row.data.state, before.note]
        : {
            taken: ['unanswered', undefined] as const,
            deferred: ['queued', `The relay has yet to take it: ${reply}`] as const,
            interrupted: ['queued', undefined] as const,
            refused: ['undeliverable', `The relay did not take it: ${reply}`] as const,
            dropped: ['undeliverable', 'The administrator dropped it from the outgoing queue.'] as const,
          }[outcome];
    if (outcome === 'deferred' && note === before.note) return;
    const changes = { note, doubts: Math.max(doubts, before.doubts) };
    return {
      writes: await changeSent(platform, row, state, changes, { event: `relay ${outcome}`, detail: { reply } }),
    };
  },
});

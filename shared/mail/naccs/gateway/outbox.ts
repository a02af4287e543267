import { Problem } from '../../../platform/http/problem.ts';
import type { Platform } from '../../../platform/platform.ts';
import { retryOnConflict } from '../../../platform/store/retry.ts';
import { ABSENT, put, type Key, type Row, type Write } from '../../../platform/store/store.ts';
import { schedule, type Lane } from '../../../platform/tasks/due-rows.ts';
import type { Lease } from '../../../platform/tasks/lease.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import type { Content } from '../../contents.ts';
import { changeExchange, exchangeKey, openExchange, type Exchange, type Step } from '../../edi/exchanges.ts';
import { MAIL } from '../../service.ts';
import type { Cargo } from '../codec/mail.ts';
import { NACCS_AREA } from '../service.ts';

export const GATEWAY = 'naccs-gateway';
export const OUTBOX_AREA = `${NACCS_AREA}#outbox`;
export const [SEND, WAKE] = ['naccs-send', 'naccs-wake'];

export const STATES = ['queued', 'sending', 'sent', 'in-doubt', 'busy', 'answered', 'refused', 'abandoned'] as const;
export type State = (typeof STATES)[number];

/** A request in a gateway's outbox. */
export interface Outgoing {
  /** With stars for the password, which is put in as it is sent. The pages of one inquiry share it. */
  readonly mail: Content;
  readonly form: Cargo['form'];
  readonly tag: string;
  readonly reference: string;
  readonly continuation: string;
  /** The request that began the inquiry, under which all its results are grouped. */
  readonly root: string;
  /** How many more pages it may ask for by itself. */
  readonly pagesLeft: number;
  /** How often it has begun to go, and how often the centre was then busy. */
  readonly sendings: number;
  readonly busyTimes: number;
  /** Tries in a row that failed before it began to go. */
  readonly failures: number;
  /** The instant of the one due row that counts. */
  readonly dueAt?: Instant;
  readonly sending?: Lease;
}

export type OutgoingRow = Row<Exchange<Outgoing>>;
export const outgoingKey = (id: string): Key<Exchange<Outgoing>> => exchangeKey(GATEWAY, id);

/** Its data is the request's id, and the digest of what was asked. */
export const tagKey = (gateway: string, tag: string): Key<{ id: string; digest?: string }> => ({
  pk: `${OUTBOX_AREA}#tags#${gateway}`,
  sk: tag,
});

export const dueWrite = (kind: string, lane: Lane, at: Instant, id: string): Write =>
  schedule({ service: MAIL, lane, at, kind, id });

/** Puts it back in the queue. @param afterMs of real time */
export async function requeue(
  platform: Platform,
  row: OutgoingRow,
  changes: Partial<Outgoing> & { reason?: string },
  step?: Step,
  afterMs = 0,
): Promise<Write[]> {
  const { reason, ...own } = changes;
  const dueAt = Date.now() + afterMs;
  const data = { ...row.data.data, ...own, dueAt, sending: undefined };
  const noted = step
    ? await changeExchange(platform, row, { state: 'queued', reason, data }, step)
    : [put(row.key, { ...row.data, data }, row.revision)];
  return [...noted, dueWrite(SEND, 'real', dueAt, row.data.id)];
}

/** The writes that open a request, and have it sent. */
export async function opening(
  platform: Platform,
  gateway: string,
  title: string,
  id: string,
  outgoing: Pick<Outgoing, 'mail' | 'form' | 'tag' | 'reference' | 'continuation' | 'root' | 'pagesLeft'>,
  step: Step,
  digest?: string,
): Promise<Write[]> {
  const { form, tag, reference, root } = outgoing;
  const data = { ...outgoing, sendings: 0, busyTimes: 0, failures: 0, dueAt: Date.now() };
  const facts = { form, tag, reference: reference || undefined, continues: root === id ? undefined : root };
  const exchange = {
    id,
    kind: GATEWAY,
    at: await platform.clock.now(),
    party: gateway,
    title,
    state: 'queued',
    facts,
    data,
  } as const;
  return [
    ...(await openExchange(platform, exchange, step)),
    put(tagKey(gateway, tag), { id, digest }, ABSENT),
    dueWrite(SEND, 'real', data.dueAt, id),
  ];
}

export async function requireOutgoing({ store }: Platform, gateway: string, id: string): Promise<OutgoingRow> {
  const row = await store.get(outgoingKey(id));
  if (row?.data.party !== gateway) throw new Problem(404, 'This gateway has no request with this id.');
  return row;
}

export const DECISIONS = ['resend', 'sent', 'abandon'] as const;
const OPEN_TO: Record<(typeof DECISIONS)[number], readonly State[]> = {
  resend: ['in-doubt', 'sent', 'refused', 'abandoned'],
  sent: ['in-doubt'],
  abandon: ['queued', 'in-doubt', 'busy', 'sent'],
};

/** A person's word, which is the only way that a request which the centre may have goes again (4.3.3 (6)). */
export const decide = (
  platform: Platform,
  gateway: string,
  id: string,
  decision: (typeof DECISIONS)[number],
  by: Omit<Step, 'event'>,
): Promise<unknown> =>
  retryOnConflict(async () => {
    const row = await requireOutgoing(platform, gateway, id);
    const open = OPEN_TO[decision];
    if (!open.includes(row.data.state as State))
      throw new Problem(409, `The request is ${row.data.state}, and this is for one that is ${open.join(', ')}.`);
    const step = { ...by, event: `decided: ${decision}` };
    const state = decision === 'sent' ? 'sent' : 'abandoned';
    return platform.store.write(
      await (decision === 'resend'
        ? requeue(platform, row, { failures: 0, busyTimes: 0 }, step)
        : changeExchange(platform, row, { state }, step)),
    );
  });

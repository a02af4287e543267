import type { Instant } from '../../../../platform/time/instant.ts';
import type { Day } from '../../../../platform/time/zone.ts';
import { CALENDAR } from '../../calendar.ts';
import { datesInRemark } from '../wire/reasons.ts';
import type { DataRecord } from '../wire/records.ts';
import type { Kind, Message, ValuesOf } from '../wire/segments.ts';

/** A record of an order's dialogue. */
export interface Entry extends DataRecord {
  readonly at: Instant;
  readonly isOurs: boolean;
  /** The member of staff who sent it. */
  readonly by?: string;
  /** When the reply to it is overdue. */
  readonly dueAt?: Instant;
  /** A second order under the same number, or its refusal. It leaves the first as it is. */
  readonly isAside?: true;
  /** The peer's notification. */
  readonly undelivered?: { readonly code: number; readonly file: string };
}

/** An order as one hosted operator knows it. */
export interface Order {
  readonly role: 'orderer' | 'contractor';
  /** The other operator's code. */
  readonly peer: string;
  /** What it is listed under, with the rest of its bracket. */
  readonly work: string;
  /** The first is the AUF. */
  readonly dialogue: readonly Entry[];
  /** A remark has come that no person has read. */
  readonly needsPerson?: boolean;
  readonly reviewed?: { readonly at: Instant; readonly by?: string };
  /** Cancelled with no message, because the peer never had it. */
  readonly withdrawnAt?: Instant;
  readonly executedAt?: Instant;
}

export const STATES = [
  ...['open', 'not-delivered', 'confirmed', 'alternative-offered', 'answered'],
  ...['refused', 'cancelling', 'cancelled', 'executed'],
] as const;
export type State = (typeof STATES)[number];

export interface Standing {
  readonly state: State;
  /** The state by the replies and answers alone, whatever is undelivered or being cancelled. */
  readonly stage: State;
  /** The date that is asked for or agreed. */
  readonly date: Day;
  /** The date of the last confirmation, while that stands. */
  readonly confirmedDate?: Day;
  readonly reply?: ValuesOf<'reply'>;
  /** The cancellation that has had no reply. */
  readonly cancellation?: Entry;
  readonly dueAt?: Instant;
  /** Section 3.2.11 advises the telephone by the sixth record. */
  readonly isLong: boolean;
  /** When the last order, reply or answer was sent or came. */
  readonly lastAt: Instant;
}

/** Order numbers compare as numbers. */
export const tenDigits = (number: string | number): string => String(number).padStart(10, '0');
export const idOf = ({ orderer, number }: { orderer: string; number: string }): string =>
  `${orderer}.${tenDigits(number)}`;

export const placedOf = ({ dialogue }: Order): DataRecord['content'] => dialogue[0]!.content;
export const kindOf = (order: Order): Kind => placedOf(order).order.kind as Kind;
export const messageOf = ({ content }: DataRecord): Message => content.order.message as Message;

/** A record that has had its reply arrived, whatever a notification says of another copy. */
export function hasReply({ dialogue }: Order, at: number): boolean {
  const [asked, ...later] = dialogue.slice(at).map(messageOf);
  return asked !== 'AUR' && asked !== 'STR' && later.includes(asked === 'STO' ? 'STR' : 'AUR');
}

const STAGES: Readonly<Record<string, State>> = { A2: 'refused', B3: 'refused', B4: 'alternative-offered' };

export function standingOf(order: Order): Standing {
  let stage: State = 'open';
  let date = placedOf(order).request!.date;
  let [confirmedDate, reply]: [Day?, ValuesOf<'reply'>?] = [];
  let [asking, cancellation]: [Entry?, Entry?] = [];
  let [rounds, lastAt] = [0, 0];
  for (const entry of order.dialogue.filter(({ isAside }) => !isAside)) {
    const [message, { content }] = [messageOf(entry), entry];
    if (message === 'STO') cancellation ??= entry;
    else if (message === 'STR') {
      cancellation = undefined;
      if (['SEA', 'ABS'].includes(content.reply!.reason.trim())) stage = 'cancelled';
    } else if (stage !== 'cancelled') {
      [rounds, lastAt] = [rounds + 1, entry.at];
      asking = message === 'AUR' ? undefined : entry;
      date = content.answer?.date ?? date;
      if (message === 'ANT') stage = 'answered';
      if (!content.reply) continue;
      reply = content.reply;
      stage = STAGES[reply.class] ?? 'confirmed';
      if (stage !== 'refused') date = reply.date ?? datesInRemark(content).sort()[0] ?? date;
      confirmedDate = stage === 'confirmed' ? date : undefined;
    }
  }
  if (order.withdrawnAt !== undefined) stage = 'cancelled';
  if (order.executedAt !== undefined) stage = 'executed';
  const isUndelivered = order.withdrawnAt === undefined && order.dialogue.some(({ undelivered }) => undelivered);
  const isOver = stage === 'cancelled' || stage === 'executed';
  const state = isUndelivered ? 'not-delivered' : cancellation && !isOver ? 'cancelling' : stage;
  const dueAt = isOver || isUndelivered ? undefined : (cancellation ?? asking)?.dueAt;
  return { state, stage, date, confirmedDate, reply, cancellation, dueAt, isLong: rounds >= 6, lastAt };
}

const ENDS: readonly State[] = ['refused', 'cancelled', 'executed'];

/** Whether its date had passed by its last round. */
export const isBackdated = ({ stage, date, lastAt }: Standing): boolean =>
  !ENDS.includes(stage) && date < CALENDAR.zone.dayOf(lastAt);

/** Whether no record about it is to be expected from either side. */
export const isSettled = (order: Order): boolean => ENDS.includes(standingOf(order).state);

/** Whether the hosted operator has something to do. Executing on the day is not counted. */
export function isWaiting(order: Order): boolean {
  const turns: State[] = order.role === 'contractor' ? ['open', 'answered'] : ['alternative-offered'];
  return order.needsPerson === true || ['not-delivered', ...turns].includes(standingOf(order).state);
}

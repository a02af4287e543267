import type { Attachment } from '../platform/attachments.ts';
import type { JournalEntry, SentMessage } from '../platform/journal.ts';
import type { Platform } from '../platform/platform.ts';
import type { Write } from '../platform/store/store.ts';
import type { UnitOfWork } from '../platform/store/unit-of-work.ts';
import type { Instant } from '../platform/time/instant.ts';
import type { Case } from './case.ts';
import type { Flow } from './flow.ts';
import type { Availability } from './locks.ts';
import type { NumberRange } from './number-ranges.ts';
import type { RegisterChange } from './range-register.ts';

/** A country, as the engine sees it. `R` is the reference data that all of its rules use, such as the calendar. */
export interface Profile<R> {
  readonly service: string;
  readonly flows: readonly Flow[];
  /** By flow, then by the name of a timer or a signal. A timer's input is its due time. */
  readonly rules: Readonly<Record<string, Readonly<Record<string, Rule<R, never>>>>>;
  loadReference(platform: Platform): Promise<R>;
  /** The message in the country's wire format. */
  encode(message: Outgoing, reference: R, now: Instant, place: Place): string;
  /** The message as the journal may keep it, if that is less than the whole. Only mailboxes then hold the rest. */
  redact?(message: Outgoing): Outgoing | undefined;
  /** The numbers by which a case is found. They must not change, and must be ranges that a case could claim. */
  readonly numbersOf?: (current: Case) => readonly NumberRange[];
  /** Which of a party's gateways the message goes to. */
  channelOf?(message: Outgoing, current: Case | undefined): string | undefined;
  /** Due rows that a change calls for whatever its rule, such as calls to its recipients' gateways. */
  followUp?(change: Committed, reference: R): readonly Write[];
  /** Asked when a timer runs out: the case with that deadline moved on, or undefined if it stands. */
  extend?(current: Case, timer: string, stateSince: Instant, reference: R): Case | undefined;
  /** A body as one of its recipients gets it, where the message names its receiver. */
  addressed?(body: string, party: string): string;
  /** The country's reason for a `FlowFault`, where that depends on the message. `current` may be a stranger's case. */
  reword?(refusal: Refusal, message: Inbound, current: Case | undefined): Refusal;
  /** How a sender is told of a refusal. `current` is given only to a party of the case. */
  refusalNotice(
    message: Inbound,
    refusal: Refusal,
    current: Case | undefined,
    context: Context<R>,
  ): readonly Outgoing[];
  /** What is sent again for a resend. By default nothing is, since the first copies wait in their mailboxes. */
  echo?(message: Inbound, resend: Resend, context: Context<R>): readonly Outgoing[];
}

/** Where a message stands among all that were sent under one id. It is the same however often the commit is tried. */
export interface Place {
  readonly caseId: string;
  /** From 1. */
  readonly letter: number;
}

export interface Resend {
  readonly verdict: Verdict;
  /** What the first copy caused, as the journal has it. */
  readonly sent: readonly SentMessage[];
  /** Whether it states a time of sending, or a version, that no earlier copy did. */
  readonly isRestamped: boolean;
  readonly current?: Case;
}

export interface Committed {
  readonly caseId: string;
  /** The number of the change's entry in the case's journal. */
  readonly entry: number;
  readonly sent: readonly Pick<SentMessage, 'id' | 'to' | 'type' | 'channel'>[];
  readonly at: Instant;
}

/** Loads what one decision needs, and decides. Make one with `rule`. */
export type Rule<R, I> = (current: Case | undefined, input: I, context: Context<R>) => Promise<Decision>;

/** Joins a pure decision to the reads that it rests on. */
export const rule =
  <R, C extends Case | undefined, I, F>(
    loadFacts: (context: Context<R>, current: C, input: I) => F | Promise<F>,
    decide: (current: C, input: I, facts: F, now: Instant) => Decision,
  ): Rule<R, I> =>
  async (current, input, context) =>
    // The engine has matched the event to the case's flow and state.
    decide(current as C, input, await loadFacts(context, current as C, input), context.now);

/** The facts of a decision that needs only the reference data. */
export const referenceOnly = <R>({ reference }: Context<R>): R => reference;

export interface Context<R> {
  readonly platform: Platform;
  readonly reference: R;
  readonly now: Instant;
  readonly caseId: string;
  /** How many messages have been sent under the case's id. */
  readonly letters: number;
  /** Rows read through this must be unchanged for the decision to commit. */
  readonly work: UnitOfWork;
  /** Who else wants these numbers. A decision may claim only numbers of its last survey. Survey before other reads. */
  survey(numbers: readonly NumberRange[]): Promise<Availability>;
  /** Another case, with its overdue timers fired. */
  otherCase(id: string): Promise<Case | undefined>;
}

/** Everything in a decision commits in one write, or not at all. */
export interface Decision {
  /** The case as it now stands. Absent if it does not change. */
  readonly case?: Case;
  readonly refusal?: Refusal;
  /** With a refusal: no other case may take this id. */
  readonly spendsId?: boolean;
  readonly send?: readonly Outgoing[];
  /** For a country that keeps a `RangeRegister`. */
  readonly register?: RegisterChange;
  /** The country's own rows, and due rows. */
  readonly writes?: readonly Write[];
  /** Figures for reports, kept in the case log. */
  readonly measures?: Readonly<Record<string, unknown>>;
  /** Delivered to other cases after the commit, at least once. */
  readonly signals?: readonly Signal[];
}

export interface Signal {
  readonly caseId: string;
  readonly name: string;
  readonly input?: unknown;
}

export interface Delivery {
  readonly party: string;
  readonly type: string;
}

export interface Refusal {
  /** A name in the country's catalogue, which must also have each `FlowFault`. */
  readonly reason: string;
  readonly detail?: string;
  /** The message's field that is at fault. */
  readonly field?: string;
}

/** The refusals that the engine makes by itself, from the flow table. */
export type FlowFault = 'UNKNOWN_CASE' | 'ID_IN_USE' | 'WRONG_STATE' | 'WRONG_SENDER';

export interface Outgoing {
  readonly type: string;
  /** A party named twice gets the message once. */
  readonly to: readonly string[];
  /** It is for everyone. The case's parties get it with the commit, and the others a moment later, once and in order. */
  readonly broadcast?: boolean;
  /** Signalled to the case, with a `Delivery`, each time that one of its parties has taken the message. */
  readonly onDelivery?: string;
  readonly fields: object;
  /** The message as it was encoded before, in place of `fields`. */
  readonly body?: string;
  readonly attachments?: readonly Attachment[];
}

/** A message from an authenticated party. */
export interface Inbound<M = unknown> {
  readonly caseId: string;
  readonly type: string;
  readonly sender: string;
  /** The login of the member of its staff who sent it. */
  readonly staff?: string;
  readonly message: M;
  /** The same for a resend, and for nothing else. */
  readonly fingerprint: string;
  /** The time of sending that the message states. */
  readonly stamp?: string;
  /** Whether a case can come round to take this very message again. Only `stamp` then tells a new one from a resend. */
  readonly recurs?: boolean;
  readonly received: JournalEntry['received'];
  /** Whether a refusal stands for a resend too. If not, the resend is judged afresh, unless the refusal changed a case. */
  readonly refusalStands?: boolean;
}

export interface Verdict {
  /** The case's state afterwards. A refusal has one only if it ended the case. */
  readonly state?: string;
  readonly refusal?: Refusal;
}

import type { Instant } from '../../../platform/time/instant.ts';
import type { Step } from '../../case.ts';
import type { NumberRange } from '../../number-ranges.ts';
import type { Accepted, Port, Scheduled } from '../rules/port.ts';
import { ORIGINS } from '../wire/fields.ts';

/** Section 14's states, by the names that a case has for them. `QUEUED` is its INICIAL. */
export const PUBLIC_STATES = [
  'QUEUED',
  'PORT_REQUESTED',
  'PORT_INDVAL_REQUESTED',
  'REJECT_PENDING',
  'READY_TO_BE_SCHEDULED',
  'PORT_SCHEDULED',
  'PORTED',
  'PORT_REJECTED',
  'CANCELLED',
  'TERMINATED',
  'REVERSAL_PENDING',
  'REVERSAL_SCHEDULED',
  'REVERSAL_REJECTED',
  'REVERSED',
] as const;

/** Where one number of a port stands. Partial rejections and reversals set it apart from the others. */
export interface Standing {
  readonly state: (typeof PUBLIC_STATES)[number];
  /** The deadline, the activation, or when it ended. */
  readonly at: Instant;
  readonly isFinal?: boolean;
  readonly reasonCode?: string;
  /** The participant who serves the number now, or who must agree to its reversal. */
  readonly provider?: string;
}

const holding = <R extends NumberRange>(ranges: readonly R[], number: string): R | undefined =>
  ranges.find(({ from, to }) => from <= number && number <= to);

export function standingOf(port: Port, history: readonly Step[], number: string, now: Instant): Standing {
  const { state, deadlines } = port;
  const { numbers, rejection, refusedWith } = port.data as Accepted;
  const reasonCode = rejection && ('code' in rejection ? rejection : holding(rejection.ranges, number))?.code;
  if (!holding(numbers, number)) {
    const verdict = history.find(({ sent }) => sent.some(({ type }) => type === '1093'))!;
    return { state: 'PORT_REJECTED', at: verdict.at, isFinal: true, reasonCode };
  }
  const [deadline, endedAt] = [Object.values(deadlines)[0]!, history.at(-1)!.at];
  switch (state) {
    case 'QUEUED':
    case 'PORT_REQUESTED':
    case 'PORT_INDVAL_REQUESTED':
    case 'READY_TO_BE_SCHEDULED':
      return { state, at: deadline };
    case 'REJECT_PENDING':
      return { state, at: deadline, reasonCode };
    case 'PORT_REJECTED':
      return { state, at: endedAt, isFinal: true, reasonCode: reasonCode ?? refusedWith };
    case 'CANCELLED':
    case 'TERMINATED':
      return { state, at: endedAt, isFinal: true };
    default:
      return onceScheduled(port as Port<Scheduled>, number, now);
  }
}

/** A case is PORTED or REVERSED from its cut, but the subscriber's calls move only at the activation. */
function onceScheduled({ state, parties, deadlines, data }: Port<Scheduled>, number: string, now: Instant): Standing {
  const { execution, reversal, refusedReversals = [] } = data;
  if (state === 'PORT_SCHEDULED' || now < execution.at) return { state: 'PORT_SCHEDULED', at: execution.at };
  if (reversal && holding(reversal.numbers, number)) {
    if (!reversal.execution) {
      const provider = reversal.origin === ORIGINS.agreement ? parties.RIDA : undefined;
      return { state: 'REVERSAL_PENDING', at: reversal.overdueSince ?? Object.values(deadlines)[0]!, provider };
    }
    const { at } = reversal.execution;
    return state === 'REVERSED' && at <= now
      ? { state, at, isFinal: true, provider: parties.DIDA }
      : { state: 'REVERSAL_SCHEDULED', at };
  }
  const refused = refusedReversals.find(({ numbers }) => holding(numbers, number));
  return refused
    ? { state: 'REVERSAL_REJECTED', at: refused.at, isFinal: true, reasonCode: refused.code }
    : { state: 'PORTED', at: execution.at, isFinal: true, provider: parties.RIDA };
}

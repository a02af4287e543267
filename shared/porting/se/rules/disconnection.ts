import { DAY, type Instant } from '../../../platform/time/instant.ts';
import type { NumberRange } from '../../number-ranges.ts';
import type { Decision } from '../../profile.ts';
import { refuse, type Cause } from '../causes.ts';
import type { Holding } from '../register/holding.ts';
import { rangeOf } from '../wire/check.ts';
import type { Message } from '../wire/messages.ts';
import { instantOf, wallOf } from '../wire/timestamp.ts';
import { announce, q4 } from './announcement.ts';
import { answer, changed, relay, type Facts, type NumberFacts, type Process } from './process.ts';

// Sections 6.6.1 and 6.7.

/** A case that ends a record, or a part of one. */
export type Ending = Process<{
  readonly ending: {
    readonly numbers: NumberRange;
    readonly portingId: string;
    readonly cause: Cause;
    readonly at: Instant;
  };
}>;

/** Refuses unless the numbers are in one record, and that is the sender's. */
export function notOwnRecord({ record, isAnyPorted }: Holding, sender: string): Decision | undefined {
  if (!record) return refuse(isAnyPorted ? 'NOT_ONE_RECORD' : 'NO_RECORD', 'firstNumber');
  return record.operator === sender ? undefined : refuse('NOT_HOLDER', 'firstNumber', sender);
}

/** Q1, or its correction (section 6.11). It notes the vacancy, and never removes a record. */
export function disconnect(
  before: Process | undefined,
  message: Message<'Q1'>,
  facts: NumberFacts,
  now: Instant,
): Decision {
  const { reference, caseId, holding } = facts;
  const { sender, receiver, disconnectTime, vacancyEndTime, retainNumber } = message;
  const noted = before?.data.named[0];
  if (noted && (noted.from !== message.firstNumber || noted.to !== message.lastNumber))
    return refuse('ID_IN_USE', 'messageId');
  const fault = notOwnRecord(holding, sender);
  if (fault) return fault;
  const { hubCode, [holding.kind]: timers } = reference.settings;
  const initialDonor = holding.rangeHolderAt(now);
  if (receiver !== hubCode && receiver !== initialDonor)
    return refuse('WRONG_RECEIVER', 'receiver', `it goes to ${hubCode} or the initial donor`);
  // Read as UTC, so that a change of the clocks does not shorten a day.
  if (wallOf(vacancyEndTime) - wallOf(disconnectTime) < timers.VACANCY3 * DAY)
    return refuse('WRONG_TIME', 'vacancyEndTime', `VACANCY3 is ${timers.VACANCY3} days`);

  const [numbers, record] = [rangeOf(message), { ...holding.record!, vacancyEndTime }];
  const process: Process = {
    id: caseId,
    flow: 'disconnection',
    state: 'DISCONNECTED',
    parties: { recipient: sender, ...(receiver !== hubCode && { initialDonor: receiver }) },
    deadlines: {},
    claim: { numbers: [numbers], until: now + 1 },
    data: {
      kind: holding.kind,
      named: [numbers],
      portingId: record.portingId,
      request: { disconnectTime, vacancyEndTime, retainNumber },
    },
  };
  return {
    case: process,
    send: receiver === hubCode ? [] : [relay(message)],
    register: { record: [{ ...numbers, since: now, serving: { record, amends: true } }] },
  };
}

/** Q2. */
export function remove(_: undefined, message: Message<'Q2'>, facts: NumberFacts, now: Instant): Decision {
  const { caseId, holding, isBusy } = facts;
  const { sender, messageId, terminationTime } = message;
  const fault = notOwnRecord(holding, sender) ?? (isBusy ? refuse('NUMBERS_BUSY', 'firstNumber') : undefined);
  if (fault) return fault;
  const [numbers, at, { portingId }] = [rangeOf(message), Math.max(now, instantOf(terminationTime)), holding.record!];
  const initialDonor = holding.rangeHolderAt(at);
  const cause = initialDonor === sender ? 'RANGE_TRANSFERRED' : 'NUMBER_RETURNED';
  const process: Ending = {
    id: caseId,
    flow: 'removal',
    state: 'REMOVAL_PENDING',
    parties: { recipient: sender, ...(initialDonor && { initialDonor }) },
    deadlines: { TERMINATION: at },
    claim: { numbers: [numbers] },
    data: {
      kind: holding.kind,
      named: [numbers],
      portingId,
      effectiveAt: at,
      request: { terminationTime },
      ending: { numbers, portingId, cause, at },
    },
  };
  return {
    case: process,
    send: [answer(message, 'Q3', { oppositeMessageId: messageId })],
    register: { record: [{ ...numbers, since: at, serving: {} }] },
  };
}

/** A Q4 states no time, so it goes out when the record ends. */
export function terminate(current: Ending, _due: Instant, { reference }: Facts, now: Instant): Decision {
  const { numbers, portingId, cause } = current.data.ending;
  const state = current.flow === 'removal' ? 'REMOVED' : 'RENUMBERED';
  const next = changed(current, { state, claim: undefined, deadlines: { TERMINATION: undefined } });
  // The end of a renumbering's old numbers does not excuse anyone from the K3 of the new.
  const isRepeating = (current.deadlines.T2 ?? current.deadlines.T3) !== undefined;
  const alongside = isRepeating ? current.data.announcement : undefined;
  return announce(next, [q4(reference, numbers, portingId, cause)], reference, now, alongside);
}

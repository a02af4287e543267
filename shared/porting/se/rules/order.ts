import { SECOND, type Instant } from '../../../platform/time/instant.ts';
import type { Decision } from '../../profile.ts';
import { counting, deadlineMissed, donorAnswered } from '../../report/figures.ts';
import { refuse } from '../causes.ts';
import type { SeReference } from '../reference.ts';
import { listPorting } from '../register/portings.ts';
import { rangeOf } from '../wire/check.ts';
import type { Message } from '../wire/messages.ts';
import { instantOf } from '../wire/timestamp.ts';
import { placeInSet, type SetFacts } from './coherent.ts';
import { cutOffOf, hasEnded, settled, withSilence, type Asked, type Port } from './port.ts';
import { changed, flagged, lengthOf, relay, workingDaysOn, type Facts, type NumberFacts } from './process.ts';

// What recipient and donor say to each other (sections 6.2, 6.4, 6.5 and 6.10). None of it changes the register.

const wrongReceiver = (expected: string | undefined): Decision =>
  refuse('WRONG_RECEIVER', 'receiver', `it goes to ${expected}`);

const asking = ({ messageId }: Message, at: Instant): Asked => ({ messageId, at });

/** Whether a C1 takes up a cancelled order, or corrects the C1 that did (table 8.1, interaction 7). */
export const isTakenUpAgain = ({ state, data }: Port): boolean =>
  state === 'CANCELLED' || (state === 'ORDER_SENT' && data.asked.C1 !== undefined);

/** B1, and a C1 that takes up a cancelled order again (section 6.5.2). */
export function order(
  before: Port | undefined,
  message: Message<'B1' | 'C1'>,
  facts: NumberFacts & SetFacts,
  now: Instant,
): Decision {
  const { reference, caseId, holding } = facts;
  const { type, sender, receiver, portingId, priority, recipientServiceProvider, recipientNetwork } = message;
  if (before && sender !== before.parties.recipient) return consult(before, message, reference, now);
  if (before?.state === 'ORDER_SENT' && receiver !== before.parties.donor) return wrongReceiver(before.parties.donor);
  const placed = placeInSet(message, facts);
  if ('refusal' in placed) return placed;

  const [numbers, effectiveAt, initialDonor] = [
    rangeOf(message),
    instantOf(message.portingTime),
    holding.rangeHolderAt(now),
  ];
  const isLater = holding.holder === receiver && initialDonor && initialDonor !== receiver && initialDonor !== sender;
  const port: Port = {
    id: caseId,
    flow: 'port',
    state: 'ORDER_SENT',
    parties: { recipient: sender, donor: receiver, ...(isLater && { relinquishing: receiver, initialDonor }) },
    // The reminders of a cancelled order's Q4 go on.
    deadlines: before?.deadlines ?? {},
    data: {
      kind: holding.kind,
      named: before?.data.named ?? [numbers],
      portingId,
      numbers,
      effectiveAt,
      orderedAt: now,
      orderStatus: 'Order Sent',
      request: { priority, recipientServiceProvider, recipientNetwork },
      asked: { [type]: asking(message, now) },
      part: placed.part,
      round: {},
      announcement: before?.data.announcement,
    },
  };
  const isHasty = effectiveAt < workingDaysOn(reference, holding.kind, 'PORTTIME1', now);
  return {
    case: settled(isHasty ? flagged(port, 'The order gave less than PORTTIME1') : port, reference, now),
    send: [relay(message)],
    writes: [listPorting(portingId, caseId, numbers), ...(placed.writes ?? [])],
    measures: isHasty ? counting(deadlineMissed('PORTTIME1', sender)) : undefined,
  };
}

/** The relinquishing operator asks the initial donor (section 6.10.1). */
function consult(port: Port, message: Message, reference: SeReference, now: Instant): Decision {
  if (message.receiver !== port.parties.initialDonor) return wrongReceiver(port.parties.initialDonor);
  const asked = { ...port.data.asked, consultation: asking(message, now) };
  return { case: settled(changed(port, { data: { asked } }), reference, now), send: [relay(message)] };
}

/** C1, C3 and D1. */
export function amend(port: Port, message: Message<'C1' | 'C3' | 'D1'>, { reference }: Facts, now: Instant): Decision {
  const { parties, data } = port;
  const other = message.type === 'D1' ? parties.recipient : parties.donor;
  if (message.receiver !== other) return wrongReceiver(other);
  if (message.type === 'C1' && port.state === 'ORDER_SENT') return refuse('WRONG_STATE', undefined, port.state);
  if (!hasEnded(port) && now > (cutOffOf(port, reference) ?? Infinity)) return refuse('TOO_LATE');
  const next = changed(port, {
    deadlines: { PORTTIME3: undefined },
    data: {
      orderStatus: message.type === 'C1' ? 'Change Order' : 'Cancel Order',
      asked: { ...data.asked, [message.type]: asking(message, now) },
      isAmending: true,
      proposed: message.type === 'C1' ? instantOf(message.portingTime) : data.proposed,
      ...(message.type === 'D1' && { rejectCodes: message.rejectCauses.map(({ code }) => code) }),
    },
  });
  return { case: settled(next, reference, now), send: [relay(message)] };
}

const REQUESTS = { B2: 'B1', C2: 'C1', C4: 'C3', D2: 'D1' } as const;

/** B2, C2, C4 and D2. */
export function respond(
  port: Port,
  message: Message<keyof typeof REQUESTS>,
  { reference }: Facts,
  now: Instant,
): Decision {
  const { parties, data } = port;
  const { type, sender, receiver } = message;
  const request = sender === parties.initialDonor ? 'consultation' : REQUESTS[type];
  const asker = sender === parties.donor ? parties.recipient : parties.donor;
  if (receiver !== asker) return wrongReceiver(asker);
  const asked = data.asked[request];
  if (asked?.messageId !== message.oppositeMessageId) return refuse('UNKNOWN_MESSAGE', 'oppositeMessageId');
  const [result, send] = ['result' in message ? message.result : 'OK', [relay(message)]];
  // A reminder may be answered anew.
  if (asked.result) return asked.result === result ? { send } : refuse('ALREADY_ANSWERED', 'result');

  let next = changed(port, { data: { asked: { ...data.asked, [request]: { ...asked, result } } } });
  const isLate = !asked.isMissed && now > asked.at + lengthOf(reference, data.kind, 'T1');
  const figures = isLate ? deadlineMissed('T1', sender) : [];
  if ('result' in message && request !== 'consultation') {
    const codes = message.rejectCauses?.map(({ code }) => code);
    next = codes ? rejected(next, codes, reference, now) : accepted(next, message);
    figures.push(...donorAnswered(sender, Math.round((now - asked.at) / SECOND), codes));
  } else if (type === 'C4' && ['ORDER_SENT', 'PART_REJECTED'].includes(port.state)) {
    // No K2 was due for it, so no negative pair will follow.
    next = changed(next, { state: 'CANCELLED' });
  }
  return { case: settled(next, reference, now), send, measures: counting(figures) };
}

function accepted(port: Port, message: Message<'B2' | 'C2'>): Port {
  const { state, data } = port;
  if (hasEnded(port)) return port;
  return changed(port, {
    state: state === 'ORDER_SENT' || state === 'PART_REJECTED' ? 'ACCEPTED_ORDER' : state,
    data: {
      orderStatus: 'Accepted Order',
      wasAccepted: true,
      proposed: data.agreed && message.type === 'C2' ? instantOf(message.portingTime) : undefined,
      rejectCodes: undefined,
      // The answer may move the time. Once a pair has matched, only another pair does.
      ...(!data.agreed && { numbers: rangeOf(message), effectiveAt: instantOf(message.portingTime) }),
    },
  });
}

function rejected(port: Port, rejectCodes: readonly string[], reference: SeReference, now: Instant): Port {
  const { data } = port;
  // What has been accepted ends only by a negative pair.
  if (data.wasAccepted || data.agreed || hasEnded(port))
    return changed(port, { data: { rejectCodes, orderStatus: 'Cancel Order' } });
  if (!data.part) return changed(port, { state: 'TERMINATED', data: { rejectCodes } });
  const PORTTIME3 = workingDaysOn(reference, data.kind, 'PORTTIME3', now);
  return changed(port, { state: 'PART_REJECTED', deadlines: { PORTTIME3 }, data: { rejectCodes } });
}

/** L1. */
export const charge = ({ parties }: Port, message: Message<'L1'>): Decision =>
  message.receiver === parties.recipient ? { send: [relay(message)] } : wrongReceiver(parties.recipient);

export function lapse(current: Port, _due: Instant, { reference }: Facts, now: Instant): Decision {
  const { port, silent } = withSilence(current, reference, now);
  const ended = flagged(changed(port, { state: 'TERMINATED' }), 'The porting time passed without a matching pair');
  return { case: settled(ended, reference, now), measures: counting(deadlineMissed('T1', ...silent)) };
}

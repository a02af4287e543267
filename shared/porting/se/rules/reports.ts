import type { Instant } from '../../../platform/time/instant.ts';
import { withReport, type Matcher } from '../../matching.ts';
import { countOf } from '../../number-ranges.ts';
import type { Decision } from '../../profile.ts';
import { counting, deadlineMissed, portDone } from '../../report/figures.ts';
import { causeText, refuse } from '../causes.ts';
import { operatorOf, type SeReference } from '../reference.ts';
import { listPorting } from '../register/portings.ts';
import { referenceDataIn } from '../register/records.ts';
import { rangeOf } from '../wire/check.ts';
import type { Message } from '../wire/messages.ts';
import { instantOf } from '../wire/timestamp.ts';
import { announce, k3, k6, q4 } from './announcement.ts';
import { cutOffOf, hasEnded, settled, toSides, withSilence, type Port, type Report, type Side } from './port.ts';
import { changed, flagged, lengthOf, workingDaysOn, type Facts, type NumberFacts } from './process.ts';

// Section 6.3: each side reports on its own, and only a matching pair changes the register.

const MATCHER: Matcher<Side, Report> = {
  sides: ['recipient', 'donor'],
  compared: ['lastNumber', 'portingTime', 'result', 'donorNetwork', 'recipientNetwork', 'recipientServiceProvider'],
};

/** Section 6.2, steps 10 and 11. */
const MOST_L4 = 2;

function faultIn(port: Port, report: Report, facts: NumberFacts, now: Instant): Decision | undefined {
  const { reference, holding, isBusy } = facts;
  const { agreed, isAmending } = port.data;
  if (agreed && !isAmending && port.state !== 'PENDING' && now > cutOffOf(port, reference)!) return refuse('TOO_LATE');
  if (report.result === 'Not OK') return undefined;

  const [field, provider] =
    report.type === 'K1'
      ? ['recipientServiceProvider', report.recipientServiceProvider]
      : ['donorServiceProvider', report.donorServiceProvider];
  if (operatorOf(reference, provider) !== report.sender) return refuse('NOT_OWN_IDENTITY', field);
  const unknown = (['donorNetwork', 'recipientNetwork'] as const).find((name) => !operatorOf(reference, report[name]));
  if (unknown) return refuse('UNKNOWN_NETWORK', unknown);
  const portingTime = instantOf(report.portingTime);
  if (portingTime <= now) return refuse('WRONG_TIME', 'portingTime', 'it has passed');
  if (!holding.rangeHolderAt(portingTime)) return refuse('NOT_ASSIGNED', 'firstNumber');
  if (holding.holder !== port.parties.donor) return refuse('NOT_HOLDER', 'firstNumber', port.parties.donor);
  return isBusy ? refuse('NUMBERS_BUSY', 'firstNumber') : undefined;
}

/** A cancellation or a refused change is followed by negative reports, even where it has ended the order by itself. */
function afterTheEnd(port: Port, { type, result }: Report): Decision {
  const { C1, C3, D1 } = port.data.asked;
  if (result === 'OK' || !(C1 ?? C3 ?? D1)) return refuse('WRONG_STATE', undefined, port.state);
  return { send: [toSides(port, 'L2', undefined, [type === 'K1' ? 'recipient' : 'donor'])] };
}

/** K1 and K2. */
export function report(port: Port, message: Report, facts: NumberFacts, now: Instant): Decision {
  if (hasEnded(port)) return afterTheEnd(port, message);
  const fault = faultIn(port, message, facts, now);
  if (fault) return fault;
  const { reference } = facts;
  const { kind, round, agreed } = port.data;
  const [side, timer] = message.type === 'K1' ? (['recipient', 'REFDATA1'] as const) : (['donor', 'REFDATA3'] as const);
  const isLate =
    !agreed &&
    !round[side] &&
    message.result === 'OK' &&
    now > instantOf(message.portingTime) - lengthOf(reference, kind, timer);
  const late = isLate ? deadlineMissed(timer, message.sender) : [];
  const current = isLate ? flagged(port, `${message.type} came after ${timer}`) : port;

  const matching = withReport(MATCHER, round, side, message);
  let decision: Decision & { case: Port };
  if (matching.outcome === 'waiting') {
    const K1K2WAIT = port.deadlines.K1K2WAIT ?? now + lengthOf(reference, kind, 'K1K2WAIT');
    decision = {
      case: changed(current, { state: 'PENDING', deadlines: { K1K2WAIT }, data: { round: matching.round } }),
    };
  } else if (matching.outcome === 'unmatched') {
    decision = unmatched(current, causeText('MISMATCH', matching.differing.join(', ')));
  } else if (message.result === 'OK') {
    const { recipient, donor } = matching.reports;
    decision = matched(current, recipient as Message<'K1'>, donor as Message<'K2'>, facts, now);
  } else {
    decision = cancelled(current, reference, now);
  }
  return { ...decision, case: settled(decision.case, reference, now), measures: isLate ? counting(late) : undefined };
}

/** Section 6.3.1. An earlier match stays in force. */
const unmatched = (port: Port, cause: string): Decision & { case: Port } => ({
  case: changed(port, { state: 'UNMATCHED' }),
  send: [toSides(port, 'L3', cause)],
});

function matched(
  port: Port,
  k1: Message<'K1'>,
  { donorServiceProvider }: Message<'K2'>,
  { reference, holding }: NumberFacts,
  now: Instant,
): Decision & { case: Port } {
  const { kind, agreed: before, orderedAt } = port.data;
  const { sender: operator, recipientServiceProvider, subscriberName, subscriberAddress } = k1;
  const [numbers, since] = [rangeOf(k1), instantOf(k1.portingTime)];
  const record = { ...referenceDataIn(k1), operator, recipientServiceProvider, donorServiceProvider };
  const isSlow = countOf([numbers]) === 1 && since > workingDaysOn(reference, kind, 'PORTTIME2', orderedAt);
  const flags = [
    ...(now > since - lengthOf(reference, kind, 'REFDATA2') ? ['The reports matched after REFDATA2'] : []),
    ...(isSlow ? ['The port takes longer than PORTTIME2'] : []),
  ];
  const agreed = { numbers, record, subscriber: { subscriberName, subscriberAddress }, isOnTime: flags.length === 0 };
  const next = changed(flagged(port, ...flags), {
    state: 'MATCH',
    deadlines: { RELEASE: now, T2: undefined, T3: undefined },
    data: { agreed, numbers, effectiveAt: since, isAmending: undefined, proposed: undefined },
  });
  // Numbers that come home need no record.
  const serving = holding.rangeHolderAt(since) === operator ? {} : { record };
  return {
    case: next,
    send: [toSides(next, 'L2')],
    register: { withdraw: before && [before.numbers], record: [{ ...numbers, since, serving }] },
    writes: [listPorting(record.portingId, port.id, numbers)],
  };
}

/** Section 6.5. */
function cancelled(port: Port, reference: SeReference, now: Instant): Decision & { case: Port } {
  const { agreed, portingId } = port.data;
  const next = changed(port, { state: 'CANCELLED', data: { agreed: undefined, orderStatus: 'Cancel Order' } });
  if (!agreed) return { case: next, send: [toSides(port, 'L2')] };
  const announced = announce(next, [q4(reference, agreed.numbers, portingId, 'PORT_CANCELLED')], reference, now);
  return {
    case: announced.case,
    send: [toSides(port, 'L2'), ...announced.send],
    register: { withdraw: [agreed.numbers] },
  };
}

/** K1K2WAIT. */
export function chase(port: Port, _due: Instant, { reference }: Facts, now: Instant): Decision {
  const { round, kind, chased = 0 } = port.data;
  const [side, type] = round.recipient ? (['donor', 'K2'] as const) : (['recipient', 'K1'] as const);
  const cause = causeText('REPORT_MISSING', type);
  if (chased === MOST_L4) {
    const { case: next, send } = unmatched(port, cause);
    const measures = counting(deadlineMissed('K1K2WAIT', port.parties[side]!));
    return { case: settled(next, reference, now), send, measures };
  }
  const K1K2WAIT = now + lengthOf(reference, kind, 'K1K2WAIT');
  return {
    case: changed(port, { deadlines: { K1K2WAIT }, data: { chased: chased + 1 } }),
    send: [toSides(port, 'L4', cause, [side])],
  };
}

/** Transition 3 of table 8.3. It follows the match at once. */
export function release(port: Port, _due: Instant, { reference }: Facts, now: Instant): Decision {
  const { subscriber, ...agreed } = port.data.agreed!;
  const { numbers, record } = agreed;
  const next = changed(port, { state: 'BROADCAST', deadlines: { RELEASE: undefined }, data: { agreed } });
  const notices = [k3(reference, numbers, record), k6(reference, numbers, record, subscriber)];
  return announce(settled(next, reference, now), notices, reference, now);
}

/** The register has changed by itself. */
export function activate(current: Port, _due: Instant, { reference }: Facts, now: Instant): Decision {
  const { port, silent } = withSilence(current, reference, now);
  const { numbers, isOnTime } = port.data.agreed!;
  const { recipient, donor } = port.parties;
  return {
    case: settled(changed(port, { state: 'ACTIVE' }), reference, now),
    send: port.state === 'PENDING' ? [toSides(port, 'L3', causeText('PORT_ACTIVE'))] : [],
    measures: counting(portDone(recipient!, donor!, countOf([numbers]), isOnTime), deadlineMissed('T1', ...silent)),
  };
}

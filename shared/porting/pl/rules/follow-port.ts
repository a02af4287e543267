import { SECOND, type Instant } from '../../../platform/time/instant.ts';
import { addDays } from '../../../platform/time/zone.ts';
import type { Decision, Refusal } from '../../profile.ts';
import { donorAnswered, portDone } from '../../report/figures.ts';
import type { Tally } from '../../report/tally.ts';
import { because, codeOf, GROUNDS } from '../codes.ts';
import { WARSAW } from '../service.ts';
import { dayIn, timeOf } from '../times.ts';
import type { Element } from '../wire/messages.ts';
import { isUrgent, type Message, type PlCase } from './case.ts';
import { connectionFault, routingFault } from './checks.ts';
import { Move } from './move.ts';
import { stateFault } from './notices.ts';
import { givesWay, ownerFault, release, type NumberFacts } from './number.ts';

// What a port's parties send after its E03.

export interface CaseFacts extends NumberFacts {
  /** The sender has yet to be given the case's last message, so it cannot be answering that. */
  readonly isEarly: boolean;
}

const REPEATED: readonly Element[] = [
  'dirnum',
  'recipient',
  'donor',
  'services-operator',
  'network-operator',
  'routing-number',
];

/** The faults that any message of an open case can have. */
export function caseFault(current: PlCase, message: Message, { isEarly }: CaseFacts): Refusal | undefined {
  const { type, fields, kind } = message;
  const { request } = current.data;
  if (isEarly) return stateFault(message, current);
  if (kind && kind !== current.data.kind) return because('MISMATCH', undefined, 'Its package is of the other kind.');
  const differing = REPEATED.find((name) => fields[name] !== undefined && fields[name] !== request[name]);
  if (differing) return because('MISMATCH', differing, `The case has ${request[differing]}.`);
  return type === 'E13' && fields.operation === 'TRANSFORMATION' && request.operation !== 'TRANSFORMATION'
    ? because('MISMATCH', 'operation', 'The E03 asked for no TRANSFORMATION.')
    : undefined;
}

const answered = ({ parties, data }: PlCase, now: Instant, grounds?: string[]): Tally[] =>
  data.earliestDay === undefined
    ? donorAnswered(parties.donor!, Math.floor((now - (data.askedAt ?? now)) / SECOND), grounds)
    : [];

/** E06. */
export function confirmPort(current: PlCase, message: Message, facts: CaseFacts, now: Instant): Decision {
  const { fields, arrivedAt } = message;
  const { parties, data } = current;
  const [day, today] = [dayIn(fields['case-termination-date']!), WARSAW.dayOf(arrivedAt)];
  const lastDay = addDays(dayIn(data.request['event-date']), facts.reference.settings.caseDays);
  const mayReopen =
    fields.operation === 'INTERVENTION' &&
    data.ended?.code === codeOf('NO_E06') &&
    today <= lastDay &&
    facts.rivals.length === 0 &&
    // Mail goes by the age of its case, so this one's E13 could overtake a later case's.
    (facts.changedAt ?? 0) <= data.openedAt &&
    !ownerFault(parties.donor!, facts) &&
    !connectionFault(data.request, facts.reference);
  const refusal =
    (data.ended && !mayReopen ? stateFault(message, current) : undefined) ??
    caseFault(current, message, facts) ??
    (day < today ? because('BAD_PORTING_DATE', 'case-termination-date', 'It has passed.') : undefined) ??
    (day > lastDay ? because('TOO_FAR', 'case-termination-date', `The last day is ${lastDay}.`) : undefined);
  if (refusal) return { refusal };
  return new Move(current, facts, now)
    .count(answered(current, now))
    .note({ earliestDay: day, ended: undefined })
    .pass('RECEIVED_E06', 'E06', fields, [parties.recipient!])
    .decision();
}

/** E12. */
export function orderPort(current: PlCase, message: Message, facts: CaseFacts, now: Instant): Decision {
  const { fields, arrivedAt } = message;
  const move = new Move(current, facts, now);
  const mismatch = caseFault(current, message, facts);
  if (mismatch) return { refusal: mismatch };
  // The signal that would have closed it is still on its way.
  if (givesWay(current) && facts.rivals.length > 0)
    return { ...move.close('DISPLACED').decision(), refusal: because('DISPLACED') };

  const field = 'case-pending-activation-date';
  const [day, today] = [dayIn(fields[field]!), WARSAW.dayOf(arrivedAt)];
  const { earliestDay } = current.data;
  const isInTime = day === addDays(today, 1) || (isUrgent(current) && day === today);
  const refusal =
    ownerFault(current.parties.donor!, facts) ??
    (isInTime ? undefined : because('BAD_PORTING_DATE', field, 'An E12 is sent on the day before it.')) ??
    (day < earliestDay! ? because('BAD_PORTING_DATE', field, `The E06 allows ${earliestDay} or later.`) : undefined) ??
    (timeOf(arrivedAt) >= '20:30' || timeOf(arrivedAt) < '06:00' ? because('CURFEW') : undefined);
  if (refusal) return { refusal };
  return move.note({ portingDay: day }).pass('RECEIVED_E12', 'E12', fields, [current.parties.donor!]).decision();
}

/** E13. */
export function releaseNumber(current: PlCase, message: Message, facts: CaseFacts, now: Instant): Decision {
  const { fields, arrivedAt } = message;
  const { parties, data } = current;
  const move = new Move(current, facts, now);
  const mismatch = caseFault(current, message, facts);
  if (mismatch) return { refusal: mismatch };
  const routingNumber = data.request['routing-number']!;
  const unknown = routingFault(routingNumber, facts.reference);
  if (unknown) return { ...move.close(unknown.reason).decision(), refusal: unknown };

  const [day, today] = [dayIn(fields['porting-date']!), WARSAW.dayOf(arrivedAt)];
  // Nothing else could end a case whose donor has missed the day.
  const days = data.portingDay! >= today ? [data.portingDay!] : [today, addDays(today, 1)];
  if (!days.includes(day))
    return { refusal: because('BAD_PORTING_DATE', 'porting-date', `It must be on ${days.join(' or ')}.`) };
  move.count(portDone(parties.recipient!, parties.donor!, 1, day === data.portingDay));
  return release(move, { ...fields, 'routing-number': routingNumber }, facts).decision();
}

/** E17 and E18. */
export function stopPort(current: PlCase, message: Message, facts: CaseFacts, now: Instant): Decision {
  const type = message.type as 'E17' | 'E18';
  const code = String(Number(message.fields.reason));
  const grounds = Object.keys(GROUNDS[type]);
  const refusal =
    caseFault(current, message, facts) ??
    (grounds.includes(code) ? undefined : because('BAD_REASON', 'reason', `An ${type} gives ${grounds.join(', ')}.`));
  if (refusal) return { refusal };
  const { recipient, donor } = current.parties;
  return new Move(current, facts, now)
    .count(type === 'E17' ? answered(current, now, [code]) : [])
    .note({ ended: { by: type, code } })
    .pass(`RECEIVED_${type}`, type, message.fields, [type === 'E17' ? recipient! : donor!])
    .decision();
}

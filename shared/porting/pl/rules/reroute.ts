import type { Instant } from '../../../platform/time/instant.ts';
import { addDays } from '../../../platform/time/zone.ts';
import type { Decision } from '../../profile.ts';
import { because } from '../codes.ts';
import { kindOf, WARSAW } from '../service.ts';
import { dayIn } from '../times.ts';
import type { Message } from './case.ts';
import { connectionFault, hostFault, roleFault, routingFault } from './checks.ts';
import { Move } from './move.ts';
import { busyFault, kindFault, openClosed, release, typeOf, type NumberFacts } from './number.ts';

/** E23, which everyone gets as an E13 from the provider to itself. */
export function reroute(message: Message, facts: NumberFacts, now: Instant): Decision {
  const { sender, fields, arrivedAt } = message;
  const { reference, ported, rivals } = facts;
  const day = addDays(WARSAW.dayOf(arrivedAt), fields.operation === 'INSERT' ? 1 : 0);
  const refusal =
    roleFault(message) ??
    hostFault(message, reference) ??
    busyFault(sender, rivals) ??
    routingFault(fields['routing-number']!, reference) ??
    (dayIn(fields['porting-date']!) === day
      ? undefined
      : because('BAD_PORTING_DATE', 'porting-date', `For an ${fields.operation} it must be on ${day}.`)) ??
    (ported?.provider === sender ? undefined : because('NOT_PORTED_IN', 'dirnum')) ??
    kindFault(message, facts) ??
    connectionFault(fields, reference);
  if (refusal) return openClosed(message, refusal, facts, now);

  const numberType = typeOf(facts)!;
  const move = Move.open(message, { recipient: sender }, { kind: kindOf(numberType), numberType }, facts, now);
  return release(move, { ...fields, donor: sender }, facts).decision();
}

import type { Instant } from '../../../platform/time/instant.ts';
import type { Decision, Refusal } from '../../profile.ts';
import { because } from '../codes.ts';
import { kindOf, PLI_CBD, WARSAW } from '../service.ts';
import { endOf } from '../times.ts';
import type { Message, PlCase } from './case.ts';
import { connectionFault, roleFault } from './checks.ts';
import { caseFault, type CaseFacts } from './follow-port.ts';
import { Move } from './move.ts';
import { stateFault } from './notices.ts';
import { busyFault, kindFault, openClosed, typeOf, type NumberFacts } from './number.ts';

/** E14. A number whose range nobody has goes to UKE's reserve. */
export function returnNumber(message: Message, facts: NumberFacts, now: Instant): Decision {
  const { sender: donor, fields } = message;
  const { reference, right, ported, rivals } = facts;
  const recipient = right?.holder ?? PLI_CBD;
  const request = { ...fields, recipient };
  const stated = fields.recipient ?? recipient;
  const wrong = (reason: 'WRONG_RECIPIENT' | 'NOT_RESERVE'): Refusal | undefined =>
    stated === recipient ? undefined : because(reason, 'recipient', `It goes to ${recipient}.`);
  const refusal =
    roleFault(message) ??
    busyFault(recipient, rivals) ??
    (ported?.provider === donor ? undefined : because('NOT_PORTED_IN', 'dirnum')) ??
    (stated === PLI_CBD ? undefined : wrong('WRONG_RECIPIENT')) ??
    kindFault(message, facts) ??
    connectionFault(request, reference) ??
    wrong('NOT_RESERVE');
  if (refusal) return openClosed(message, refusal, facts, now);

  const numberType = typeOf(facts)!;
  const parties = { donor, ...(right && { recipient }) };
  const move = Move.open(message, parties, { kind: kindOf(numberType), numberType, request }, facts, now);
  return reference.settings.isTransition && right
    ? move.pass('RECEIVED_E14', 'E40', move.own(), [recipient]).decision()
    : announce(move, 'RECEIVED_E14', now);
}

/** E41. */
export function checkReturn(current: PlCase, message: Message, facts: CaseFacts, now: Instant): Decision {
  // With no E40, the case is in state 16 for its E14.
  const refusal = current.data.effectiveAt ? stateFault(message, current) : caseFault(current, message, facts);
  if (refusal) return { refusal };
  const move = new Move(current, facts, now);
  return message.fields.status === '1' ? announce(move, 'RECEIVED_E41', now) : move.close('WRONG_RECIPIENT').decision();
}

/** An E14 has no time of its own, so it takes effect at the next midnight. */
function announce(move: Move, state: 'RECEIVED_E14' | 'RECEIVED_E41', now: Instant): Decision {
  const { request, numberType } = move.case.data;
  return move
    .record({ provider: request.recipient!, numberType: numberType! }, endOf(WARSAW.dayOf(now)))
    .pass(state, 'E14', request, [request.recipient!], { broadcast: true })
    .decision();
}

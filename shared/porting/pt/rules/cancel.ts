import { HOUR, MINUTE, type Instant } from '../../../platform/time/instant.ts';
import type { Decision } from '../../profile.ts';
import { deadlineMissed } from '../../report/figures.ts';
import { missing, rollCall } from '../../roll-call.ts';
import { because } from '../codes.ts';
import type { Reference } from '../reference.ts';
import { justAfter } from '../timers.ts';
import { NOTES } from '../wire/messages.ts';
import { pick } from '../wire/parameters.ts';
import { stampOf } from '../wire/times.ts';
import { numbersOf, type Message, type PtCase } from './case.ts';
import { everyone, Move, NO_NOTES } from './move.ts';
import { referenceFault } from './refusals.ts';
import { summaryOf } from './window.ts';

/** 012 (section 3.5). The flow tables admit it for a port or a change only before the point of no return. */
export function cancel(current: PtCase, message: Message, reference: Reference, now: Instant): Decision {
  const { sender, fields } = message;
  const refusal = referenceFault(current, fields);
  if (refusal) return { refusal };
  const move = new Move(current).take(message);
  if (current.flow === 'return') {
    const cancelBy = current.data.cancelBy!;
    if (now > cancelBy) return { refusal: because('ENDED', `The quarantine ended at ${stampOf(cancelBy)} (T17).`) };
    // Nobody else has heard of the return, so the hub confirms by itself (section 3.5.2).
    return move.tell('013', sender).to('CANCELLED').decision();
  }
  const [call, due] = [rollCall(everyone(reference, sender)), now + reference.settings.T10 * HOUR];
  return move
    .announce('012', call.asked, { ...NO_NOTES, ...pick(fields, NOTES) })
    .publish('013')
    .register({ withdraw: numbersOf(current) })
    .note({ cancellation: { call, due, at: now } })
    .tellReturns()
    .to('CANCELLING', { T10: justAfter(due) })
    .decision();
}

/** T10. The specification gives T6 no effect, so it is only counted. */
export function closeCancellation(current: PtCase, { settings }: Reference): Decision {
  const cancellation = current.data.cancellation!;
  const { call, due, at } = cancellation;
  const holder = current.parties.holder!;
  const move = new Move(current).tell('013', current.data.initiator, summaryOf(cancellation, due));
  if (missing(call, at + settings.T6 * MINUTE).includes(holder)) move.overrun('T6', holder);
  return move
    .count(deadlineMissed('T10', ...missing(call, due)))
    .to('CANCELLED')
    .decision();
}

import type { Instant } from '../../../platform/time/instant.ts';
import type { Decision } from '../../profile.ts';
import { endSet, standingOf, tellOthers } from '../../sets.ts';
import type { Reference } from '../reference.ts';
import { addWorkingDays, justAfter, windowOpens } from '../timers.ts';
import type { Order, PtCase } from './case.ts';
import { everyone, Move } from './move.ts';
import { saveOrder } from './order.ts';
import { proposedIn } from './proposed.ts';
import { schedule } from './window.ts';

// The parts of a request go to the holder together, and their answers come back together (sections 3.2.2 and 3.2.3).

export interface OrderFacts {
  readonly reference: Reference;
  readonly order: Order;
}

/** Sends the holder a part of a request that is whole. Until then the holder is no party to it. */
export function relay(move: Move, { parts }: Order, { calendar, settings }: Reference, now: Instant): Move {
  const { id } = move.case;
  const { request, terms, openedAt } = move.data;
  return move
    .admit('holder', terms.IDdetentor!)
    .tell('001', terms.IDdetentor!, { ...request, NRNnovo: terms.NRNnovo })
    .note({ relayedAt: now, parts: parts.flatMap(({ caseId }) => (caseId === id ? [] : [caseId])) })
    .to('AWAITING_HOLDER', {
      T3: justAfter(addWorkingDays(calendar, openedAt, settings.T3)),
      LAPSE: windowOpens(proposedIn(request).at(-1)!.at),
    });
}

/** Brings a part into line with its set. Undefined if the set asks nothing of it. */
export function follow(move: Move, { order, reference }: OrderFacts, now: Instant): Move | undefined {
  const { state, parties } = move.case;
  const { initiator, answer, effectiveAt } = move.data;
  const standing = standingOf(order);
  if (standing === 'gathering') return undefined;
  if (standing === 'whole') return state === 'COLLECTING' ? relay(move, order, reference, now) : undefined;
  move.tellReturns();
  if (standing === 'accepted') {
    move.announce('005', everyone(reference, parties.holder)).publish('005');
    return schedule(move, effectiveAt!, reference, now);
  }
  // The recipient hears each part's own answer, and nobody else hears any.
  if (answer === 'rejected') return move.tell('018', initiator).to('REJECTED');
  if (standing === 'refused') return move.tell('005', initiator).to('REJECTED');
  return order.ended === 'T2'
    ? move.warn(initiator, 'INCOMPLETE').to('INCOMPLETE')
    : move.warn(initiator, 'UNANSWERED').to('LAPSED');
}

export const hearOfSet = (current: PtCase, facts: OrderFacts, now: Instant): Decision =>
  follow(new Move(current), facts, now)?.decision() ?? {};

/** T2 or LAPSE. It ends the whole set, unless the set has moved on and this part has yet to hear. */
export const giveUp =
  (timer: 'T2' | 'LAPSE') =>
  (current: PtCase, facts: OrderFacts, now: Instant): Decision => {
    const move = new Move(current);
    if (follow(move, facts, now)) return move.decision();
    const order = endSet(facts.order, timer);
    move.write(saveOrder(current, order)).signal(tellOthers(order, current.id, 'SET'));
    if (timer === 'T2') move.overrun(timer, current.data.initiator);
    return follow(move, { ...facts, order }, now)!.decision();
  };

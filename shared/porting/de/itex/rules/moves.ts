import type { Day } from '../../../../platform/time/zone.ts';
import { recordTypeOf } from '../wire/record-types.ts';
import { kindOf, standingOf, type Order, type State } from './order.ts';

export const MOVES = ['review', 'reply', 'answer', 'cancellation', 'resend', 'execution'] as const;
export type Move = (typeof MOVES)[number];

const FROM: Record<Exclude<Move, 'review'>, { role?: Order['role']; needs?: 'ANT' | 'STO'; states: State[] }> = {
  reply: { role: 'contractor', states: ['open', 'answered'] },
  answer: { role: 'orderer', needs: 'ANT', states: ['confirmed', 'alternative-offered'] },
  cancellation: { role: 'orderer', needs: 'STO', states: ['open', 'confirmed', 'alternative-offered', 'answered'] },
  resend: { states: ['not-delivered'] },
  execution: { states: ['confirmed'] },
};

/** An order that the peer never had is cancelled without a message. */
export const canBeWithdrawn = (order: Order): boolean =>
  order.withdrawnAt === undefined && order.dialogue[0]!.undelivered !== undefined;

/** Why the hosted operator may not make a move now, if it may not. */
export function objectionTo(move: Move, order: Order, today: Day): string | undefined {
  if (move === 'review') return order.needsPerson ? undefined : 'No remark waits to be read.';
  if (order.needsPerson) return 'The order has a remark, and waits for a person to review it.';
  if (move === 'cancellation' && canBeWithdrawn(order)) return undefined;
  const [{ role, needs, states }, { state, date }] = [FROM[move], standingOf(order)];
  if (role && role !== order.role) return `The ${move} is the ${role}'s to send.`;
  if (needs && !recordTypeOf(kindOf(order), needs)) return `ITEX has no ${move} for the kind ${kindOf(order)}.`;
  if (!states.includes(state)) return `The order is ${state}, and the ${move} needs it ${states.join(' or ')}.`;
  return move === 'execution' && today < date ? `The order is confirmed for ${date}, which is yet to come.` : undefined;
}

/** Table 21: the classes of answer that may follow the last reply. */
export const answersTo = (order: Order): string[] =>
  ({ B1: ['C1'], B2: ['C1', 'C2', 'C3'], B4: ['C2', 'C3'] })[standingOf(order).reply?.class ?? ''] ?? [];

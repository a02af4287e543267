import type { Decision } from '../../profile.ts';
import { refuse } from '../causes.ts';
import { USER_KINDS, type SeReference, type UserKind } from '../reference.ts';
import type { Message, MessageType } from '../wire/messages.ts';

interface Way {
  readonly from: readonly UserKind[];
  readonly to: readonly (UserKind | 'hub')[];
}

const betweenOperators: Way = { from: ['PTO'], to: ['PTO'] };
const fromOperator: Way = { from: ['PTO'], to: ['hub'] };
const fromAnyone: Way = { from: USER_KINDS, to: ['hub'] };

/** Table 9.1, for the messages that a user may send. */
export const WAYS = {
  A1: betweenOperators,
  A2: betweenOperators,
  B1: betweenOperators,
  B2: betweenOperators,
  C1: betweenOperators,
  C2: betweenOperators,
  C3: betweenOperators,
  C4: betweenOperators,
  D1: betweenOperators,
  D2: betweenOperators,
  K1: fromOperator,
  K2: fromOperator,
  K3: fromOperator,
  K4: fromAnyone,
  K9: { from: ['PTO'], to: ['DSP', 'DQSP'] },
  L1: betweenOperators,
  P3: fromAnyone,
  P5: { from: ['PTO'], to: ['hub', 'NPA'] },
  P10: fromAnyone,
  Q1: { from: ['PTO'], to: ['hub', 'PTO'] },
  Q2: fromOperator,
  Q5: fromAnyone,
  Z1: { from: USER_KINDS, to: ['hub', ...USER_KINDS] },
} satisfies Partial<Record<MessageType, Way>>;
export type SendableType = keyof typeof WAYS;

export const isSendable = (type: string): type is SendableType => Object.hasOwn(WAYS, type);

export const canGoToHub = (type: SendableType): boolean => WAYS[type].to.some((kind) => kind === 'hub');

export function misaddressed(
  { type, sender, receiver }: Message<SendableType>,
  { participants, settings }: SeReference,
): Decision | undefined {
  const { from, to }: Way = WAYS[type];
  if (!from.some((kind) => kind === participants.get(sender)?.kind)) return refuse('NOT_AN_OPERATOR', 'sender');
  const kind = receiver === settings.hubCode ? 'hub' : participants.get(receiver)?.kind;
  if (receiver !== sender && to.some((allowed) => allowed === kind)) return undefined;
  const allowed = to.map((one) => (one === 'hub' ? settings.hubCode : `another registered ${one}`));
  return refuse('WRONG_RECEIVER', 'receiver', `it goes to ${allowed.join(' or ')}`);
}

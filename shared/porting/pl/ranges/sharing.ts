import type { Case } from '../../case.ts';
import type { Reading, ReadingAids } from '../../desk.ts';
import { within, type NumberRange } from '../../number-ranges.ts';
import {
  referenceOnly,
  rule,
  type Context,
  type FlowFault,
  type Inbound,
  type Refusal,
  type Rule,
} from '../../profile.ts';
import { loadReference, type Reference } from '../reference.ts';
import type { Exchange, X01, X02 } from '../wire/messages.ts';
import { answer, comeIntoForce, hearOfRemoval, lapse, proposalOf, propose, type AnswerFacts } from './agree.ts';
import { planAt } from './blocks.ts';
import { bookOf, headKey, pendingOf, type Pending } from './book-rows.ts';
import { numbersOf, refusalOf, type ProposalFacts } from './check-x01.ts';
import type { ExchangeReason } from './codes.ts';
import { caseIdOf, type Sharing } from './flow.ts';

// What joins the flow of X01 and X02 to the engine: its reader, and the reads that its rules rest on.

export { sharingFlow } from './flow.ts';

async function proposalFacts(context: Context<Reference>, _: undefined, x01: X01): Promise<ProposalFacts> {
  const { platform, reference, work, now } = context;
  const [provider, numbers] = [x01['providing-operator'], numbersOf(proposalOf(x01).items)];
  // The head comes first: an X01 that is opened or agreed after this read then fails the commit.
  await work.guard(headKey(provider));
  const [plan, book, pending] = await Promise.all([
    planAt(platform, now),
    bookOf(platform.store, provider),
    pendingOf(platform.store, provider),
  ]);
  const rivals: Pending[] = [];
  for (const other of pending.filter((one) => within(one.numbers, numbers).length > 0))
    if ((await context.otherCase(other.caseId))?.state !== 'NOT_AGREED') rivals.push(other);
  return { reference, plan, book, rivals };
}

async function answerFacts(
  { platform, reference, work, now }: Context<Reference>,
  { parties }: Sharing,
): Promise<AnswerFacts> {
  const [plan, head] = await Promise.all([planAt(platform, now), work.get(headKey(parties.providing))]);
  return { reference, plan, head: head! };
}

const MESSAGE_RULES: { X01: Rule<Reference, X01>; X02: Rule<Reference, X02> } = {
  X01: rule(proposalFacts, (_, x01, facts, now) => propose(x01, facts, now)),
  X02: rule(answerFacts, answer),
};

export const sharingRules: Readonly<Record<string, Rule<Reference, never>>> = {
  X02_DUE: rule(referenceOnly<Reference>, (current: Sharing, _, reference, now) => lapse(current, reference, now)),
  OPERATOR_LEFT: rule(referenceOnly<Reference>, (current: Sharing, _, reference, now) =>
    hearOfRemoval(current, reference, now),
  ),
  EFFECTIVE_DATE: rule(referenceOnly<Reference>, comeIntoForce),
};

export interface SharingArrival {
  readonly sender: string;
  readonly staff?: string;
  readonly via: 'soap' | 'json';
  readonly exchange: Exchange;
  /** As it came, for the journal. */
  readonly text: string;
}

/** The faults that have nothing to do with the case. */
function senderFault({ sender, via, exchange }: SharingArrival, { participants }: Reference): Refusal | undefined {
  const [field, stated] =
    exchange.type === 'X01'
      ? ['providing-operator', exchange.fields['providing-operator']]
      : ['response-operator', exchange.fields['response-operator']];
  if (via === 'soap' && participants.get(sender)?.sharesByPortal) return refusalOf('X_BY_PORTAL', field);
  if (stated !== sender) return refusalOf('X_WRONG_SENDER', field, `The sender is ${sender}.`);
  if (exchange.type === 'X01' && !exchange.fields['reference-id'].startsWith(sender))
    return refusalOf('X_FOREIGN_ID', 'reference-id', `The sender is ${sender}.`);
  return undefined;
}

/** A message's content, whatever its form and the order of its attributes. */
function contentOf({ type, fields }: Exchange): unknown {
  const { request, items } = type === 'X01' ? proposalOf(fields) : { request: fields, items: [] };
  return [type, Object.entries(request).sort(), items];
}

export async function readSharing(
  arrival: SharingArrival,
  { platform, digest }: ReadingAids<Reference>,
): Promise<Reading<Reference>> {
  const { sender, staff, exchange, text } = arrival;
  const inbound = {
    caseId: caseIdOf(exchange.fields['reference-id']),
    type: exchange.type,
    sender,
    staff,
    message: exchange.fields,
    fingerprint: digest('resend', JSON.stringify([sender, contentOf(exchange)])),
    received: { body: text, digest: digest('journal', text) },
  } as Inbound<never>;
  const refusal = senderFault(arrival, await loadReference(platform));
  return refusal ? { inbound, refusal } : { inbound, rule: MESSAGE_RULES[exchange.type] };
}

const FLOW_FAULTS: Readonly<Record<FlowFault, ExchangeReason>> = {
  ID_IN_USE: 'X_ID_IN_USE',
  UNKNOWN_CASE: 'X_UNKNOWN_ID',
  WRONG_STATE: 'X_CLOSED',
  WRONG_SENDER: 'X_WRONG_SENDER',
};

export const rewordSharing: (refusal: Refusal, message: Inbound, current: Case | undefined) => Refusal = ({
  reason,
  detail,
}) =>
  refusalOf(
    FLOW_FAULTS[reason as FlowFault],
    'reference-id',
    reason === 'WRONG_STATE' ? `It is ${detail}.` : undefined,
  );

export const sharingNumbers = (current: Case): readonly NumberRange[] => current.claim!.numbers;

import type { Instant } from '../../../platform/time/instant.ts';
import type { Day } from '../../../platform/time/zone.ts';
import { isReversed, normalised, within, without, type NumberRange } from '../../number-ranges.ts';
import type { Plan } from '../../plan/plan.ts';
import type { Refusal } from '../../profile.ts';
import { operatorOf, type Reference } from '../reference.ts';
import { WARSAW } from '../service.ts';
import type { Block } from './blocks.ts';
import type { Book } from './book.ts';
import type { Pending } from './book-rows.ts';
import type { ExchangeReason } from './codes.ts';
import { partiesOf, type SharingData } from './flow.ts';
import { applyItem, partsIn, rangeOf, type Item, type Layers, type Share, type Terms } from './layers.ts';

// Xnn section 1.3: the codes that an X01's content can earn.

export type Proposal = Pick<SharingData, 'request' | 'items'>;

export interface ProposalFacts {
  readonly reference: Reference;
  readonly plan: Plan<Block>;
  /** The provider's. */
  readonly book: Book;
  /** The provider's other X01s that await an X02 for any of the same numbers. */
  readonly rivals: readonly Pending[];
}

export const refusalOf = (reason: ExchangeReason, field: string, detail?: string): Refusal => ({
  reason,
  field,
  detail,
});

export const numbersOf = (items: readonly Item[]): NumberRange[] => normalised(items.map(rangeOf));

export const termsOf = (request: Proposal['request'], since: Instant): Terms => ({
  id: request['reference-id'],
  layer: request['allocation-type'],
  numberType: request['number-type'],
  using: request['using-operator'],
  services: request['services-operator'],
  network: request['network-operator'],
  since,
});

/** An agreement never reaches back: one that is made on or after its day takes effect at once. */
export const takesEffect = (request: Proposal['request'], agreedAt: Instant): Instant =>
  Math.max(agreedAt, WARSAW.at(request['effective-date'], '00:00'));

const span = ({ from, to }: NumberRange): string => `${from}-${to}`;

/** The first fault of an X01, if it has any. */
export function faultOfProposal(proposal: Proposal, facts: ProposalFacts, now: Instant): Refusal | undefined {
  const { reference, plan, book } = facts;
  return (
    dateFault(proposal, WARSAW.dayOf(now)) ??
    partyFault(proposal, reference) ??
    shapeFault(proposal, reference) ??
    holdingFault(proposal, plan) ??
    rivalFault(proposal, facts, now) ??
    // No agreement on these numbers comes after this one, so it meets them as they will be on its day.
    chainFault(proposal, book.layersAt(Infinity), now)
  );
}

function dateFault({ request }: Proposal, today: Day): Refusal | undefined {
  const [effective, detail] = [request['effective-date'], `Today is ${today}.`];
  const yearAhead = `${Number(today.slice(0, 4)) + 1}${today.slice(4)}`;
  if (request['create-date'] > today) return refusalOf('X_FUTURE_DATE', 'create-date', detail);
  if (effective < today) return refusalOf('X_PAST_EFFECT', 'effective-date', detail);
  return effective > yearAhead ? refusalOf('X_DISTANT_EFFECT', 'effective-date', detail) : undefined;
}

const UNKNOWN = { using: 'X_UNKNOWN_USER', services: 'X_UNKNOWN_SERVICES', network: 'X_UNKNOWN_NETWORK' } as const;

function partyFault({ request, items }: Proposal, reference: Reference): Refusal | undefined {
  const parties = partiesOf(request);
  if (!operatorOf(reference, parties.providing))
    return refusalOf('X_NOT_HOLDER', 'providing-operator', `${parties.providing} has been removed.`);
  // Otherwise a contract with an operator that was removed could never end.
  const onlyEnds = items.every(([operation]) => operation === 'DEL');
  const isKnown = (code: string): boolean =>
    onlyEnds ? reference.participants.has(code) : operatorOf(reference, code) !== undefined;
  const role = (['using', 'services', 'network'] as const).find((one) => !isKnown(parties[one]));
  return role && refusalOf(UNKNOWN[role], `${role}-operator`, `No operator has the code ${parties[role]}.`);
}

function shapeFault({ request, items }: Proposal, { settings }: Reference): Refusal | undefined {
  const reversed = items.map(rangeOf).find(isReversed);
  if (reversed) return refusalOf('X_BAD_RANGE', 'item', `${span(reversed)} ends before it begins.`);
  if (!settings.checksBlocks) return undefined;
  const [first, last] = request['number-type'] === '7' ? ['000', '999'] : ['00', '99'];
  const ragged = items.find(
    ([operation, from, to]) => operation === 'INS' && !(from.endsWith(first) && to.endsWith(last)),
  );
  return ragged && refusalOf('X_BAD_RANGE', 'item', `${span(rangeOf(ragged))} must run from ${first} to ${last}.`);
}

/** Whether UKE's decisions give the provider every number, with the type that the X01 says. */
export function holdingFault({ request, items }: Proposal, plan: Plan<Block>): Refusal | undefined {
  const numbers = numbersOf(items);
  const held = numbers
    .flatMap((range) => plan.over(range))
    .filter(({ assignment }) => assignment.holder === request['providing-operator']);
  const [foreign] = without(numbers, held);
  if (foreign) return refusalOf('X_NOT_HOLDER', 'item', `UKE has not assigned it ${span(foreign)}.`);
  const other = held.find(({ assignment }) => assignment.kind !== request['number-type']);
  return other && refusalOf('X_NUMBER_TYPE', 'number-type', `${span(other)} is of type ${other.assignment.kind}.`);
}

function rivalFault({ request, items }: Proposal, { book, rivals }: ProposalFacts, now: Instant): Refusal | undefined {
  const numbers = numbersOf(items);
  for (const { caseId, numbers: wanted } of rivals) {
    const [shared] = within(numbers, wanted);
    if (shared) return refusalOf('X_PENDING', 'item', `${caseId.slice(1)} awaits an X02 for ${span(shared)}.`);
  }
  for (const { terms, items: agreed } of book.aheadOf(takesEffect(request, now))) {
    const [shared] = within(numbers, numbersOf(agreed));
    const detail =
      shared && `${terms.id} changes ${span(shared)} on ${WARSAW.dayOf(terms.since)}. Name that day or later.`;
    if (detail) return refusalOf('X_PENDING', 'effective-date', detail);
  }
  return undefined;
}

/** Tries the items in order on a copy of the layer, so each meets what those before it did. */
function chainFault({ request, items }: Proposal, before: Layers, now: Instant): Refusal | undefined {
  const terms = termsOf(request, now);
  const layer = [...before[terms.layer]];
  const layers = { ...before, [terms.layer]: layer };
  for (const [index, item] of items.entries()) {
    const range = rangeOf(item);
    // A share of another type is from before UKE changed the range's, and is not in force.
    const meets = (name: Terms['layer']): Share[] =>
      partsIn(layers[name], range).filter((share) => share.terms.numberType === terms.numberType);
    const met = { I: meets('I'), U: meets('U') };
    const fault =
      item[0] === 'INS' ? insertFault(terms, met, request['providing-operator']) : deleteFault(terms, met, range);
    if (fault) return refusalOf(fault[0], fault[1], `See item ${index + 1}, ${span(fault[2] ?? range)}.`);
    applyItem(layer, item, terms);
  }
  return undefined;
}

type ItemFault = readonly [reason: ExchangeReason, field: string, numbers?: NumberRange];

const isHostedAs = (one: Terms, other: Terms): boolean =>
  one.services === other.services && one.network === other.network;

function insertFault(terms: Terms, met: Layers, provider: string): ItemFault | undefined {
  const [full] = within(met.I, met.U);
  if (full) return ['X_CHAIN_FULL', 'item', full];
  if (met[terms.layer][0]) return ['X_SAME_LAYER', 'item', met[terms.layer][0]];
  if (terms.layer === 'I') {
    if (met.U[0]) return ['X_SHARED', 'item', met.U[0]];
    return terms.using === provider ? undefined : ['X_CHANGED_USER', 'using-operator'];
  }
  const other = met.I.find((share) => !isHostedAs(share.terms, terms));
  const field = other?.terms.services === terms.services ? 'network-operator' : 'services-operator';
  return other && ['X_CHANGED_HOST', field, other];
}

function deleteFault(terms: Terms, met: Layers, range: NumberRange): ItemFault | undefined {
  // It must name the contract's own parties, since they are the ones who are asked.
  const own = met[terms.layer].filter((share) => share.terms.using === terms.using && isHostedAs(share.terms, terms));
  const [unshared] = without([range], own);
  if (unshared) return ['X_NOT_SHARED', 'item', unshared];
  return terms.layer === 'I' && met.U[0] ? ['X_UNDER_SHARING', 'item', met.U[0]] : undefined;
}

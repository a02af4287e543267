import type { Instant } from '../../../platform/time/instant.ts';
import { addDays } from '../../../platform/time/zone.ts';
import type { Plan } from '../../plan/plan.ts';
import type { Decision, Outgoing } from '../../profile.ts';
import { counting, deadlineMissed } from '../../report/figures.ts';
import { answeredAt, missing, rollCall, withAnswer } from '../../roll-call.ts';
import { operatorOf, type Reference } from '../reference.ts';
import { PLI_CBD, WARSAW } from '../service.ts';
import { endOf } from '../times.ts';
import type { X01, X02 } from '../wire/messages.ts';
import type { Block } from './blocks.ts';
import { agreeing, closing, opening, type Head } from './book-rows.ts';
import {
  faultOfProposal,
  holdingFault,
  numbersOf,
  refusalOf,
  takesEffect,
  termsOf,
  type Proposal,
  type ProposalFacts,
} from './check-x01.ts';
import { X02_REASONS, type X02Reason } from './codes.ts';
import { caseIdOf, partiesOf, ROLES, sharingFlow, type Sharing } from './flow.ts';

// Xnn sections 1.1 and 1.2: an X01 from its proposal to its end. These rules are pure.

export const proposalOf = ({ item, ...request }: X01): Proposal => ({
  request,
  items: item.map((one) => [one['operation-type'], one['number-from'], one['number-to']]),
});

/** The reasons of a REJECT that are this party's to give. */
export const reasonsFor = ({ parties }: Sharing, party: string): X02Reason[] =>
  party === parties.providing ? [203] : [200, 201, 202];

export function propose(x01: X01, facts: ProposalFacts, now: Instant): Decision {
  const proposal = proposalOf(x01);
  const refusal = faultOfProposal(proposal, facts, now);
  if (refusal) return { refusal };
  const { reference, book } = facts;
  const [parties, numbers] = [partiesOf(x01), numbersOf(proposal.items)];
  const call = rollCall(
    Object.values(parties).filter((code) => code !== parties.providing && operatorOf(reference, code)),
  );
  const lastDay = addDays(WARSAW.dayOf(now), reference.settings.x02Days);
  const opened = awaiting({
    id: caseIdOf(x01['reference-id']),
    flow: sharingFlow.name,
    state: 'AWAITING_X02',
    parties,
    deadlines: { X02_DUE: endOf(lastDay) },
    claim: { numbers },
    data: { ...proposal, call },
  });
  if (call.asked.length === 0) return agree(opened, { agreements: book.agreements.length }, now);
  return {
    case: opened,
    send: [{ type: 'X01', to: call.asked, fields: x01 }],
    writes: opening(parties.providing, book, { caseId: opened.id, numbers }),
  };
}

export interface AnswerFacts {
  readonly reference: Reference;
  readonly plan: Plan<Block>;
  readonly head: Head;
}

export function answer(current: Sharing, x02: X02, { reference, plan, head }: AnswerFacts, now: Instant): Decision {
  const [sender, reason, today] = [x02['response-operator'], Number(x02.reason), WARSAW.dayOf(now)];
  const { id, parties, data } = current;
  if (x02['response-date'] > today)
    return { refusal: refusalOf('X_FUTURE_DATE', 'response-date', `Today is ${today}.`) };
  const [reasons, mayAccept] = [reasonsFor(current, sender), sender !== parties.providing];
  if (x02.status === 'ACCEPT' ? !mayAccept || reason !== 0 : !reasons.includes(reason as X02Reason)) {
    const detail = `It may ${mayAccept ? 'ACCEPT with 0, or ' : 'only '}REJECT with ${reasons.join(', ')}.`;
    return { refusal: refusalOf('X_BAD_REASON', 'reason', detail) };
  }
  if (x02.status === 'REJECT') return close(current, x02, reference);

  // An import may have taken numbers from the provider since it sent the X01.
  const refusal = holdingFault(data, plan);
  if (refusal) return { refusal: { ...refusal, field: undefined } };
  if (answeredAt(data.call, sender) !== undefined) return {};
  const next = awaiting({ ...current, data: { ...data, call: withAnswer(data.call, sender, now) } });
  const send = [toOthers(current, x02, reference)];
  if (next.awaits) return { case: next, send };
  const agreed = agree(next, head, now);
  return { case: agreed.case, send, writes: [...agreed.writes, closing(parties.providing, id)] };
}

/** 204. */
export const lapse = (current: Sharing, reference: Reference, now: Instant): Decision => ({
  ...close(current, fromHub(current, 204, now), reference),
  measures: counting(deadlineMissed('X02_DUE', ...missing(current.data.call))),
});

/** 205 to 208: the lowest that applies. An operator that was gone before the X01 came was never asked, and does not count. */
export function hearOfRemoval(current: Sharing, reference: Reference, now: Instant): Decision {
  const { parties, data } = current;
  const involved = [parties.providing, ...data.call.asked];
  const first = ROLES.findIndex((role) => involved.includes(parties[role]) && !operatorOf(reference, parties[role]));
  return first < 0 ? {} : close(current, fromHub(current, (205 + first) as X02Reason, now), reference);
}

/** The book has known the day since the agreement, so only the case changes. */
export const comeIntoForce = (current: Sharing): Decision => ({
  case: { ...current, state: 'IN_FORCE', deadlines: {} },
});

/** A case has one turn, so it is the first of those who have yet to answer. */
function awaiting(current: Sharing): Sharing {
  const [next] = missing(current.data.call);
  return { ...current, awaits: ROLES.find((role) => current.parties[role] === next) };
}

function agree(current: Sharing, head: Head, now: Instant): Required<Pick<Decision, 'case' | 'writes'>> {
  const { request, items } = current.data;
  const since = takesEffect(request, now);
  const standing = since > now ? { state: 'AGREED', deadlines: { EFFECTIVE_DATE: since } } : { state: 'IN_FORCE' };
  return {
    case: { ...current, deadlines: {}, ...standing, data: { ...current.data, since } },
    writes: agreeing(current.parties.providing, head, { terms: termsOf(request, since), items }),
  };
}

function close(current: Sharing, x02: X02, reference: Reference): Decision {
  const rejection = { code: x02.reason, comments: x02.description };
  return {
    case: { ...current, state: 'NOT_AGREED', awaits: undefined, deadlines: {}, data: { ...current.data, rejection } },
    send: [toOthers(current, x02, reference)],
    writes: [closing(current.parties.providing, current.id)],
  };
}

const toOthers = ({ parties, data }: Sharing, x02: X02, reference: Reference): Outgoing => ({
  type: 'X02',
  to: [parties.providing, ...data.call.asked].filter(
    (code) => code !== x02['response-operator'] && operatorOf(reference, code),
  ),
  fields: x02,
});

const fromHub = ({ data }: Sharing, reason: X02Reason, now: Instant): X02 => ({
  'response-operator': PLI_CBD,
  'response-date': WARSAW.dayOf(now),
  'reference-id': data.request['reference-id'],
  status: 'REJECT',
  reason: String(reason),
  description: X02_REASONS[reason].en,
});

import { ABSENT, put, type Write } from '../../../platform/store/store.ts';
import { schedule, type Lane } from '../../../platform/tasks/due-rows.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import type { Decision, Refusal } from '../../profile.ts';
import { portFlow } from '../flows.ts';
import { folioKey } from '../keys.ts';
import { explain } from '../reference/catalogue.ts';
import { because } from '../reference/reasons.ts';
import type { Reference } from '../reference/reference.ts';
import { MX, zone } from '../service.ts';
import { numbersOf, rangesOf } from '../wire/fields.ts';
import { message, type Received } from '../wire/messages.ts';
import { timestampOf } from '../wire/timestamp.ts';
import { acknowledgement, askDonor } from './donor-answer.ts';
import { errorNotice } from './error-notice.ts';
import { judgePin, usePin, type KnownPin } from './pin.ts';
import { needsPin, type Accepted, type Donor, type Port, type Queued } from './port.ts';
import { contentFault, requestFault, type RequestFacts } from './request-checks.ts';
import { activationOn, opening, T12, T9 } from './timers.ts';

export interface PortFacts extends RequestFacts {
  /** The number's latest PIN, or for a queued request the one that it was judged by. */
  readonly pin?: KnownPin;
  /** The other requests that are queued for any of the numbers. */
  readonly waiting: readonly Port[];
}

// Keeps a number's line short, and no recipient can fill it for the others.
const MAX_QUEUED_BY_ONE = 10;

export const REQUEUE = 'requeue';

/** Has every queued request given the opening that the calendar now says. */
export const requeueAt = (lane: Lane, at: Instant, id: string): Write => ({
  ...schedule({ service: MX, lane, at, kind: REQUEUE, id }),
  expect: ABSENT,
});

export const queuedOf = ({ Pin, Numbers, attachments = [], ...request }: Received<'1001'>, now: Instant): Queued => ({
  request,
  portType: request.PortType,
  numbers: rangesOf(Numbers),
  attachments,
  arrivedAt: now,
});

/** 1001 (section 3.2.1). Out of hours only its PIN is judged now, and the rest when hours begin. */
export function requestPort(_none: undefined, request: Received<'1001'>, facts: PortFacts, now: Instant): Decision {
  const judged = needsPin(request) ? judgePin(facts.pin, request.Pin, request.RIDA, facts.reference, now) : undefined;
  const queued: Queued = { ...queuedOf(request, now), pin: judged?.verdict };
  // Others still wait within hours only for a moment after the calendar has changed, and they keep their turn.
  const own = opening(facts.reference, now);
  const opens = Math.max(own, ...facts.waiting.map(({ deadlines }) => deadlines.opening ?? 0));
  // The run that is moving the others may not have seen this one.
  const follow = opens > own ? [requeueAt('hub', now, request.PortID)] : [];
  if (opens > now) return enqueue(queued, facts, opens, [...(judged?.writes ?? []), ...follow]);

  const fault = requestFault(queued, facts);
  if (fault) return { refusal: fault, spendsId: true };
  // A guess is counted only when the answer tells whether it was right.
  const refusal = pinFault(queued, facts);
  return refusal ? { refusal, spendsId: true, writes: judged?.writes } : accept(queued, facts, now, now);
}

/** What a 1001 would meet once it is looked at. Of its PIN, only that it has one is checked. */
export function rehearsePort(_none: undefined, request: Received<'1001'>, facts: PortFacts, now: Instant): Decision {
  const queued = queuedOf(request, now);
  const refusal =
    requestFault(queued, facts) ?? (needsPin(request) && !request.Pin ? because('PIN_MISSING') : undefined);
  return refusal ? { refusal } : accept(queued, { ...facts, pin: undefined }, opening(facts.reference, now), now);
}

/** Business hours begin for a queued request. */
export function openQueued(port: Port, opens: Instant, facts: PortFacts, now: Instant): Decision {
  const refusal = requestFault(port.data, facts) ?? pinFault(port.data, facts);
  if (!refusal) return accept(port.data, facts, opens, now);
  const { PortID, PortType, RIDA } = port.data.request;
  const refusedWith = explain(refusal, facts.reference).ReasonCode;
  return {
    case: { ...port, state: 'PORT_REJECTED', deadlines: {}, data: { ...port.data, refusedWith } },
    refusal,
    send: [errorNotice(RIDA, { PortID, PortType, RejectedMessageID: '1001' }, refusal, facts.reference)],
  };
}

/** The holidays or the hours have changed. No message announced when a queued request opens, so it follows them. */
export function requeue(port: Port, _none: undefined, reference: Reference, now: Instant): Decision {
  const opens = opening(reference, now);
  return opens === port.deadlines.opening ? {} : { case: { ...port, deadlines: { opening: opens } } };
}

function pinFault({ pin }: Queued, facts: PortFacts): Refusal | undefined {
  if (pin && 'refusal' in pin) return pin.refusal;
  return pin && facts.pin?.usedBy ? because('NO_VALID_PIN') : undefined;
}

function donorOf({ holdings }: PortFacts): Donor | undefined {
  const server = holdings[0]?.server;
  return server && { DIDA: server.ida, DCR: server.cr };
}

function enqueue(queued: Queued, facts: PortFacts, opens: Instant, writes: readonly Write[]): Decision {
  const { PortID, RIDA } = queued.request;
  if (facts.waiting.filter(({ parties }) => parties.RIDA === RIDA).length >= MAX_QUEUED_BY_ONE) {
    return { refusal: because('QUEUE_FULL'), spendsId: true };
  }
  const port: Port = {
    id: PortID,
    flow: portFlow.name,
    state: 'QUEUED',
    // Nobody else has heard of it yet.
    parties: { RIDA },
    deadlines: { opening: opens },
    claim: contentFault(queued) ? undefined : { numbers: queued.numbers },
    data: { ...queued, donor: donorOf(facts) },
  };
  return { case: port, writes };
}

function accept(queued: Queued, facts: PortFacts, received: Instant, now: Instant): Decision {
  const { reference } = facts;
  const { numbers, request } = queued;
  const { PortID, FolioID, RIDA, RCR, ReqPortExecDate } = request;
  const donor = donorOf(facts)!;
  const firstWindow = activationOn(reference, reference.calendar.addBusinessDays(zone.dayOf(received), 1));
  const port: Port<Accepted> = {
    id: PortID,
    flow: portFlow.name,
    state: 'PORT_INDVAL_REQUESTED',
    parties: { RIDA, RCR, ...donor },
    deadlines: { T12: T12(reference, now) },
    claim: { numbers },
    data: {
      ...queued,
      donor,
      lastActivation: T9(reference, received),
      target: ReqPortExecDate ?? timestampOf(firstWindow),
    },
  };
  const folio = put(folioKey(FolioID), PortID);
  if (!needsPin(request)) return { ...askDonor(port, acknowledgement(port), reference, now), writes: [folio] };
  const used = facts.pin && usePin(facts.pin, PortID);
  return {
    case: port,
    send: [message('1201', [donor.DIDA], { PortID, Numbers: numbersOf(numbers) })],
    writes: [folio, ...(used?.writes ?? [])],
    signals: used?.signals,
  };
}

import type { Outcome } from '../../../platform/sms/receipts.ts';
import { DELIVERED } from '../../../platform/sms/sms.ts';
import { ABSENT, put } from '../../../platform/store/store.ts';
import { schedule } from '../../../platform/tasks/due-rows.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import { single } from '../../number-ranges.ts';
import type { Decision, Refusal } from '../../profile.ts';
import { pinKey } from '../keys.ts';
import { pinFlow, type PinState } from '../pin/flow.ts';
import type { MxCase } from '../process.ts';
import { explain } from '../reference/catalogue.ts';
import { because } from '../reference/reasons.ts';
import type { Reference } from '../reference/reference.ts';
import { MX } from '../service.ts';
import type { Holding } from '../serving.ts';
import { isMobile, listOf, numbersOf, PERSON, type PortType } from '../wire/fields.ts';
import { message, type Body } from '../wire/messages.ts';
import { timestampOf } from '../wire/timestamp.ts';
import { errorNotice } from './error-notice.ts';
import { faultOf, portTypesOf } from './numbers.ts';
import { isValid, PIN_USED, type Pin } from './pin.ts';
import { dateFault } from './port-id.ts';
import type { Donor } from './port.ts';
import { T8 } from './timers.ts';

interface PinRequestData {
  readonly requester: string;
  readonly request: Pick<Body<'2001'>, 'DIDA' | 'RIDA'>;
  readonly number: string;
  readonly portType: PortType;
  readonly donor: Donor;
  readonly generation: number;
  readonly receivedAt: Instant;
  /** The request for the same PIN before this one. */
  readonly earlier?: string;
  /** The state in the SMS centre's receipt. */
  readonly receipt?: string;
}

export type PinRequest = MxCase<PinState, PinRequestData>;

export interface PinFacts {
  readonly reference: Reference;
  readonly sender: string;
  /** Those of the message's DIDA and RIDA that are no participant's code. */
  readonly unknown: readonly string[];
  readonly holding: Holding;
  readonly latest?: Pin;
}

export const PIN_SMS = 'pin-sms';

/** While a PIN is valid, a new request gets the same one again and does not extend it (section 2.2.1, step 3.3). */
export function currentPin(number: string, latest: Pin | undefined, reference: Reference, now: Instant): Pin {
  const generation = (latest?.generation ?? 0) + 1;
  return isValid(latest, now)
    ? latest
    : { number, generation, madeAt: now, expiresAt: T8(reference, now), wrongGuesses: {} };
}

/** 2001 (section 2.2.1). */
export function requestPin(_none: undefined, request: Body<'2001'>, facts: PinFacts, now: Instant): Decision {
  const refusal = pinRequestFault(request, facts, now);
  if (refusal) return { refusal };
  const { PortID, DIDA, RIDA, Numbers } = request;
  const { holding, latest, sender } = facts;
  const { number } = holding;
  const donor = { DIDA: holding.server!.ida, DCR: holding.server!.cr };
  const pin = currentPin(number, latest, facts.reference, now);
  const isNew = pin !== latest;
  const opened: PinRequest = {
    id: PortID,
    flow: pinFlow.name,
    state: 'PIN_REQUESTED',
    // The donor sees the case only when the request came through its own network (section 2, assumption 3).
    parties: { requester: sender, ...(sender === donor.DCR && donor) },
    deadlines: { T8: pin.expiresAt },
    data: {
      requester: sender,
      request: { DIDA, RIDA },
      number,
      numbers: [single(number)],
      portType: portTypesOf(holding)[0]!,
      donor,
      generation: pin.generation,
      receivedAt: now,
      earlier: pin.lastRequest,
    },
  };
  return {
    case: opened,
    send: isNew ? [message('2004', [donor.DCR, donor.DIDA], { PortID, Numbers, ReceiptTime: timestampOf(now) })] : [],
    writes: [
      put(pinKey(number, pin.generation), { ...pin, lastRequest: PortID }, isNew ? ABSENT : undefined),
      schedule(
        { service: MX, lane: 'hub', at: now, kind: PIN_SMS, id: PortID },
        { number, generation: pin.generation },
      ),
    ],
  };
}

function pinRequestFault(
  { PortID, DIDA, RIDA, Numbers }: Body<'2001'>,
  facts: PinFacts,
  now: Instant,
): Refusal | undefined {
  const { holding, sender, unknown } = facts;
  const [range, ...others] = Numbers.NumberRange;
  if (others.length > 0 || range?.NumberFrom !== range?.NumberTo) return because('ONE_NUMBER_ONLY');
  if (unknown.length > 0) return because('UNKNOWN_PARTICIPANT', unknown.join(', '));
  if (!holding.kind) return faultOf('NOT_ASSIGNED', [holding]);
  if (![RIDA, DIDA, holding.server?.cr].includes(sender)) return because('SENDER_NOT_NAMED', 'RIDA');
  // A suspended participant still passes on its own subscribers' requests, so that they can leave it.
  const isOwn = [holding.server?.ida, holding.server?.cr].includes(sender);
  if (!isOwn && facts.reference.suspended.includes(sender)) return because('SUSPENDED', sender);
  return portTypesOf(holding).some(isMobile) ? dateFault(PortID, now) : faultOf('PIN_NOT_MOBILE', [holding]);
}

const confirmation = (
  { id, data }: PinRequest,
  received: Instant,
  delivered: Instant,
): Omit<Body<'2002'>, 'Timestamp'> => ({
  PortID: id,
  ...data.request,
  Numbers: numbersOf([single(data.number)]),
  ReceiptTime: timestampOf(received),
  DeliveryTime: timestampOf(delivered),
});

const TRIES = { es: 'Intentos', en: 'Tries' };

/** 2002 (section 2.2.2): the SMS centre took the message. The sandbox's counts no tries, and delivers at once. */
export function confirmSms(
  current: PinRequest,
  tries: number | undefined,
  { settings }: Reference,
  now: Instant,
): Decision {
  const { requester, receivedAt } = current.data;
  const Comments = tries === undefined ? undefined : `${TRIES[settings.language]}: ${tries}`;
  return {
    case: { ...current, state: 'PIN_DELIVERY_CONF' },
    send: [
      message('2002', [requester], { ...confirmation(current, receivedAt, now), Comments }),
      ...(tries === undefined ? [message('2005', [requester], confirmation(current, now, now))] : []),
    ],
  };
}

/** 2005 (section 2.2.4), once, and only while the PIN is of use. A receipt's own dates name no zone, and are not used. */
export function takeReceipt(current: PinRequest, { state, at }: Outcome, pin: Pin | undefined, now: Instant): Decision {
  if (current.data.receipt === DELIVERED) return {};
  const tells = state === DELIVERED && isValid(pin, now);
  return {
    case: { ...current, data: { ...current.data, receipt: state } },
    send: tells ? [message('2005', [current.data.requester], confirmation(current, at, at))] : [],
  };
}

export function failSms(current: PinRequest, cause: string, reference: Reference): Decision {
  const refused = { PortID: current.id, PortType: current.data.portType, RejectedMessageID: '2001' };
  return {
    case: { ...current, state: 'PIN_ERROR', deadlines: {} },
    send: [errorNotice(current.data.requester, refused, because('PIN_NOT_DELIVERED', cause), reference)],
  };
}

/** A 1001 used the PIN. Each request tells the one before it, so no row lists them all. */
export function completePinRequest(current: PinRequest): Decision {
  const { earlier } = current.data;
  return {
    case: current.state === 'PIN_ERROR' ? undefined : { ...current, state: 'PIN_GENERATION_COMPLETED', deadlines: {} },
    signals: earlier ? [{ caseId: earlier, name: PIN_USED }] : [],
  };
}

export interface ExpiryFacts {
  readonly reference: Reference;
  readonly pin?: Pin;
  /** A 1001 brought the right PIN in time, and waits for business hours. */
  readonly presented: boolean;
}

/** T8 runs out (section 2.2.2). Only the last requester hears of it. */
export function expirePin(current: PinRequest, _due: Instant, { reference, pin, presented }: ExpiryFacts): Decision {
  if (pin?.usedBy || presented) return { case: { ...current, state: 'PIN_GENERATION_COMPLETED', deadlines: {} } };
  const { requester, request, number, portType, donor } = current.data;
  const notice = message('1092', [requester], {
    PortType: portType,
    SubscriberType: PERSON,
    RecoveryFlagType: 'N',
    PortID: current.id,
    ...donor,
    RIDA: request.RIDA,
    RCR: request.RIDA,
    ...listOf([single(number)]),
    ...explain(because('PIN_EXPIRED'), reference),
  });
  return {
    case: { ...current, state: 'TERMINATED', deadlines: {} },
    send: pin?.lastRequest === current.id ? [notice] : [],
  };
}

import type { Instant } from '../../../platform/time/instant.ts';
import { countOf, numbersIn, without, type NumberRange } from '../../number-ranges.ts';
import type { Decision, Refusal } from '../../profile.ts';
import { explain } from '../reference/catalogue.ts';
import { because } from '../reference/reasons.ts';
import type { Reference } from '../reference/reference.ts';
import { ORIGINS, rangesOf, type Origin } from '../wire/fields.ts';
import { message, type Received } from '../wire/messages.ts';
import { timestampOf } from '../wire/timestamp.ts';
import { enlist, firstActivation, type ScheduleFacts } from './activation.ts';
import { documentFault, NO_DOCUMENTS, type Wanted } from './documents.ts';
import { countFault, faultOf, heldFault, rangeFault, type NumberFacts } from './numbers.ts';
import {
  about,
  everyoneIn,
  partiesFault,
  providersOf,
  repetitionFault,
  type Port,
  type Reversal,
  type Scheduled,
} from './port.ts';
import { T11, T13, T5 } from './timers.ts';

type Ported = Port<Scheduled>;

const DOCUMENTS: Record<Origin, Wanted> = {
  [ORIGINS.agreement]: NO_DOCUMENTS,
  [ORIGINS.order]: { exactly: 'M' },
  [ORIGINS.donor]: { exactly: 'EIN' },
};

const withReversal = (port: Ported, reversal: Reversal | undefined): Ported => ({
  ...port,
  deadlines: {},
  data: { ...port.data, reversal },
});

/** 4001 (section 4.3.1). It holds only the numbers that it lists, so the rest of the port can move on. */
export function requestReversal(
  port: Ported,
  request: Received<'4001'>,
  facts: NumberFacts & ScheduleFacts,
  now: Instant,
): Decision {
  const { OriginOfReq: origin, Numbers, Comments, attachments = [] } = request;
  const numbers = Numbers ? rangesOf(Numbers) : port.data.numbers;
  const refusal =
    partiesFault(port, request) ??
    timeFault(port, origin, facts.reference, now) ??
    rangeFault(numbers) ??
    (Numbers && countFault(request.TotalPhoneNums, numbers)) ??
    numbersFault(port, numbers, facts) ??
    documentFault('4001', request, attachments, DOCUMENTS[origin]);
  if (refusal) return { refusal };

  const documented = {
    ...port,
    claim: { numbers },
    data: { ...port.data, attachments: [...port.data.attachments, ...attachments] },
  };
  const reopened = withReversal(documented, { origin, numbers, comments: Comments });
  if (origin !== ORIGINS.agreement)
    return { case: { ...reopened, state: 'REVERSAL_PENDING', deadlines: { T13: T13(facts.reference, now) } } };
  return {
    case: { ...reopened, state: 'REVERSAL_REQUESTED', deadlines: { T11: T11(facts.reference, now) } },
    send: [
      message('4002', [port.data.request.RIDA], {
        ...about(port, numbers),
        DocType: 'ND',
        OriginOfReq: origin,
        Comments,
      }),
    ],
  };
}

function timeFault(
  { data: { execution } }: Ported,
  origin: Origin,
  reference: Reference,
  now: Instant,
): Refusal | undefined {
  if (now < execution.at) return because('NOT_YET_ACTIVE', timestampOf(execution.at));
  const ends = T5(reference, execution.day);
  return origin !== ORIGINS.order && now >= ends ? because('TOO_LATE_TO_REVERSE', timestampOf(ends)) : undefined;
}

const numbersFault = (port: Ported, numbers: readonly NumberRange[], facts: NumberFacts): Refusal | undefined =>
  faultOf(
    'NUMBERS_NOT_IN_PORT',
    [...numbersIn(without(numbers, port.data.numbers))].map((number) => ({ number })),
  ) ??
  faultOf(
    'PORTED_SINCE',
    facts.holdings.filter(({ lastPortId }) => lastPortId !== port.id),
  ) ??
  heldFault(facts);

/** 4003 (section 4.3.3). Its table has no yes or no, so a reason code is a refusal too. */
export function answerReversal(port: Ported, answer: Received<'4003'>, facts: ScheduleFacts, now: Instant): Decision {
  const { RIDAResponse, ReasonCode, Comments, attachments = [] } = answer;
  const refusal =
    repetitionFault(port, answer, [port.data.reversal!.numbers]) ??
    documentFault('4003', answer, attachments, NO_DOCUMENTS);
  if (refusal) return { refusal };
  if ((RIDAResponse ?? (ReasonCode ? 'N' : 'Y')) === 'Y') return acceptReversal(port, facts, now, Comments);
  const refused = explain(because('REVERSAL_NOT_AGREED', Comments), facts.reference);
  return rejectReversal(port, { ...refused, ReasonCode: ReasonCode ?? refused.ReasonCode }, now);
}

/** 4004 (section 4.3.4). */
export function acceptReversal(port: Ported, facts: ScheduleFacts, now: Instant, Comments?: string): Decision {
  const { origin, numbers, comments } = port.data.reversal!;
  const execution = firstActivation(facts, now);
  const PartialFlag = countOf(numbers) < countOf(port.data.numbers) ? 'Y' : undefined;
  const fields = {
    ...about(port, numbers),
    PartialFlag,
    ReasonCode: origin,
    ReversalDate: timestampOf(execution.at),
    Comments,
  } as const;
  return {
    case: { ...withReversal(port, { origin, numbers, comments, execution }), state: 'REVERSAL_SCHEDULED' },
    send: [message('4004', everyoneIn(port), fields)],
    writes: [enlist(port.id, execution)],
  };
}

/** 4005 (section 4.3.5). The port stands, and may be challenged again. */
export function rejectReversal(
  port: Ported,
  why: { ReasonCode: string; Comments: string },
  now: Instant,
  to = providersOf(port),
): Decision {
  const { numbers } = port.data.reversal!;
  const earlier = (port.data.refusedReversals ?? []).map((one) => ({ ...one, numbers: without(one.numbers, numbers) }));
  const refusedReversals = [
    ...earlier.filter((one) => one.numbers.length > 0),
    { numbers, code: why.ReasonCode, at: now },
  ];
  const data = { ...port.data, reversal: undefined, refusedReversals };
  return {
    case: { ...port, state: 'PORTED', deadlines: {}, claim: undefined, data },
    send: [message('4005', to, { ...about(port, numbers), ...why })],
  };
}

/** T11 runs out. */
export const lapseReversal = (port: Ported, _due: Instant, reference: Reference, now: Instant): Decision =>
  rejectReversal(port, explain(because('REVERSAL_NOT_ANSWERED'), reference), now);

/** T13 runs out. The specification names no outcome, so the case goes on waiting for its reviewer. */
export const flagOverdue = (port: Ported, due: Instant): Decision => ({
  case: withReversal(port, { ...port.data.reversal!, overdueSince: due }),
});

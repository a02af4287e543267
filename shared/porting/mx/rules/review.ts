import type { Instant } from '../../../platform/time/instant.ts';
import {
  countOf,
  firstReaching,
  normalised,
  numbersIn,
  sorted,
  without,
  type NumberRange,
} from '../../number-ranges.ts';
import type { Decision, Outgoing } from '../../profile.ts';
import { explain } from '../reference/catalogue.ts';
import { because } from '../reference/reasons.ts';
import type { Reference } from '../reference/reference.ts';
import { message } from '../wire/messages.ts';
import type { ScheduleFacts } from './activation.ts';
import { makeReady } from './donor-answer.ts';
import { faultOf, rangeFault } from './numbers.ts';
import {
  about,
  isScheduled,
  providersOf,
  type Accepted,
  type Port,
  type RejectedRange,
  type Rejection,
} from './port.ts';
import { acceptReversal, rejectReversal } from './reverse-port.ts';

/** A reviewer's word on a donor's rejection, or on its request for reversal. To uphold is to side with the donor. */
export interface Review {
  readonly uphold: boolean;
  /** For a partial rejection: the ranges that get a verdict of their own. */
  readonly ranges?: readonly (NumberRange & { readonly uphold: boolean })[];
  readonly comments?: string;
}

export function review(port: Port<Accepted>, verdict: Review, facts: ScheduleFacts, now: Instant): Decision {
  const rejection = isScheduled(port) ? undefined : port.data.rejection;
  if (verdict.ranges && !(rejection && 'ranges' in rejection)) return { refusal: because('VERDICT_IS_WHOLE') };
  if (!isScheduled(port)) return judgeRejection(port, rejection!, verdict, facts.reference, now);
  return verdict.uphold
    ? acceptReversal(port, facts, now, verdict.comments)
    : rejectReversal(port, explain(because('REVERSAL_UNFOUNDED', verdict.comments), facts.reference), now);
}

/** T2 runs out: the donor's answer stands, whole or partial (section 3.1.2, step 6). */
export const upholdUnreviewed = (port: Port<Accepted>, _due: Instant, reference: Reference, now: Instant): Decision =>
  judgeRejection(port, port.data.rejection!, { uphold: true }, reference, now);

function judgeRejection(
  port: Port<Accepted>,
  rejection: Rejection,
  verdict: Review,
  reference: Reference,
  now: Instant,
): Decision {
  const Comments = verdict.comments ?? rejection.comments;
  const unfounded = explain(because('REJECTION_UNFOUNDED', verdict.comments), reference);
  if ('code' in rejection) {
    return verdict.uphold
      ? rejectPort(port, rejection.code, Comments)
      : makeReady(port, { DIDAResponse: 'N', ...unfounded }, reference, now);
  }

  const own = verdict.ranges ?? [];
  const refusal =
    rangeFault(own) ??
    faultOf(
      'NUMBERS_NOT_REJECTED',
      [...numbersIn(without(own, rejection.ranges))].map((number) => ({ number })),
    );
  if (refusal) return { refusal };
  const exceptions = own.filter(({ uphold }) => uphold !== verdict.uphold);
  const overturned = normalised(verdict.uphold ? exceptions : without(rejection.ranges, exceptions));
  const upheld = cutOut(rejection.ranges, overturned);
  const { numbers } = port.data;
  const listed = sorted([
    ...cutOut(numbers, normalised(rejection.ranges)).map((range) => ({
      ...range,
      DIDAResponse: 'Y' as const,
      code: undefined,
    })),
    ...cutOut(rejection.ranges, normalised(upheld)).map((range) => ({
      ...range,
      DIDAResponse: 'Y' as const,
      code: unfounded.ReasonCode,
    })),
    ...upheld.map((range) => ({ ...range, DIDAResponse: 'N' as const })),
  ]);
  const NumberRange = listed.map(({ from, to, DIDAResponse, code }) => ({
    NumberFrom: from,
    NumberTo: to,
    DIDAResponse,
    ReasonCode: code,
  }));
  const notice = message('1093', providersOf(port), { ...about(port, listed), Numbers: { NumberRange }, Comments });

  const left = cutOut(numbers, normalised(upheld));
  if (left.length === 0) return rejectPort(port, (upheld[0] as RejectedRange).code, Comments, [notice]);
  if (countOf(left) === countOf(numbers)) return makeReady(port, {}, reference, now, [notice]);
  return makeReady(
    { ...port, data: { ...port.data, numbers: left, requested: numbers } },
    { PartialFlag: 'Y' },
    reference,
    now,
    [notice],
  );
}

/** Each range less the holes, which are in order. Ranges keep their own order, bounds and other fields. */
function cutOut<R extends NumberRange>(ranges: readonly R[], holes: readonly NumberRange[]): R[] {
  return ranges.flatMap((range) => {
    const near = holes.slice(firstReaching(holes, range.from), firstReaching(holes, range.to) + 1);
    return without([range], near).map((piece) => ({ ...range, ...piece }));
  });
}

const rejectPort = (
  port: Port<Accepted>,
  ReasonCode: string,
  Comments: string | undefined,
  before: readonly Outgoing[] = [],
): Decision => ({
  case: { ...port, state: 'PORT_REJECTED', deadlines: {} },
  send: [...before, message('1091', providersOf(port), { ...about(port), ReasonCode, Comments })],
});

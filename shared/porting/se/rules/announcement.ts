import type { Instant } from '../../../platform/time/instant.ts';
import type { NumberRange } from '../../number-ranges.ts';
import type { Decision, Outgoing } from '../../profile.ts';
import { counting, deadlineMissed } from '../../report/figures.ts';
import { missing, rollCall, withAnswer, type RollCall } from '../../roll-call.ts';
import { causeText, refuse, type Cause } from '../causes.ts';
import { hubMessageId } from '../ids.ts';
import { usersOf, type SeReference, type UserKind } from '../reference.ts';
import { referenceDataIn, type ReferenceData } from '../register/records.ts';
import { withoutSubscriber } from '../wire/redact.ts';
import type { Message } from '../wire/messages.ts';
import { timestampOf } from '../wire/timestamp.ts';
import { changed, flagged, labelOf, lengthOf, type Facts, type Process } from './process.ts';

interface Notice {
  readonly type: 'K3' | 'K6' | 'Q4';
  readonly to: readonly string[];
  readonly fields: {
    readonly portingId: string;
    readonly firstNumber: string;
    readonly lastNumber: string;
    readonly cause?: string;
  };
}

/** News of the register, which is repeated until everyone has acknowledged it (sections 6.3.2, 6.6.1 and 6.11). */
export interface Announcement {
  readonly notices: readonly (Notice & { readonly messageId: string })[];
  /** The ids of the case's earlier notices, whose acknowledgements may still be on their way. */
  readonly earlier: readonly string[];
  readonly version: number;
  readonly sentAt: Instant;
  readonly call: RollCall;
  /** News of other numbers that was still being repeated when this went out. It shares this one's timers. */
  readonly alongside?: Announcement;
}

/** The first sending and two repeats (table 8.3). */
const LAST_VERSION = 3;
const ROUTING_DOMAIN: readonly UserKind[] = ['PTO', 'NPA', 'LEA'];

const codesOf = (reference: SeReference, kinds: readonly UserKind[]): string[] =>
  usersOf(reference, kinds).map(({ code }) => code);

export const k3 = (reference: SeReference, numbers: NumberRange, data: ReferenceData, except?: string): Notice => ({
  type: 'K3',
  to: codesOf(reference, ROUTING_DOMAIN).filter((code) => code !== except),
  fields: { ...labelOf(numbers), ...referenceDataIn(data) },
});

export function k6(reference: SeReference, numbers: NumberRange, data: ReferenceData, subscriber?: object): Notice {
  const { portingId, portingTime, donorNetwork, recipientNetwork, geographicalInformation } = data;
  const routing = { portingId, portingTime, donorNetwork, recipientNetwork, geographicalInformation };
  return { type: 'K6', to: codesOf(reference, ['ESE']), fields: { ...labelOf(numbers), ...routing, ...subscriber } };
}

/** A range transfer moves no subscriber, so the emergency service is not told of it (section 6.9.2). */
export const q4 = (reference: SeReference, numbers: NumberRange, portingId: string, cause: Cause): Notice => ({
  type: 'Q4',
  to: codesOf(reference, cause === 'RANGE_TRANSFERRED' ? ROUTING_DOMAIN : [...ROUTING_DOMAIN, 'ESE']),
  fields: { ...labelOf(numbers), portingId, cause: causeText(cause) },
});

function sendingOf({ notices, call, version }: Announcement, before: Instant): Outgoing[] {
  const awaited = new Set(missing(call));
  return notices
    .map(({ type, to, fields, messageId }) => ({
      type,
      to: to.filter((party) => awaited.has(party)),
      broadcast: true,
      fields: { ...fields, messageId, version: String(version), previousTimestamp: timestampOf(before) },
    }))
    .filter(({ to }) => to.length > 0);
}

/** It takes the place of the case's earlier announcement, unless that is given as `alongside`. */
export function announce<P extends Process>(
  current: P,
  notices: readonly Notice[],
  reference: SeReference,
  now: Instant,
  alongside?: Announcement,
): { case: P; send: Outgoing[] } {
  const { announcement: last, kind } = current.data;
  const earlier = [...(last?.earlier ?? []), ...(last?.notices ?? []).map(({ messageId }) => messageId)];
  const announcement: Announcement = {
    // The leading 0 keeps these ids apart from those of messages that are sent once.
    notices: notices.map((notice, index) => ({
      ...notice,
      messageId: hubMessageId(current.id, `0${earlier.length + index + 1}`, now),
    })),
    earlier,
    version: 1,
    sentAt: now,
    call: rollCall(notices.flatMap(({ to }) => to)),
    alongside,
  };
  const deadlines = { T2: now + lengthOf(reference, kind, 'T1', 'T2'), T3: undefined };
  return { case: changed(current, { deadlines, data: { announcement } }), send: sendingOf(announcement, now) };
}

const closed = <P extends Process>(current: P): P =>
  changed(current, {
    state: current.state === 'BROADCAST' ? 'ACTIVE_PENDING' : current.state,
    deadlines: { T2: undefined, T3: undefined },
  });

/** The announcement, and then the one alongside it. */
const bothOf = (announcement: Announcement | undefined): Announcement[] =>
  announcement ? [announcement, ...bothOf(announcement.alongside)] : [];

function withEach(announcement: Announcement, change: (one: Announcement) => Announcement): Announcement {
  const { alongside } = announcement;
  return { ...change(announcement), alongside: alongside && change(alongside) };
}

const unanswered = (announcement: Announcement): Announcement[] =>
  bothOf(announcement).filter(({ call }) => missing(call).length > 0);

/** K4 and Q5. */
export function acknowledge(current: Process, message: Message<'K4' | 'Q5'>, _: Facts, now: Instant): Decision {
  const before = current.data.announcement;
  const { type, sender, oppositeMessageId } = message;
  const notice = bothOf(before)
    .flatMap(({ notices }) => notices)
    .find(({ messageId }) => messageId === oppositeMessageId);
  if (!notice && before?.earlier.includes(oppositeMessageId)) return {};
  if (!before || !notice || !notice.to.includes(sender) || (notice.type === 'Q4') !== (type === 'Q5'))
    return refuse('UNKNOWN_MESSAGE', 'oppositeMessageId');
  if (type === 'K4' && message.portingId !== notice.fields.portingId) return refuse('UNKNOWN_MESSAGE', 'portingId');
  const announcement = withEach(before, (one) =>
    one.notices.includes(notice) ? { ...one, call: withAnswer(one.call, sender, now) } : one,
  );
  const next = changed(current, { data: { announcement } });
  return { case: unanswered(announcement).length === 0 ? closed(next) : next };
}

/** T2 and T3. */
export function remind(current: Process, _due: Instant, { reference }: Facts, now: Instant): Decision {
  const before = current.data.announcement!;
  const open = unanswered(before);
  if (before.version === LAST_VERSION) {
    const flags = open.map(
      ({ notices, call }) => `Escalated: no acknowledgement of ${notices[0]!.type} from ${missing(call).join(', ')}`,
    );
    const silent = open.flatMap(({ call }) => missing(call));
    return { case: flagged(closed(current), ...flags), measures: counting(deadlineMissed('T3', ...silent)) };
  }
  const repeated = (one: Announcement): Announcement =>
    one.version < LAST_VERSION ? { ...one, version: one.version + 1, sentAt: now } : one;
  // After an outage the next reminder still leaves time to answer this one.
  const deadlines = { T2: undefined, T3: now + lengthOf(reference, current.data.kind, 'T3') };
  return {
    case: changed(current, { deadlines, data: { announcement: withEach(before, repeated) } }),
    send: open.toReversed().flatMap((one) => (one.version < LAST_VERSION ? sendingOf(repeated(one), one.sentAt) : [])),
  };
}

/** Section 13.5. A later reminder goes without the name and address. */
export const forgetSubscriber = (announcement: Announcement | undefined): Announcement | undefined =>
  announcement && {
    ...announcement,
    notices: announcement.notices.map((notice) => ({ ...notice, fields: withoutSubscriber(notice.fields) })),
  };

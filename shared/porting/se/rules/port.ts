import type { Instant } from '../../../platform/time/instant.ts';
import type { Round } from '../../matching.ts';
import { normalised, type NumberRange } from '../../number-ranges.ts';
import type { Outgoing } from '../../profile.ts';
import type { SeReference } from '../reference.ts';
import type { ReferenceRecord } from '../register/records.ts';
import type { Message } from '../wire/messages.ts';
import { instantOf } from '../wire/timestamp.ts';
import { forgetSubscriber } from './announcement.ts';
import { changed, labelOf, lengthOf, type Process } from './process.ts';

export type Side = 'recipient' | 'donor';

/** A K1 or a K2. */
export type Report = Message<'K1' | 'K2'>;

/** A request that the hub has relayed. */
export interface Asked {
  readonly messageId: string;
  readonly at: Instant;
  /** The result that it was answered with. */
  readonly result?: string;
  /** The report has already counted its answer as missing. */
  readonly isMissed?: boolean;
}

/** The latest matched pair, which is in the register. */
interface Agreed {
  readonly numbers: NumberRange;
  readonly record: ReferenceRecord;
  /** For K6, until that is sent. */
  readonly subscriber?: object;
  readonly isOnTime: boolean;
}

interface PortData {
  readonly portingId: string;
  /** As ordered, then as the donor accepted them, and then as matched. */
  readonly numbers: NumberRange;
  readonly effectiveAt: Instant;
  /** The porting time of a change that has yet to be matched. */
  readonly proposed?: Instant;
  readonly orderedAt: Instant;
  /** Table 8.1. */
  readonly orderStatus: 'Order Sent' | 'Accepted Order' | 'Change Order' | 'Cancel Order';
  readonly wasAccepted?: boolean;
  /** By type. `consultation` is the second B1 of a later port. */
  readonly asked: Readonly<Partial<Record<'B1' | 'C1' | 'C3' | 'D1' | 'consultation', Asked>>>;
  /** Its place in a coherent order, and the case of that order's first part. */
  readonly part?: { readonly position: number; readonly total: number; readonly first: string };
  readonly round: Round<Side, Report>;
  /** How many L4 this round has had. */
  readonly chased?: number;
  /** A change or a cancellation was asked for in time, and its reports have yet to match. */
  readonly isAmending?: boolean;
  readonly agreed?: Agreed;
}

export type Port = Process<PortData>;

const ENDS = ['ACTIVE', 'CANCELLED', 'TERMINATED'];
const LAPSING = ['ORDER_SENT', 'ACCEPTED_ORDER', 'PART_REJECTED', 'UNMATCHED'];

export const hasEnded = ({ state }: Pick<Port, 'state'>): boolean => ENDS.includes(state);

const portingTimeOf = ({ data }: Port): Instant =>
  data.agreed ? instantOf(data.agreed.record.portingTime) : data.effectiveAt;

/** Until when it can be changed or cancelled (sections 6.4 and 6.5). An order that nobody has accepted always can. */
export const cutOffOf = (port: Port, reference: SeReference): Instant | undefined =>
  port.data.agreed || port.data.wasAccepted
    ? portingTimeOf(port) - lengthOf(reference, port.data.kind, 'REFDATA2')
    : undefined;

export const isOpen = (asked: Asked | undefined): boolean => asked !== undefined && asked.result === undefined;

const ANSWERER = { B1: 'donor', C1: 'donor', C3: 'donor', D1: 'recipient', consultation: 'initialDonor' } as const;

/** For a port that a timer ends: the operators that left a request unanswered past T1 (section 13.5). */
export function withSilence(port: Port, reference: SeReference, now: Instant): { port: Port; silent: string[] } {
  const { parties, data } = port;
  const [asked, silent] = [{ ...data.asked }, [] as string[]];
  for (const request of Object.keys(asked) as (keyof typeof ANSWERER)[]) {
    const one = asked[request]!;
    if (!isOpen(one) || now <= one.at + lengthOf(reference, data.kind, 'T1')) continue;
    asked[request] = { ...one, isMissed: true };
    silent.push(parties[ANSWERER[request]]!);
  }
  return { port: changed(port, { data: { asked } }), silent };
}

function turnIn({ state, data: { asked, round, isAmending, agreed } }: Port): string | undefined {
  if (ENDS.includes(state)) return undefined;
  if (state === 'PENDING') return round.recipient ? 'donor' : 'recipient';
  if (agreed && !isAmending && state !== 'UNMATCHED') return undefined;
  if (isOpen(asked.consultation)) return 'initialDonor';
  return [asked.B1, asked.C1, asked.C3].some(isOpen) ? 'donor' : 'recipient';
}

/** Brings into line all that follows from a port's state: its numbers, whose turn it is, and the timers that end with it. */
export function settled(port: Port, reference: SeReference, now: Instant): Port {
  const { state, deadlines, data } = port;
  const isOver = ENDS.includes(state);
  const round = state === 'PENDING' ? data.round : {};
  const reported = Object.values(round).flatMap(({ result, firstNumber: from, lastNumber: to }) =>
    result === 'OK' ? [{ from, to }] : [],
  );
  const numbers = isOver ? [] : normalised([...reported, ...(data.agreed ? [data.agreed.numbers] : [])]);
  const lapses = LAPSING.includes(state) && !data.agreed;
  const next = changed(port, {
    claim: numbers.length > 0 ? { numbers } : undefined,
    deadlines: {
      K1K2WAIT: state === 'PENDING' ? deadlines.K1K2WAIT : undefined,
      PORTTIME3: state === 'PART_REJECTED' ? deadlines.PORTTIME3 : undefined,
      PORTING: data.agreed && !isOver && state !== 'MATCH' ? portingTimeOf(port) : undefined,
      LAPSE: lapses ? Math.max(data.effectiveAt, now) + lengthOf(reference, data.kind, 'LAPSE') : undefined,
    },
    data: {
      round,
      chased: state === 'PENDING' ? data.chased : undefined,
      announcement: isOver ? forgetSubscriber(data.announcement) : data.announcement,
    },
  });
  return { ...next, awaits: turnIn(next) };
}

/** L2, L3 or L4. */
export const toSides = (
  { parties, data }: Port,
  type: 'L2' | 'L3' | 'L4',
  cause?: string,
  sides: readonly Side[] = ['recipient', 'donor'],
): Outgoing => ({
  type,
  to: sides.map((side) => parties[side]!),
  fields: { ...labelOf(data.numbers), portingId: data.portingId, cause },
});

import type { Attachment } from '../../../platform/attachments.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import { sameNumbers, type NumberRange } from '../../number-ranges.ts';
import type { Refusal } from '../../profile.ts';
import type { PortState } from '../flows.ts';
import type { Activation, MxCase } from '../process.ts';
import { because } from '../reference/reasons.ts';
import { listOf, PERSON, PORT_TYPES, rangesOf, type Origin, type PortType } from '../wire/fields.ts';
import type { AboutPort, Body, RepeatingPort } from '../wire/messages.ts';
import type { Timestamp } from '../wire/timestamp.ts';
import { rangeFault } from './numbers.ts';

/** The 1001, without its PIN and its numbers. */
export type Request = Omit<Body<'1001'>, 'Pin' | 'Numbers'>;

/** What a PIN was worth when its 1001 arrived. */
export type PinVerdict = { readonly generation: number; readonly madeAt: Instant } | { readonly refusal: Refusal };

export interface Donor {
  readonly DIDA: string;
  readonly DCR: string;
}

export interface Queued {
  readonly request: Request;
  readonly portType: PortType;
  readonly numbers: readonly NumberRange[];
  /** The numbers of the 1001, once a partial rejection has left fewer. */
  readonly requested?: readonly NumberRange[];
  /** Those of the 1001 first, then those of later messages. */
  readonly attachments: readonly Attachment[];
  readonly arrivedAt: Instant;
  readonly pin?: PinVerdict;
  readonly donor?: Donor;
  /** The reason code, if it was refused when business hours began. */
  readonly refusedWith?: string;
}

export interface Accepted extends Queued {
  readonly donor: Donor;
  /** T9. */
  readonly lastActivation: Instant;
  /** The date that the subscriber asked for, or else the first window of Table 3. */
  readonly target: Timestamp;
  readonly rejection?: Rejection;
}

export interface RejectedRange extends NumberRange {
  readonly code: string;
}

/** The donor's 1004: of the whole port with one code, or of some ranges with a code for each. */
export type Rejection = { readonly comments?: string } & (
  { readonly code: string } | { readonly ranges: readonly RejectedRange[] }
);

export interface Scheduled extends Accepted {
  readonly execution: Activation & { readonly cancelBy: Instant };
  /** The reversal that is under way, or that was carried out. */
  readonly reversal?: Reversal;
  /** For each number, the last reversal that was rejected. */
  readonly refusedReversals?: readonly {
    readonly numbers: readonly NumberRange[];
    readonly code: string;
    readonly at: Instant;
  }[];
}

export interface Reversal {
  readonly origin: Origin;
  readonly numbers: readonly NumberRange[];
  readonly comments?: string;
  /** When T13 ran out, if it has. */
  readonly overdueSince?: Instant;
  readonly execution?: Activation;
}

export type Port<D extends Queued = Queued> = MxCase<PortState, D>;

export const isScheduled = (port: Port): port is Port<Scheduled> => 'execution' in port.data;

/** A person's port of a line in service, which a PIN authorises in place of documents (section 3.1.1). */
export const needsPin = ({ SubscriberType, RecoveryFlagType, PortType }: Request): boolean =>
  SubscriberType === PERSON && RecoveryFlagType === 'N' && PortType !== PORT_TYPES['non-geographic'];

/** The fields that the hub's messages about a port begin with. */
export function about<D extends Queued>(
  { data }: Port<D>,
  numbers = data.numbers,
): Omit<AboutPort, 'Timestamp' | keyof Donor> & D['donor'] & object {
  const { PortType, SubscriberType, RecoveryFlagType, PortID, RIDA, RCR } = data.request;
  return Object.assign(
    { PortType, SubscriberType, RecoveryFlagType, PortID, RIDA, RCR, ...listOf(numbers) },
    data.donor,
  );
}

/** The recipient, and the donor once it has heard of the port. */
export const providersOf = ({ parties: { RIDA = '', DIDA = RIDA } }: Port): string[] => [RIDA, DIDA];
export const everyoneIn = ({ parties }: Port): string[] => Object.values(parties);

/** Checks the parties that a later message repeats from its 1001. */
export function partiesFault({ data: { request, donor } }: Port, message: RepeatingPort): Refusal | undefined {
  const known: Partial<RepeatingPort> = { ...request, ...donor };
  const role = (['DIDA', 'DCR', 'RIDA', 'RCR'] as const).find(
    (name) => message[name] && known[name] && message[name] !== known[name],
  );
  return role && because('PARTIES_DIFFER', `${role}=${known[role]}`);
}

/** Checks the parties, and that any numbers in the message are one of the lists that it may repeat. */
export function repetitionFault(port: Port, message: RepeatingPort, lists = [port.data.numbers]): Refusal | undefined {
  const given = message.Numbers && rangesOf(message.Numbers);
  // A queued request has not been checked, and must be cancellable however wrong its ranges are.
  const isGiven = (list: readonly NumberRange[]): boolean =>
    !given || JSON.stringify(given) === JSON.stringify(list) || (!rangeFault(given) && sameNumbers(given, list));
  return partiesFault(port, message) ?? (lists.some(isGiven) ? undefined : because('NUMBERS_DIFFER'));
}

import { MINUTE, type Instant } from '../../../platform/time/instant.ts';
import type { Case } from '../../case.ts';
import type { NumberRange } from '../../number-ranges.ts';
import type { Outgoing } from '../../profile.ts';
import type { SeReference } from '../reference.ts';
import type { Holding } from '../register/holding.ts';
import { zone } from '../service.ts';
import type { NumberKind } from '../settings.ts';
import type { Message } from '../wire/messages.ts';
import type { Announcement } from './announcement.ts';

/** What any Swedish case keeps. */
export interface Kept {
  /** It chooses the timers. */
  readonly kind: NumberKind;
  /** The numbers that it was opened with. */
  readonly named: readonly NumberRange[];
  readonly portingId?: string;
  /** When it changes the register. */
  readonly effectiveAt?: Instant;
  /** What its request said, less the subscriber. */
  readonly request?: Readonly<Record<string, string>>;
  readonly rejectCodes?: readonly string[];
  readonly flags?: readonly string[];
  /** The latest. */
  readonly announcement?: Announcement;
}

export type Process<D = unknown> = Case<string, Kept & D>;

export interface Facts {
  readonly reference: SeReference;
  readonly caseId: string;
}

/** With how the label's numbers stand. */
export interface NumberFacts extends Facts {
  readonly holding: Holding;
  /** Whether another case holds any of them. Only a rule that claims numbers is told. */
  readonly isBusy?: boolean;
}

interface Change<D> extends Partial<Pick<Case, 'state' | 'claim' | 'awaits'>> {
  /** Undefined stops a timer. */
  readonly deadlines?: Readonly<Record<string, Instant | undefined>>;
  readonly data?: Partial<D> | Partial<Kept>;
}

export function changed<P extends Process>(current: P, { deadlines, data, ...rest }: Change<P['data']>): P {
  const running = Object.entries({ ...current.deadlines, ...deadlines }).filter(([, at]) => at !== undefined);
  return { ...current, ...rest, deadlines: Object.fromEntries(running), data: { ...current.data, ...data } };
}

export const flagged = <P extends Process>(current: P, ...flags: readonly string[]): P =>
  flags.length === 0
    ? current
    : changed(current, { data: { flags: [...new Set([...(current.data.flags ?? []), ...flags])] } });

type Elapsed = 'T1' | 'T2' | 'T3' | 'K1K2WAIT' | `REFDATA${1 | 2 | 3}` | 'LAPSE';

/** The timers' lengths, added up. */
export const lengthOf = ({ settings }: SeReference, kind: NumberKind, ...timers: readonly Elapsed[]): number =>
  timers.reduce((sum, timer) => sum + settings[kind][timer] * MINUTE, 0);

/** The same time of day, so many working days on. */
export function workingDaysOn(
  { settings, calendar }: SeReference,
  kind: NumberKind,
  timer: `PORTTIME${1 | 2 | 3}`,
  start: Instant,
): Instant {
  const day = calendar.addBusinessDays(zone.dayOf(start), settings[kind][timer]);
  return zone.at(day, zone.wallClock(start).slice(11, 16));
}

export const labelOf = ({ from, to }: NumberRange): { firstNumber: string; lastNumber: string } => ({
  firstNumber: from,
  lastNumber: to,
});

/** Passes a message on with its sender's own label. */
export const relay = ({ type, ...fields }: Message): Outgoing => ({ type, to: [fields.receiver], fields });

/** The hub's answer, about the same numbers. */
export const answer = ({ sender, firstNumber, lastNumber }: Message, type: string, fields: object): Outgoing => ({
  type,
  to: [sender],
  fields: { firstNumber, lastNumber, ...fields },
});

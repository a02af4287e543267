import type { Instant } from '../../../platform/time/instant.ts';
import type { Day } from '../../../platform/time/zone.ts';
import type { Case } from '../../case.ts';
import type { Outgoing } from '../../profile.ts';
import type { State } from '../flows.ts';
import type { Kind, NumberType } from '../service.ts';
import type { ExxType, Fields, InboundType } from '../wire/messages.ts';

/** An operator's message, which has passed the schema. */
export interface Message {
  readonly type: InboundType;
  readonly sender: string;
  readonly fields: Fields;
  /** Its package's. A message that came as JSON has none. */
  readonly kind?: Kind;
  /** Its dates and the curfew are judged by this, however late its package is worked on. */
  readonly arrivedAt: Instant;
}

export interface Letter extends Outgoing {
  readonly type: ExxType;
  readonly fields: Fields;
  readonly kind: Kind;
}

/** The register's entry for a number. With no routing number it is back with whoever has the right to its range. */
export interface Routing {
  readonly provider: string;
  readonly servicesOperator?: string;
  readonly networkOperator?: string;
  readonly routingNumber?: string;
  readonly numberType: NumberType;
}

export interface Data {
  readonly kind: Kind;
  /** The opening message. An E03 has the subscriber's data. */
  readonly request: Fields;
  readonly openedAt: Instant;
  readonly numberType?: NumberType;
  /** The message that the case waits to have delivered, and who has yet to take it. */
  readonly pending?: { readonly type: ExxType; readonly to: readonly string[] };
  /** When the donor was given the E03. */
  readonly askedAt?: Instant;
  /** From the E06. */
  readonly earliestDay?: Day;
  /** From the E12. */
  readonly portingDay?: Day;
  /** Set when the register is written. */
  readonly effectiveAt?: Instant;
  /** The reason of the E16, E17 or E18 that ended it. */
  readonly ended?: { readonly by: ExxType; readonly code: string };
}

export type PlCase = Case<State, Data>;

export const isExx = (current: Case): current is PlCase => !current.id.startsWith('X');

/** An intervention or a transformation may be done on the day. */
export const isUrgent = ({ data }: PlCase): boolean => data.request.operation !== 'INSERT';

export const hasAttorney = ({ attorney }: Fields): boolean => attorney === 'true';

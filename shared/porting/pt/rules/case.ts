import type { Instant } from '../../../platform/time/instant.ts';
import type { Case } from '../../case.ts';
import type { NumberRange } from '../../number-ranges.ts';
import type { RollCall } from '../../roll-call.ts';
import type { CaseSet } from '../../sets.ts';
import type { State } from '../flows.ts';
import type { Fields } from '../wire/parameters.ts';

/** A provider's message, which has passed its table. */
export interface Message {
  readonly sender: string;
  readonly fields: Fields;
}

/** A broadcast's confirmations. One that comes after `due` is late, and is still recorded. */
export interface Round {
  readonly call: RollCall;
  readonly due: Instant;
}

export interface Data {
  readonly initiator: string;
  /** T0. */
  readonly openedAt: Instant;
  /** How many message ids the flow has used. */
  readonly serial: number;
  /** The id of the message that gives rise to the hub's next. */
  readonly last?: string;
  /** What the opening message said, with the customer's data. */
  readonly request: Fields;
  /** What the hub's messages say of the flow, to anyone. */
  readonly terms: Fields;
  /** The agreed time of a port, or the time of a change or a return. */
  readonly effectiveAt?: Instant;
  /** T9, T13 or T17. */
  readonly cancelBy?: Instant;
  /** Everyone has heard of the flow. */
  readonly isAnnounced?: boolean;
  /** When the 008 or 009 came. */
  readonly concludedAt?: Instant;
  /** The 011s, or the 015s of a notice. */
  readonly updates?: Round;
  readonly cancellation?: Round & { readonly at: Instant };
  /** The timers that a party has overrun. */
  readonly overrun?: readonly string[];

  /** When the holder was sent the request. */
  readonly relayedAt?: Instant;
  readonly answer?: 'confirmed' | 'rejected';
  /** The other parts of a coherent request, once it is whole. */
  readonly parts?: readonly string[];
  /** The returns in whose quarantine a port's numbers are. */
  readonly returns?: readonly string[];
  /** The ranges that a return has yet to announce. */
  readonly unsent?: readonly NumberRange[];
}

/** A flow, in the specification's word. Its id is the NumeroOrdemER. */
export type PtCase = Case<State, Data>;

/** The flows that share a provider's order number: one, or the parts of a coherent request. */
export type Order = CaseSet<{ readonly t0: Instant; readonly holder: string }>;

export const orderName = (provider: string, { NumeroOrdemPrestador }: Fields): string =>
  `${provider}#${NumeroOrdemPrestador}`;

export const rangeIn = (fields: Fields): NumberRange => ({
  from: fields.NumTelefoneInicial!,
  to: fields.NumTelefoneFinal!,
});

export const endsOf = ({ from, to }: NumberRange): Fields => ({ NumTelefoneInicial: from, NumTelefoneFinal: to });

/** None for a query or a notice. */
export const numbersOf = ({ data: { terms } }: PtCase): NumberRange[] =>
  terms.NumTelefoneInicial ? [rangeIn(terms)] : [];

/** A flow's id ends in this many zeros, and its messages' ids count up from it. So no counter is shared. */
export const SERIAL_DIGITS = 5;

export const messageId = (caseId: string, serial: number): string =>
  caseId.slice(0, -SERIAL_DIGITS) + String(serial).padStart(SERIAL_DIGITS, '0');

import type { Instant } from '../../../platform/time/instant.ts';
import type { Write } from '../../../platform/store/store.ts';
import type { Case } from '../../case.ts';
import type { Decision, Refusal } from '../../profile.ts';
import { because } from '../codes.ts';
import { kindOf, type NumberType } from '../service.ts';
import { instantIn } from '../times.ts';
import type { Fields } from '../wire/messages.ts';
import { hasAttorney, isExx, type Message, type PlCase, type Routing } from './case.ts';
import { Move, type Setting } from './move.ts';

/** How a number stands. */
export interface NumberFacts extends Setting {
  /** Who may sell the numbers of its range. */
  readonly right?: { readonly holder: string; readonly numberType: NumberType };
  /** Only while it is ported. */
  readonly ported?: Routing;
  /** When its entry in the register took effect. */
  readonly changedAt?: Instant;
  /** The other cases that hold it. */
  readonly rivals: readonly PlCase[];
}

export interface OpeningFacts extends NumberFacts {
  /** Commit only while the rivals are as they were read, and make any decision on them that is under way start again. */
  readonly pins: readonly Write[];
}

export const typeOf = ({ right, ported }: NumberFacts): NumberType | undefined => (right ?? ported)?.numberType;

export function ownerFault(donor: string, { right, ported }: NumberFacts): Refusal | undefined {
  const provider = ported?.provider ?? right?.holder;
  if (provider === undefined) return because('UNASSIGNED', 'dirnum');
  return provider === donor ? undefined : because('NOT_DONORS', 'donor', `${provider} does.`);
}

export function busyFault(recipient: string, [rival]: readonly PlCase[]): Refusal | undefined {
  return rival && because(rival.data.request.recipient === recipient ? 'BUSY_SAME' : 'BUSY_OTHER', 'dirnum');
}

export function kindFault({ kind }: Message, facts: NumberFacts): Refusal | undefined {
  return kind && kind !== kindOf(typeOf(facts)!) ? because('WRONG_KIND', 'dirnum') : undefined;
}

/** Code 126: a request with no power of attorney gives way to one that has it, until its E12. */
export const givesWay = (rival: Case): boolean =>
  isExx(rival) && /_E0[36]$/.test(rival.state) && !hasAttorney(rival.data.request);

/** The case of a refused opening message is closed at once, and only its sender ever sees it. */
export function openClosed(message: Message, refusal: Refusal, facts: NumberFacts, now: Instant): Decision {
  const { type, sender, kind = kindOf(typeOf(facts) ?? '7') } = message;
  const move = Move.open(message, { [type === 'E14' ? 'donor' : 'recipient']: sender }, { kind }, facts, now);
  return { ...move.close(refusal.reason).decision(), refusal };
}

/** Tells everyone of a number's new routing by an E13, and writes the register. */
export function release(move: Move, e13: Fields, { reference, right }: NumberFacts): Move {
  const { parties, data } = move.case;
  const provider = e13.recipient!;
  const numberType = data.numberType!;
  const isHome = reference.settings.stripsRoutingNumber && right?.holder === provider;
  const { 'routing-number': routingNumber, ...stripped } = e13;
  const hosts = { servicesOperator: e13['services-operator'], networkOperator: e13['network-operator'] };
  return move
    .record({ provider, numberType, ...(!isHome && { ...hosts, routingNumber }) }, instantIn(e13['porting-date']!)!)
    .pass('RECEIVED_E13', 'E13', isHome ? stripped : e13, Object.values(parties), { broadcast: true });
}

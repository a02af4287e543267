import { MINUTE, type Instant } from '../../../platform/time/instant.ts';
import { addDays, addMonths, type Day } from '../../../platform/time/zone.ts';
import { rangeHolding, sameNumbers, without, type NumberRange } from '../../number-ranges.ts';
import type { Decision } from '../../profile.ts';
import type { RangeEntry } from '../../range-register.ts';
import { deadlineMissed } from '../../report/figures.ts';
import { missing, rollCall } from '../../roll-call.ts';
import { because } from '../codes.ts';
import type { Reference } from '../reference.ts';
import { justAfter, midnightOf } from '../timers.ts';
import { NUMBER_TYPES, ONE_OF_ONE } from '../wire/parameters.ts';
import { dateOf, dayIn, LISBON, stampOf } from '../wire/times.ts';
import { endsOf, messageId, rangeIn, type Message, type PtCase } from './case.ts';
import { entryOf, holdingOf, ownFault, routingTo, type Opening, type Routing } from './holding.ts';
import { everyone, Move } from './move.ts';
import { soleOrder } from './order.ts';

export interface QuarantineFacts {
  readonly reference: Reference;
  /** The numbers that a port has asked for. */
  readonly held: readonly string[];
  /** Every entry of the return's numbers, with those that have yet to take effect. */
  readonly entries: readonly RangeEntry<Routing>[];
}

// Ports can cut a return into any number of ranges, and one write has room for only a few.
const RANGES_A_STEP = 4;

const returnAfter = (day: Day, { calendar }: Reference): Instant => midnightOf(calendar.addBusinessDays(day, 1));
const endOf = (day: Day): Instant => midnightOf(addDays(day, 1)) - 1;

/** 002 (section 3.3.1). */
export function returnNumbers(message: Message, facts: Opening, now: Instant): Decision {
  const { sender, fields } = message;
  const { id, reference } = facts;
  const { calendar, settings } = reference;
  const found = holdingOf(message, facts);
  if ('refusal' in found) return found;
  const { holding } = found;
  const refusal = ownFault(message, holding, facts);
  if (refusal) return { refusal };
  const [terminated, today] = [dayIn(fields.DataTerminacao!)!, LISBON.dayOf(now)];
  if (terminated > today)
    return { refusal: because('INVALID', 'DataTerminacao must not be in the future.', 'DataTerminacao') };

  const { DataHoraMensagem, ...stated } = fields;
  const terms = { ...stated, ...holding, ...ONE_OF_ONE, ...routingTo(holding.IDdoador!, holding) };
  const quarantineEnd = addMonths(terminated, settings.T18);
  // A mistyped year must not take the numbers beyond recall, so the day of the 002 is always in the quarantine.
  const lastDay = quarantineEnd > today ? quarantineEnd : today;
  const effectiveAt = returnAfter(lastDay, reference);
  const move = Move.open({ id, flow: 'return', state: 'QUARANTINE', parties: { holder: sender } }, message, terms, now);
  if (today > calendar.addBusinessDays(terminated, settings.T16)) move.overrun('T16', sender);
  return move
    .claim([rangeIn(fields)])
    .write(soleOrder(move.case))
    .take(message)
    .note({ effectiveAt, cancelBy: endOf(lastDay) })
    .to('QUARANTINE', { T18: effectiveAt })
    .decision();
}

/** What ports have done to a return's numbers. It reads the facts, since signals can come twice or out of order. */
function standingOf({ claim, data }: PtCase, { held, entries }: QuarantineFacts, now: Instant) {
  const ports = entries.filter(({ since }) => since > data.openedAt);
  const left: NumberRange[] = without(
    claim!.numbers,
    ports.filter(({ since }) => since <= now),
  );
  return {
    left,
    isConfirmed: ports.some(({ since }) => since > now),
    isRequested: held.some((number) => rangeHolding(left, number)),
  };
}

/** PORT (section 3.3.2). A confirmed port suspends the quarantine, and its cancellation resumes it. */
export function hearOfPort(current: PtCase, facts: QuarantineFacts, now: Instant): Decision {
  const { left, isConfirmed, isRequested } = standingOf(current, facts, now);
  const planned = current.data.effectiveAt!;
  const move = new Move(current).claim(left);
  if (left.length === 0) return move.to('SUPERSEDED').decision();
  const state = isConfirmed || (isRequested && planned <= now) ? 'SUSPENDED' : 'QUARANTINE';
  if (state === current.state && sameNumbers(left, current.claim!.numbers)) return {};
  if (state === 'SUSPENDED') return move.to(state).decision();
  const effectiveAt = planned > now ? planned : returnAfter(LISBON.dayOf(now), facts.reference);
  return move.note({ effectiveAt }).to(state, { T18: effectiveAt }).decision();
}

/** T18. The numbers go back only if no port has been requested for them (section 3.3). */
export function endQuarantine(current: PtCase, facts: QuarantineFacts, now: Instant): Decision {
  const { left, isRequested } = standingOf(current, facts, now);
  const move = new Move(current).claim(left);
  if (left.length === 0) return move.to('SUPERSEDED').decision();
  if (isRequested) return move.to('SUSPENDED').decision();
  const { reference } = facts;
  const at = current.data.effectiveAt!;
  move.amend({ DataRetorno: dateOf(LISBON.dayOf(at)), DataHoraPortacaoAcordada: stampOf(at) });
  move.note({
    unsent: left,
    updates: { call: rollCall(everyone(reference)), due: now + reference.settings.T15 * MINUTE },
  });
  return announceSome(move, reference, now);
}

/** MORE. */
export const announceMore = (current: PtCase, reference: Reference, now: Instant): Decision =>
  announceSome(new Move(current), reference, now);

function announceSome(move: Move, { settings }: Reference, now: Instant): Decision {
  const { id, state } = move.case;
  const { unsent = [], updates, terms, effectiveAt } = move.data;
  const { call, due } = updates!;
  const [ranges, rest] = [unsent.slice(0, RANGES_A_STEP).map(endsOf), unsent.slice(RANGES_A_STEP)];
  for (const ends of ranges)
    move.announce('006', call.asked, { ...ends, IDprocesso: messageId(id, 1) }).publish('006', ends);
  // The first 010 opens a new process (section 3.3.1, step 5).
  if (state !== 'RETURNING') move.amend({ IDprocesso: messageId(id, move.data.serial + 1) });
  for (const ends of ranges) move.announce('010', call.asked, ends);

  const months = terms.TipoNumero === NUMBER_TYPES['non-geographic'] ? settings.T20 : settings.T19;
  const reservedUntil = justAfter(endOf(addMonths(dayIn(terms.DataTerminacao!)!, months)));
  const record = ranges
    .map((ends) => entryOf({ ...terms, ...ends }, effectiveAt!))
    .map((entry) => ({ ...entry, serving: { ...entry.serving, reservedUntil } }));
  return move
    .register({ record })
    .note({ unsent: rest })
    .to('RETURNING', rest.length > 0 ? { MORE: justAfter(now) } : { T15: justAfter(due) })
    .decision();
}

/** T15. A return has no summary. */
export function closeReturn(current: PtCase): Decision {
  const { call, due } = current.data.updates!;
  return new Move(current)
    .count(deadlineMissed('T15', ...missing(call, due)))
    .to('RETURNED')
    .decision();
}

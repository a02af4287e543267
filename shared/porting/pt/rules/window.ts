import { MINUTE, type Instant } from '../../../platform/time/instant.ts';
import { countOf } from '../../number-ranges.ts';
import type { Decision, Refusal } from '../../profile.ts';
import { deadlineMissed, portDone } from '../../report/figures.ts';
import { answered, missing, rollCall } from '../../roll-call.ts';
import { because } from '../codes.ts';
import type { Reference } from '../reference.ts';
import { addWorkingDays, justAfter, windowCloses, windowOpens } from '../timers.ts';
import type { Fields } from '../wire/parameters.ts';
import { numbersOf, type Message, type PtCase, type Round } from './case.ts';
import { entryOf } from './holding.ts';
import { everyone, Move } from './move.ts';
import { referenceFault } from './refusals.ts';

// From the setting of a time to the summary, for a port (section 3.2.1) and for a change of NRN (section 3.4).

/** The reference database takes the change now, dated `at`, so it needs no timer to be right then (section 3.2.4). */
export function schedule(move: Move, at: Instant, { calendar, settings }: Reference, now: Instant): Move {
  const timer = move.case.flow === 'port' ? 'T9' : 'T13';
  const cancelBy = addWorkingDays(calendar, at, -settings[timer]);
  move.note({ effectiveAt: at, cancelBy }).register({ record: [entryOf(move.data.terms, at)] });
  return now <= cancelBy
    ? move.to('CONFIRMED', { [timer]: justAfter(cancelBy) })
    : move.to('LOCKED', { T7: windowOpens(at) });
}

/** T9 or T13. */
export const lock = (current: PtCase): Decision =>
  new Move(current).to('LOCKED', { T7: windowOpens(current.data.effectiveAt!) }).decision();

/** T7. A provider that updates offline may confirm from here on, with no 010. */
export function openWindow(current: PtCase, reference: Reference): Decision {
  const due = windowCloses(current.data.effectiveAt!);
  return new Move(current)
    .note({ updates: { call: rollCall(everyone(reference, current.data.initiator)), due } })
    .to('IN_WINDOW', { T14: due - reference.settings.T14 * MINUTE })
    .decision();
}

/** 008 or 009. */
export function conclude(current: PtCase, message: Message, reference: Reference, now: Instant): Decision {
  const { terms, effectiveAt, concludedAt } = current.data;
  const refusal = referenceFault(current, message.fields) ?? signatureFault(message, reference);
  if (refusal) return { refusal };
  if (concludedAt !== undefined) return { refusal: because('CONCLUDED_TWICE') };
  const move = new Move(current).note({ concludedAt: now });
  if (current.state !== 'IN_WINDOW') return move.acknowledge(message).decision();
  // A 010 says that the database has changed (section 5.1.10).
  if (now < effectiveAt!) move.register({ withdraw: numbersOf(current), record: [entryOf(terms, now)] });
  return update(move.take(message));
}

/** T14. */
export const updateUnasked = (current: PtCase): Decision =>
  update(new Move(current).overrun('T14', current.data.initiator));

function update(move: Move): Decision {
  const { flow, parties } = move.case;
  const { updates, concludedAt } = move.data;
  if (flow === 'port')
    move.count(portDone(parties.recipient!, parties.holder!, countOf(numbersOf(move.case)), concludedAt !== undefined));
  return move
    .announce('010', updates!.call.asked)
    .tellReturns()
    .to('UPDATING', { T8: justAfter(updates!.due) })
    .decision();
}

/** T8, or the hour after an urgent change. */
export function closeWindow(current: PtCase, at: Instant): Decision {
  const { initiator, updates } = current.data;
  return new Move(current)
    .tell('011', initiator, summaryOf(updates!, at))
    .count(deadlineMissed('T15', ...missing(updates!.call, updates!.due)))
    .to('CLOSED')
    .decision();
}

export const summaryOf = ({ call }: Round, by: Instant): Fields => ({
  Listaprestadores: answered(call, by).sort().join(','),
});

/** The sender names itself in a 008 and in a 009. */
function signatureFault({ sender, fields }: Message, { participants }: Reference): Refusal | undefined {
  const field = fields.IDreceptor ? 'IDreceptor' : 'IDdetentor';
  if (fields[field] === sender) return undefined;
  if (!participants.has(fields[field]!)) return because('NO_PROVIDER', `No provider is ${fields[field]}.`, field);
  return because(field === 'IDreceptor' ? 'NOT_AUTHORISED' : 'WRONG_HOLDER', `${field} must be ${sender}.`, field);
}

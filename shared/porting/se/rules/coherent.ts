import type { Write } from '../../../platform/store/store.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import type { Decision, Refusal } from '../../profile.ts';
import { counting, deadlineMissed } from '../../report/figures.ts';
import { endSet, joinSet, saveSet, tellOthers, type CaseSet, type SetFault } from '../../sets.ts';
import { causeText, refuse } from '../causes.ts';
import { idOf } from '../ids.ts';
import { SE } from '../service.ts';
import type { Message } from '../wire/messages.ts';
import { settled, toSides, type Port } from './port.ts';
import { changed, flagged, type Facts } from './process.ts';

// Section 6.2: orders that share one Porting ID. Each part is a port of its own.

export interface SetFacts extends Facts {
  readonly set?: CaseSet<null>;
}

export const setNameOf = (recipient: string, portingId: string): string => idOf(recipient, portingId);

const FAULTS: Record<SetFault, string> = {
  TOO_MANY_PARTS: 'it has too many parts',
  NO_SUCH_POSITION: 'the sequence number must be from 1 to the total',
  OTHER_TOTAL: 'an earlier part gave another total',
  POSITION_TAKEN: 'an earlier part has this sequence number',
  SET_ENDED: 'no part came before this one',
};

/** An order's place, or the refusal that also ends its set. A set that has ended starts afresh with a first part. */
export function placeInSet(
  message: Message<'B1' | 'C1'>,
  { caseId, set: stored }: SetFacts,
): { part?: Port['data']['part']; writes?: Write[] } | (Decision & { refusal: Refusal }) {
  const [position, total] = [Number(message.sequenceOrderNumber), Number(message.totalOrderNumber)];
  const [name, set] = [setNameOf(message.sender, message.portingId), stored?.ended === undefined ? stored : undefined];
  const fail = (fault: string): Decision & { refusal: Refusal } => ({
    ...refuse('BAD_SEQUENCE', 'sequenceOrderNumber', fault),
    ...(set && { writes: [saveSet(SE, name, endSet(set, fault))], signals: tellOthers(set, '', 'SET_ENDED') }),
  });
  if (position === 0 || total === 0) return set || position + total > 0 ? fail('a counter is zero') : {};
  if (!set && position > 1) return fail(FAULTS.SET_ENDED);

  const part = { position, total, first: set?.parts[0]?.caseId ?? caseId };
  const own = set?.parts.find((one) => one.caseId === caseId);
  if (own) return own.position === position && set?.total === total ? { part } : fail('another part has these numbers');
  const joined = joinSet(set, { position, total, caseId, terms: null });
  return 'fault' in joined ? fail(FAULTS[joined.fault]) : { part, writes: [saveSet(SE, name, joined.set)] };
}

/** A part that has been matched stays, since only a negative pair may take a record back (section 6.5.1). */
export function endPart(port: Port, _: unknown, { reference, set }: SetFacts, now: Instant): Decision {
  const isStillIn = set?.ended === undefined && set?.parts.some(({ caseId }) => caseId === port.id);
  if (!port.data.part || isStillIn) return {};
  const next = flagged(port, 'Its coherent order was ended by a part with wrong counters');
  if (port.data.agreed) return { case: next };
  return {
    case: settled(changed(next, { state: 'TERMINATED' }), reference, now),
    send: [toSides(port, 'L3', causeText('COHERENT_ORDER_ENDED'))],
  };
}

const OVERDUE = 'A rejected part was not corrected within PORTTIME3, so the recipient must cancel every part';

/** PORTTIME3. */
export const partOverdue = (port: Port, _due: Instant, { set }: SetFacts): Decision => ({
  case: flagged(changed(port, { deadlines: { PORTTIME3: undefined } }), OVERDUE),
  signals: set && tellOthers(set, port.id, 'SET_OVERDUE'),
  measures: counting(deadlineMissed('PORTTIME3', port.parties.recipient!)),
});

export const setOverdue = (port: Port): Decision => ({ case: flagged(port, OVERDUE) });

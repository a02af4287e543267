import type { LogEntry } from '../../case-log.ts';
import { REVIEWER } from '../../flow.ts';
import { countOf, without } from '../../number-ranges.ts';
import { deadlineMissed, donorAnswered, messageRefused, oneEach, portDone } from '../../report/figures.ts';
import type { Tally } from '../../report/tally.ts';
import { portFlow } from '../flows.ts';
import type { Reference } from '../reference/reference.ts';
import type { Accepted, Port, RejectedRange } from '../rules/port.ts';
import { TIMERS } from '../rules/extend.ts';

/** The role whose turn each timer of Table 43 bounds. T8 is the subscriber's, and the others only refuse a message. */
const TURNS: Readonly<Record<string, string>> = Object.fromEntries(
  Object.entries(TIMERS).map(([timer, { role = REVIEWER }]) => [timer, role]),
);

interface Measures {
  readonly numbers?: number;
  readonly onTime?: boolean;
  readonly rejectionCodes?: readonly string[];
}

/** What one entry of the case log adds to the report. */
export function figuresOf(entry: LogEntry, reference: Reference): Tally[] {
  const { actor, event, outcome, reason, change } = entry;
  if (outcome === 'refused') {
    // The hub is the actor when it refuses a request that waited for business hours.
    const sender = actor === 'hub' ? change?.parties.RIDA : actor;
    return sender && reason ? messageRefused(sender, reason) : [];
  }
  if (outcome !== 'accepted' || !change) return [];
  const turn = TURNS[event];
  if (turn) return deadlineMissed(event, change.parties[turn] ?? turn);
  const { RIDA, DIDA } = change.parties;
  if (change.flow !== portFlow.name || !RIDA || !DIDA) return [];

  const { numbers = 0, onTime, rejectionCodes = [] } = (entry.measures ?? {}) as Measures;
  if (event === '1202' || event === '1004') {
    const { calendar, settings } = reference;
    const minutes = calendar.businessMinutesBetween(change.since ?? entry.at, entry.at, settings.businessHours);
    return donorAnswered(DIDA, Math.round(minutes * 60), rejectionCodes);
  }
  if (event !== 'cut') return [];
  return change.to === 'REVERSED'
    ? [
        { [DIDA]: { reversalsWon: 1, reversedNumbersWon: numbers } },
        { [RIDA]: { reversalsLost: 1, reversedNumbersLost: numbers } },
      ]
    : portDone(RIDA, DIDA, numbers, onTime === true);
}

export const isVerdictOnRejection = ({ event, outcome, change }: LogEntry): boolean =>
  outcome === 'accepted' && change?.from === 'REJECT_PENDING' && (event === 'review' || event === 'T2');

/** A code is upheld if it kept at least one number from the port. Nothing after the verdict changes what this reads. */
export function upheldIn({ change }: LogEntry, { data: { rejection, numbers, donor } }: Port<Accepted>): Tally {
  const left = change?.to === 'PORT_REJECTED' ? [] : numbers;
  const rejected = !rejection ? [] : 'code' in rejection ? [{ ...rejection, ranges: numbers }] : byCode(rejection);
  const upheld = rejected.filter(({ ranges }) => countOf(without(ranges, left)) > 0);
  return { [donor.DIDA]: oneEach(upheld.map(({ code }) => `upheld:${code}` as const)) };
}

function byCode({ ranges }: { ranges: readonly RejectedRange[] }): { code: string; ranges: RejectedRange[] }[] {
  const codes = new Set(ranges.map(({ code }) => code));
  return [...codes].map((code) => ({ code, ranges: ranges.filter((range) => range.code === code) }));
}

import type { Instant } from '../../../platform/time/instant.ts';
import type { Hours } from '../../calendar.ts';
import { nextDeadline, stateSince, type Case, type Dossier } from '../../case.ts';
import type { MxCase } from '../process.ts';
import type { Outage, Reference } from '../reference/reference.ts';
import { zone } from '../service.ts';
import type { Accepted } from './port.ts';
import { opening } from './timers.ts';

/** Whose turn each timer gives, and the hours that it counts if it counts minutes. A reviewer has no role in the case. */
export const TIMERS: Record<string, { readonly role?: string; readonly hours?: 'businessHours' | 'reviewHours' }> = {
  T1: { role: 'DIDA', hours: 'businessHours' },
  T12: { role: 'DIDA', hours: 'businessHours' },
  T2: { hours: 'reviewHours' },
  T13: { hours: 'reviewHours' },
  T3: { role: 'RIDA' },
  T11: { role: 'RIDA' },
  T14: { role: 'CR' },
};

/** The case with a deadline moved on for the outages and holidays declared since it was set. Undefined if it stands. */
export function extend(stored: Case, timer: string, since: Instant, reference: Reference): Case | undefined {
  const current = stored as MxCase<string, Partial<Accepted>>;
  const due = current.deadlines[timer]!;
  const announced = current.data.extended?.since === since ? current.data.extended.announced : due;
  const moved =
    timer === 'opening'
      ? opening(reference, due)
      : afterOutages(current, timer, { from: since, until: announced }, reference);
  if (moved <= due) return undefined;
  // More days to schedule in would be no use without more days to schedule for.
  const { lastActivation } = current.data;
  const limit = lastActivation !== undefined &&
    ['T1', 'T12', 'T2', 'T3'].includes(timer) && { lastActivation: shifted(lastActivation, due, moved, reference) };
  return {
    ...current,
    deadlines: { [timer]: moved },
    data: { ...current.data, ...limit, ...(timer !== 'opening' && { extended: { since, announced } }) },
  };
}

/** A case with its deadline as it will be enforced, though the move is stored only when the timer comes due. */
export function asEnforced(dossier: Dossier, reference: Reference): Case {
  const timer = nextDeadline(dossier.case)?.timer;
  return (timer && extend(dossier.case!, timer, stateSince(dossier)!, reference)) || dossier.case!;
}

/** Whether an outage kept the one whose turn a timer gives from acting. */
export function isExcused(timer: string, parties: Case['parties'], { participants }: Outage): boolean {
  const kind = TIMERS[timer];
  return kind !== undefined && (!participants || participants.includes(parties[kind.role ?? ''] ?? ''));
}

function afterOutages(current: Case, timer: string, run: Outage, reference: Reference): Instant {
  const kind = TIMERS[timer];
  if (!kind) return run.until;
  const outages = reference.outages.filter((outage) => isExcused(timer, current.parties, outage));
  let { from, until: deadline } = run;
  for (const outage of outages.toSorted((a, b) => a.from - b.from)) {
    // Outages may overlap, and time is given back only once.
    const lost = { from: Math.max(from, outage.from), until: outage.until };
    if (lost.from >= deadline || lost.from >= lost.until) continue;
    deadline = kind.hours
      ? resumed(deadline, lost, reference.settings[kind.hours], reference)
      : daysLater(deadline, lost, reference);
    from = outage.until;
  }
  return deadline;
}

/** A timer of minutes stands still during the outage. */
function resumed(deadline: Instant, lost: Outage, hours: Hours, { calendar }: Reference): Instant {
  const left = calendar.businessMinutesBetween(lost.from, deadline, hours);
  return Math.max(deadline, calendar.addBusinessMinutes(lost.until, left, hours));
}

/** A timer of days gains a business day for each one that the outage touched between its opening and its last call. */
function daysLater(deadline: Instant, lost: Outage, { calendar, settings }: Reference): Instant {
  let moved = zone.dayOf(deadline);
  let day = calendar.firstDayBy(lost.from + 1, settings.lastCall);
  for (; zone.at(day, settings.businessHours.opens) < lost.until; day = calendar.addBusinessDays(day, 1)) {
    moved = calendar.addBusinessDays(moved, 1);
  }
  return onDay(moved, deadline);
}

const shifted = (instant: Instant, from: Instant, to: Instant, { calendar }: Reference): Instant =>
  onDay(
    calendar.addBusinessDays(zone.dayOf(instant), calendar.businessDaysAfter(zone.dayOf(from), zone.dayOf(to))),
    instant,
  );

const onDay = (day: string, timeOf: Instant): Instant => zone.at(day, zone.wallClock(timeOf).slice(11));

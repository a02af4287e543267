import { put, remove, type Write } from '../../../platform/store/store.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import type { Day } from '../../../platform/time/zone.ts';
import type { Decision, Refusal } from '../../profile.ts';
import { scheduleKey, type Seal } from '../keys.ts';
import type { Activation, MxCase } from '../process.ts';
import { because } from '../reference/reasons.ts';
import type { Reference } from '../reference/reference.ts';
import { activationOn } from './timers.ts';

export interface ScheduleFacts {
  readonly reference: Reference;
  readonly seal: Seal;
}

const isSealed = (day: Day, { seal }: ScheduleFacts): boolean => day <= (seal.through ?? '');

export const takesActivations = (day: Day, { reference, seal }: ScheduleFacts): boolean =>
  reference.calendar.isBusinessDay(day) && !seal.closed?.includes(day);

/** The first activation that a message which arrives now can make: the one after the next files are cut. */
export function firstActivation(facts: ScheduleFacts, now: Instant): Activation {
  const { calendar, settings } = facts.reference;
  let day = calendar.addBusinessDays(calendar.firstDayBy(now, settings.lastCall), 1);
  while (isSealed(day, facts) || !takesActivations(day, facts)) day = calendar.addBusinessDays(day, 1);
  return { day, at: activationOn(facts.reference, day) };
}

export const enlist = (caseId: string, { day }: Activation): Write => put(scheduleKey(day, caseId), null);

/** Takes a case off its night's list, unless that list is sealed. */
export const delist = (
  caseId: string,
  { day }: Activation,
  facts: ScheduleFacts,
): { writes: Write[] } | { refusal: Refusal } =>
  isSealed(day, facts) ? { refusal: because('FILES_ALREADY_CUT') } : { writes: [remove(scheduleKey(day, caseId))] };

/** The case is in the night's files, and in the register. Calls move at the activation, so its numbers wait for that. */
export const executed =
  (state: string) =>
  (current: MxCase): Decision => ({
    case: { ...current, state, claim: { numbers: current.data.numbers ?? [], until: current.data.execution?.at } },
  });

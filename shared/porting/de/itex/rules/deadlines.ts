import type { Instant } from '../../../../platform/time/instant.ts';
import { addDays, type Day } from '../../../../platform/time/zone.ts';
import { afterWorkingDays, CALENDAR } from '../../calendar.ts';

/** TA1 of section 3.1.1: the end of the nth working day after the day of receipt. */
export const replyDueAt = (receivedAt: Instant, workingDays: number): Instant =>
  afterWorkingDays(receivedAt, workingDays);

/** Table 19. They are calendar days, and the second day before is still in time. */
export const isTooLateToCancel = (at: Instant, date: Day): boolean => CALENDAR.zone.dayOf(at) > addDays(date, -2);

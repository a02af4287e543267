import type { Instant } from '../../../../platform/time/instant.ts';
import { addDays, type Day } from '../../../../platform/time/zone.ts';
import { afterWorkingDays, CALENDAR } from '../../calendar.ts';
import { datesInRemark } from '../wire/reasons.ts';
import type { Content } from '../wire/segments.ts';

/** TA1 of section 3.1.1: the end of the nth working day after the day of receipt. */
export const replyDueAt = (receivedAt: Instant, workingDays: number): Instant =>
  afterWorkingDays(receivedAt, workingDays);

/** Table 19. They are calendar days, and the second day before is still in time. */
export const isTooLateToCancel = (at: Instant, date: Day): boolean => CALENDAR.zone.dayOf(at) > addDays(date, -2);

/** The field in which a record names a date of execution that had passed by then. */
export function pastDateIn(content: Content, at: Instant): string | undefined {
  const dates = {
    'request.date': content.request?.date,
    'reply.date': content.reply?.date,
    'answer.date': content.answer?.date,
    'remark.text': content.reply && datesInRemark(content).sort()[0],
  };
  return Object.entries(dates).find(([, date]) => date && date < CALENDAR.zone.dayOf(at))?.[0];
}

import { addDays } from '../kit.ts';

/** Days as `YYYY-MM-DD`, both included. */
export interface Period {
  readonly from: string;
  readonly to: string;
}

// More columns than this cannot be told apart, and their rows may not fit in an answer.
const MOST_DAYS = 62;
const DAY_MS = 86_400_000;

const firstOfMonth = (day: string): string => `${day.slice(0, 7)}-01`;
const nextMonth = (day: string): string => firstOfMonth(addDays(firstOfMonth(day), 31));

export function usualPeriods(today: string): Record<'week' | 'month' | 'lastMonth' | 'year', Period> {
  const endOfLast = addDays(firstOfMonth(today), -1);
  return {
    week: { from: addDays(today, -6), to: today },
    month: { from: addDays(today, -29), to: today },
    lastMonth: { from: firstOfMonth(endOfLast), to: endOfLast },
    year: { from: nextMonth(`${Number(today.slice(0, 4)) - 1}${today.slice(4)}`), to: today },
  };
}

export const stepOf = ({ from, to }: Period): 'day' | 'month' =>
  (Date.parse(to) - Date.parse(from)) / DAY_MS >= MOST_DAYS ? 'month' : 'day';

/** The first day of each of the period's steps, as the report's rows give it. */
export function startsOf(period: Period): string[] {
  const [starts, step] = [[] as string[], stepOf(period)];
  for (let day = period.from; day <= period.to; day = step === 'day' ? addDays(day, 1) : nextMonth(day))
    starts.push(day);
  return starts;
}

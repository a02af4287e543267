import * as z from 'zod';
import { compareText } from '../../platform/compare-text.ts';
import type { Figures } from './tally.ts';

const count = z.int();
const counts = z.record(z.string(), count);
const moved = z.object({ ports: count, numbers: count });

export const reportRowSchema = z.object({
  from: z.string(),
  to: z.string(),
  carrier: z.string().meta({ description: "A participant's code, or `reviewer`" }),
  name: z.string(),
  won: moved,
  lost: moved,
  wonFrom: counts.meta({ description: 'The ports won, by donor' }),
  lostTo: counts.meta({ description: 'The ports lost, by recipient' }),
  executedOnTime: count.meta({ description: 'Of the ports won' }),
  regainedByReversal: moved,
  returnedByReversal: moved,
  answers: z
    .object({ count, meanSeconds: z.number().nullable(), longestSeconds: count.nullable() })
    .meta({ description: 'As donor, in business time' }),
  rejections: counts.meta({ description: 'As donor, by code' }),
  rejectionsUpheld: counts,
  refusals: counts.meta({ description: 'Its messages that the hub refused, by reason' }),
  missedDeadlines: counts.meta({ description: 'By timer' }),
});
export type ReportRow = z.output<typeof reportRowSchema>;

export function rowOf(heading: Pick<ReportRow, 'from' | 'to' | 'carrier' | 'name'>, figures: Figures): ReportRow {
  const pair = (ports = 0, numbers = 0): z.output<typeof moved> => ({ ports, numbers });
  const under = (prefix: string): Record<string, number> =>
    Object.fromEntries(
      (Object.entries(figures) as [string, number][])
        .filter(([name]) => name.startsWith(prefix))
        .sort(([a], [b]) => compareText(a, b))
        .map(([name, value]) => [name.slice(prefix.length), value]),
    );
  const { answers = 0, answerSeconds = 0, longestAnswerSeconds = null } = figures;
  return {
    ...heading,
    won: pair(figures.portsWon, figures.numbersWon),
    lost: pair(figures.portsLost, figures.numbersLost),
    wonFrom: under('from:'),
    lostTo: under('to:'),
    executedOnTime: figures.portsOnTime ?? 0,
    regainedByReversal: pair(figures.reversalsWon, figures.reversedNumbersWon),
    returnedByReversal: pair(figures.reversalsLost, figures.reversedNumbersLost),
    answers: {
      count: answers,
      meanSeconds: answers > 0 ? Math.round((10 * answerSeconds) / answers) / 10 : null,
      longestSeconds: longestAnswerSeconds,
    },
    rejections: under('rejected:'),
    rejectionsUpheld: under('upheld:'),
    refusals: under('refused:'),
    missedDeadlines: under('missed:'),
  };
}

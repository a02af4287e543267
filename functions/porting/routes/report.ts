import * as z from 'zod';
import { Answer, jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import { jsonAnswer, MAX_ANSWER_BYTES, type HttpAnswer, type Route } from '../../../shared/platform/http/route.ts';
import { addDays } from '../../../shared/platform/time/zone.ts';
import type { Country } from '../../../shared/porting/country.ts';
import type { Reporting } from '../../../shared/porting/report/count-log.ts';
import { reportCsv } from '../../../shared/porting/report/csv.ts';
import { makeReport } from '../../../shared/porting/report/report.ts';
import { reportRowSchema } from '../../../shared/porting/report/rows.ts';
import { codeOrReviewer, partyOrAdmin } from './audience.ts';

const LONGEST_DAYS = 1100;
// Time to write the answer after the last page of the log.
const MARGIN_MS = 8000;

const day = z.iso
  .date({ error: 'must be a real day, as YYYY-MM-DD', abort: true })
  .regex(/^2/, 'must be in the years 2000 to 2999');

const csvAnswer = (name: string, body: string): HttpAnswer => ({
  statusCode: 200,
  headers: {
    'content-type': 'text/csv; charset=utf-8',
    'content-disposition': `attachment; filename="${name}"`,
    'cache-control': 'no-store',
  },
  body,
});

export const reportRoute = ({ service, zone, ids }: Country, reporting: Reporting): Route =>
  jsonRoute(
    {
      key: `GET /${service}/report`,
      summary: "The regulator's figures by carrier and period, as JSON or CSV. A participant gets only its own",
      who: partyOrAdmin(service),
      also: ['regulator'],
      query: z.strictObject({
        from: day.optional().meta({ description: `In ${zone.name}. By default the first of the month of \`to\`` }),
        to: day.optional().meta({ description: 'Included. By default today' }),
        by: z.enum(['day', 'month']).optional(),
        carrier: codeOrReviewer(ids).optional(),
        format: z.enum(['json', 'csv']).optional().meta({ description: 'By default as the Accept header asks' }),
      }),
      answer: z.object({
        from: z.string(),
        to: z.string(),
        complete: z.boolean(),
        countedUntil: z.string().optional().meta({ description: 'Where the count stopped, if it is not complete' }),
        rolledUpThrough: z.string().optional().meta({ description: 'The last day whose figures are final' }),
        rows: z.array(reportRowSchema),
      }),
      otherAnswers: ['text/csv'],
    },
    (platform) =>
      async ({ caller, query, event, context }) => {
        const { to = zone.dayOf(await platform.clock.now()), from = `${to.slice(0, 7)}-01`, by } = query;
        if (from > to) throw badField('from', `is after to, ${to}`);
        if (addDays(from, LONGEST_DAYS) <= to) throw badField('from', `makes a period of over ${LONGEST_DAYS} days`);
        const carrier = caller.role === 'party' ? caller.id : query.carrier;
        if (query.carrier && query.carrier !== carrier) throw badField('carrier', 'must be your own code', 403);

        const stopAt = Date.now() + context.getRemainingTimeInMillis() - MARGIN_MS;
        const { rows, rolledUpThrough, countedUntil } = await makeReport(
          platform,
          reporting,
          { from, to, by, carrier },
          stopAt,
        );
        const complete = countedUntil === undefined;
        const asCsv = query.format ? query.format === 'csv' : event.headers.accept?.includes('text/csv');
        // A file would be passed on with nothing to say that it is short.
        if (asCsv && !complete) {
          const detail = `The days after ${rolledUpThrough} are too busy to count in one request. End the period there, or ask after tonight's roll-up.`;
          throw new Problem(409, detail, { field: 'to', rolledUpThrough });
        }
        const until = complete ? undefined : zone.iso(countedUntil);
        const answer = asCsv
          ? csvAnswer(`report-${from}-${to}.csv`, reportCsv(rows))
          : jsonAnswer(200, { from, to, complete, countedUntil: until, rolledUpThrough, rows });
        if (Buffer.byteLength(answer.body ?? '') <= MAX_ANSWER_BYTES) return new Answer(answer);
        throw new Problem(413, `The report's ${rows.length} rows exceed 4 MB. Ask for fewer days, or for one carrier.`);
      },
  );

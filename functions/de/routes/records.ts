import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { MAX_PAGE_ITEMS } from '../../../shared/platform/http/page.ts';
import { badField } from '../../../shared/platform/http/problem.ts';
import { addMonths } from '../../../shared/platform/time/zone.ts';
import { setAlarm } from '../../../shared/porting/de/alarms.ts';
import { CALENDAR } from '../../../shared/porting/de/calendar.ts';
import { faultOfCorrection } from '../../../shared/porting/de/publishing/checks.ts';
import { nextCutAfter, queuedRecord } from '../../../shared/porting/de/publishing/queue.ts';
import { daySchema, operatorCode } from '../../../shared/porting/de/service.ts';
import { correctionLine, readCorrection, writeCorrection } from '../../../shared/porting/de/wire/corrections.ts';
import { Malformed } from '../../../shared/porting/de/wire/fields.ts';
import { publisherOf, readRecord, writeRecord, type PortingRecord } from '../../../shared/porting/de/wire/records.ts';
import { actingFor, ACTORS, whoseQuery } from './callers.ts';
import { enqueue, queuedSchema } from './queue.ts';

/** Section 4.2.3, scenario 2a, in working days after the contract's end. */
const RETURN_DAYS = 10;

export const recordNumber = z
  .string()
  .regex(/^[1-9]\d{4,10}$/, 'must be 5 to 11 digits, with the area code and without its 0');

export const recordSchema = z.strictObject({
  from: recordNumber,
  to: recordNumber.optional().meta({ description: 'Only for a range that is ported as one' }),
  date: daySchema,
  gaining: operatorCode.optional().meta({ description: 'Absent in a Z' }),
  losing: operatorCode,
  status: z.enum(['P', 'L', 'Z']),
});

/** A sentence about a line, as the rest of one about the field that holds it. */
export const unfit = (field: string, reason: string, status?: number): Error =>
  badField(field, `cannot be published. ${reason.replace(/\.$/, '')}`, status);

function recordOf(
  { from, to = from, gaining = '', ...rest }: z.output<typeof recordSchema>,
  field: string,
): PortingRecord {
  const record = readRecord(writeRecord({ from, to, gaining, ...rest }));
  if (record instanceof Malformed) throw unfit(field, record.reason);
  return record;
}

const publish = jsonRoute(
  {
    key: 'POST /de/records',
    summary: 'Queues up to 1,000 P, L or Z records, each for the default file of the night after its date',
    ...ACTORS,
    query: whoseQuery,
    body: z.strictObject({ records: z.array(recordSchema).min(1).max(MAX_PAGE_ITEMS) }),
    answer: z.object({ queued: z.array(queuedSchema) }),
  },
  (platform) =>
    async ({ caller, query, body }) => {
      const operator = await actingFor(platform.store, caller, query.participant);
      const day = nextCutAfter(await platform.clock.now());
      const records = body.records.map((given, at) => {
        if (given.date > addMonths(day, 12)) throw badField(`records[${at}].date`, 'is more than a year ahead');
        const record = recordOf(given, `records[${at}]`);
        if (publisherOf(record) === operator) return record;
        throw unfit(`records[${at}]`, `It is for ${publisherOf(record)} to publish this ${record.status}`, 403);
      });
      const answer = await enqueue(platform, caller, operator, records.map(queuedRecord));
      const late = records.filter(
        ({ status, date }) => status === 'Z' && CALENDAR.addBusinessDays(date, RETURN_DAYS) < day,
      );
      if (late.length > 0) {
        const text = `A Z is due ${RETURN_DAYS} working days after the contract's end. These are late: ${late.map(({ from }) => from).join(', ')}.`;
        await setAlarm(platform, { kind: 'late-return', operator, subject: late[0]!.from }, text);
      }
      return answer;
    },
);

const correct = jsonRoute(
  {
    key: 'POST /de/corrections',
    summary: "Queues a correction for the next night's file, if the peers would accept it",
    ...ACTORS,
    query: whoseQuery,
    body: z.strictObject({
      code: z.string().regex(/^\d\d$/, 'must be two digits'),
      original: z
        .union([z.string().regex(/^[ -~\xa0-\xff]{1,200}$/, 'must be a line of up to 200 characters'), recordSchema])
        .optional()
        .meta({ description: 'The U part: a record, or a line as it was published' }),
      record: recordSchema.optional().meta({ description: 'The K part' }),
    }),
    answer: z.object({ queued: z.array(queuedSchema) }),
  },
  (platform) =>
    async ({ caller, query, body: { code, original, record } }) => {
      const author = await actingFor(platform.store, caller, query.participant);
      const first = typeof original === 'object' ? writeRecord(recordOf(original, 'original')) : original;
      const correction = readCorrection(correctionLine(code, first, record && recordOf(record, 'record')));
      if (correction instanceof Malformed) throw unfit('code', correction.reason);
      const [text, day] = [writeCorrection(correction), nextCutAfter(await platform.clock.now())];
      const fault = await faultOfCorrection(platform, { author, source: 'correction', day, text }, correction);
      if (fault) throw unfit(original ? 'original' : 'record', fault, 409);
      return enqueue(platform, caller, author, [{ source: 'correction', text, from: day }]);
    },
);

export const recordRoutes = [publish, correct];

import { joinAccess, type Access } from '../../platform/access.ts';
import { mapInParallel } from '../../platform/batches.ts';
import { compareText } from '../../platform/compare-text.ts';
import type { Platform } from '../../platform/platform.ts';
import { unpack, type Packed } from '../../platform/store/packed.ts';
import { scan, take } from '../../platform/store/scan.ts';
import type { Instant } from '../../platform/time/instant.ts';
import { addDays, type Day } from '../../platform/time/zone.ts';
import { participantArea, participantsOf } from '../reference/participants.ts';
import { countLog, logCounting, type Reporting } from './count-log.ts';
import { daysPartition, nextDayKey, reportArea } from './roll-up.ts';
import { rowOf, type ReportRow } from './rows.ts';
import { addTo, type Tally } from './tally.ts';

export const reportReading = (country: Reporting): Access =>
  joinAccess(logCounting(country), { reads: [reportArea(country.service), participantArea(country.service)] });

const WIDTH = 16;

export interface ReportRequest {
  readonly from: Day;
  readonly to: Day;
  readonly by?: 'day' | 'month';
  readonly carrier?: string;
}

export interface Report {
  readonly rows: ReportRow[];
  /** The last day whose figures are stored, and so final. */
  readonly rolledUpThrough?: Day;
  /** Present if time ran out: the log after this instant was not counted. */
  readonly countedUntil?: Instant;
}

/** The row's period that holds a day, cut to the request's. */
function periodOf(day: Day, { from, to, by }: ReportRequest): [Day, Day] {
  if (by !== 'month') return by === 'day' ? [day, day] : [from, to];
  const first = `${day.slice(0, 7)}-01`;
  const last = addDays(`${addDays(first, 31).slice(0, 7)}-01`, -1);
  return [first < from ? from : first, last > to ? to : last];
}

/**
 * Adds up the days that are stored, and counts the rest from the log.
 * @param stopAt the real time at which to stop reading the log
 */
export async function makeReport(
  platform: Platform,
  country: Reporting,
  request: ReportRequest,
  stopAt: Instant,
): Promise<Report> {
  const { store, files } = platform;
  const { service, zone } = country;
  const { from, to, carrier } = request;
  const periods = new Map<string, Tally>();
  const add = (day: Day, tally: Tally): void => {
    if (carrier !== undefined && !tally[carrier]) return;
    const period = periodOf(day, request).join();
    if (!periods.has(period)) periods.set(period, {});
    addTo(periods.get(period)!, carrier === undefined ? tally : { [carrier]: tally[carrier]! });
  };

  const next = (await store.get(nextDayKey(service)))?.data;
  const unrolled = next !== undefined && next > from ? next : from;
  // A day that is rolled up meanwhile is counted from the log alone.
  const stored = await take(scan<Packed<Tally>>(store, { pk: daysPartition(service), from, to }));
  await mapInParallel(stored, WIDTH, async ({ key, data }) => {
    if (key.sk < unrolled) add(key.sk, await unpack(files, data));
  });
  const stopped =
    unrolled <= to
      ? await countLog(platform, country, { from: unrolled, to }, stopAt, (figures, at) => add(zone.dayOf(at), figures))
      : undefined;

  const names = new Map((await participantsOf(service).listParticipants(store)).map(({ code, name }) => [code, name]));
  const rows = [...periods.keys()].sort().flatMap((period) => {
    const [first = '', last = ''] = period.split(',');
    return Object.entries(periods.get(period)!)
      .sort(([a], [b]) => compareText(a, b))
      .map(([code, figures]) => rowOf({ from: first, to: last, carrier: code, name: names.get(code) ?? '' }, figures));
  });
  return { rows, rolledUpThrough: next && addDays(next, -1), countedUntil: stopped?.at };
}

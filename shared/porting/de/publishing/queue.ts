import { hash } from 'node:crypto';
import { scan, take } from '../../../platform/store/scan.ts';
import { put, type Key, type Row, type Store, type Write } from '../../../platform/store/store.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import { addDays, type Day, type TimeOfDay } from '../../../platform/time/zone.ts';
import { everyDay } from '../../every-day.ts';
import type { Entry } from '../rules/log.ts';
import { DE, zone } from '../service.ts';
import { publisherOf, writeRecord, type PortingRecord } from '../wire/records.ts';

/** Section 5.4. */
export const FILES_DUE_AT = '04:00';
/** An hour before that, and clear of the hour that the clocks skip or repeat. */
export const CUT_AT = '03:00';

const { nextDayAt } = everyDay(DE, zone);

/** When the clocks next show a time. A run at that very instant gets tomorrow's. */
export const nextAt = (time: TimeOfDay, now: Instant): Instant => zone.at(nextDayAt(time, now + 1), time);

/** The day of the next files. */
export const nextCutAfter = (now: Instant): Day => zone.dayOf(nextAt(CUT_AT, now));

/** A line that a hosted operator has yet to publish. */
export interface Queued {
  readonly source: Exclude<Entry['source'], 'response'>;
  readonly text: string;
  /** The first day whose files may have it. */
  readonly from: Day;
}

export const QUEUE_AREA = `${DE}.queue`;

/** The same line has the same id, so queueing it again adds nothing. */
export const queuedIdOf = ({ source, text }: Omit<Queued, 'from'>): string =>
  `${source}-${text.replace(/\D+/g, '').slice(0, 11)}-${hash('sha256', text).slice(0, 20)}`;

export const queueKey = (operator: string, id: string): Key<Queued> => ({ pk: `${QUEUE_AREA}#${operator}`, sk: id });

export const queueWrite = (operator: string, queued: Queued): Write =>
  put(queueKey(operator, queuedIdOf(queued)), queued);

/** A record goes out in the night after its date (section 4.2.2.1), or in the next if that has passed. */
export const queuedRecord = (record: PortingRecord): Queued => ({
  source: 'default',
  text: writeRecord(record),
  from: addDays(record.date, 1),
});

/** Queues a record for the hosted operator whose part it is to publish it. It is safe to repeat. */
export const recordWrite = (record: PortingRecord): Write => queueWrite(publisherOf(record), queuedRecord(record));

export const readQueue = (store: Store, operator: string, after?: string): AsyncGenerator<Row<Queued>, undefined> =>
  scan<Queued>(store, { pk: queueKey(operator, '').pk, after });

/** The lines of one kind of file that are waiting, as the entries that they will be on `day`. */
export const queuedEntries = async (
  store: Store,
  author: string,
  source: Queued['source'],
  day: Day,
): Promise<Entry[]> =>
  (await take(scan<Queued>(store, { pk: queueKey(author, '').pk, prefix: `${source}-` }))).map(
    ({ data: { text } }) => ({ author, source, day, text }),
  );

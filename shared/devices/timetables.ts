import type { Access } from '../platform/access.ts';
import type { Platform } from '../platform/platform.ts';
import { retryOnConflict } from '../platform/store/retry.ts';
import { put, remove, unchanged, type Key, type Write } from '../platform/store/store.ts';
import { dueArea, dueKey, schedule, type Due } from '../platform/tasks/due-rows.ts';
import type { Task } from '../platform/tasks/task.ts';
import { DAY, isoUtc, type Instant } from '../platform/time/instant.ts';
import { AGEING, orderAgeing } from './ageing.ts';
import { orderDownload } from './downloads.ts';
import { FULL_LISTS, orderFullLists } from './full-lists/order.ts';
import { DEVICES } from './service.ts';

const TIMETABLE = 'timetable';
const TIMETABLE_AREA = `${DEVICES}.${TIMETABLE}`;
export const TIMETABLE_ACCESS: Access = { writes: [TIMETABLE_AREA, dueArea(DEVICES)] };

/** The times of day at which some work is ordered, and the one that has a due row. */
interface Timetable {
  readonly times: readonly string[];
  readonly next?: Instant;
}

const keyOf = (name: string): Key<Timetable> => ({ pk: TIMETABLE_AREA, sk: name });
const dueOf = (name: string, at: Instant): Due => ({ service: DEVICES, lane: 'hub', at, kind: TIMETABLE, id: name });

function nextAfter(now: Instant, times: readonly string[]): Instant | undefined {
  const today = times.map((time) => Date.parse(`${isoUtc(now).slice(0, 10)}T${time}Z`));
  return times.length > 0 ? Math.min(...today.map((at) => (at > now ? at : at + DAY))) : undefined;
}

/**
 * The writes that give some work its times of day, in UTC.
 * @param name a CNO's abbreviation for its downloads, `FULL_LISTS` or `AGEING`
 */
export async function setTimetable(
  { store, clock }: Platform,
  name: string,
  times: readonly string[],
): Promise<Write[]> {
  const [row, now] = [await store.get(keyOf(name)), await clock.now()];
  const before = row?.data.next;
  // What is due already still happens.
  const next = before !== undefined && before <= now ? before : nextAfter(now, times);
  const moves = [
    ...(before === undefined ? [] : [remove(dueKey(dueOf(name, before)))]),
    ...(next === undefined ? [] : [schedule(dueOf(name, next))]),
  ];
  return row || next ? [put(keyOf(name), { times, next }, unchanged(row)), ...(next === before ? [] : moves)] : [];
}

/** Times that passed while the hub was down make one order. */
export function timetableTask(platform: Platform): Task {
  const { store, clock } = platform;
  const order = (name: string, token: string): Promise<unknown> =>
    name === AGEING
      ? orderAgeing(platform, token)
      : name === FULL_LISTS
        ? orderFullLists(platform, token)
        : orderDownload(platform, name, token);
  return {
    kind: TIMETABLE,
    run: (_, due) =>
      retryOnConflict(async () => {
        const row = await store.get(keyOf(due.id));
        if (row?.data.next !== due.at) return;
        await order(due.id, isoUtc(due.at).slice(0, 16).replace(/\D/g, ''));
        const next = nextAfter(await clock.now(), row.data.times);
        await store.write([
          put(row.key, { ...row.data, next }, row.revision),
          remove(dueKey(due)),
          ...(next === undefined ? [] : [schedule(dueOf(due.id, next))]),
        ]);
      }),
  };
}

import type { Access } from '../access.ts';
import { inTurn, type Platform } from '../platform.ts';
import { retryOnConflict } from '../store/retry.ts';
import { scan, sortable } from '../store/scan.ts';
import { ABSENT, put, remove, unchanged, type Key, type Store, type Write } from '../store/store.ts';
import { dueArea, dueKey, schedule, type Due } from './due-rows.ts';
import { jobArea, jobKey, jobTask, startedJob, type Job } from './jobs.ts';
import type { Task } from './task.ts';

/** Jobs that run one at a time, in the order in which they joined. Only the first has a due row. */
export interface Line {
  readonly service: string;
  readonly name: string;
}

export interface Waiting<S = unknown> {
  readonly kind: string;
  readonly id: string;
  readonly state: S;
}

/** What the due row of a job in a line holds. */
interface Turn<S> {
  readonly line: string;
  readonly place: number;
  readonly state: S;
}

export const lineArea = (service: string): string => `${service}.line`;
export const lineAccess = (service: string): Access => ({
  writes: [lineArea(service), jobArea(service), dueArea(service)],
});

const PLACE = 'place#';
const partition = ({ service, name }: Line): string => `${lineArea(service)}#${name}`;
const countKey = (line: Line): Key<{ joined: number; served: number }> => ({ pk: partition(line), sk: 'count' });
const placeKey = (line: Line, place: number): Key<Waiting> => ({ pk: partition(line), sk: PLACE + sortable(place) });

async function call({ clock }: Platform, line: Line, place: number, { kind, id, state }: Waiting): Promise<Write> {
  const turn: Turn<unknown> = { line: line.name, place, state };
  return schedule({ service: line.service, lane: 'hub', at: await clock.now(), kind, id }, turn);
}

/** Reads and changes a line's count. Taking turns spares this process's own writers their conflicts. */
const onLine = <T>({ host }: Platform, line: Line, attempt: () => Promise<T>): Promise<T> =>
  inTurn(host, partition(line), () => retryOnConflict(attempt));

/**
 * Does nothing if a job has this id already.
 * @param writes gives rows to commit with it, from its place in the line
 */
export function joinLine(
  platform: Platform,
  line: Line,
  job: Waiting,
  writes: (place: number) => readonly Write[] = () => [],
): Promise<void> {
  const { store } = platform;
  return onLine(platform, line, async () => {
    const status = jobKey(line.service, job.id);
    if (await store.get(status)) return;
    const count = await store.get(countKey(line));
    const { joined = 0, served = 0 } = count?.data ?? {};
    const place = joined + 1;
    await store.write([
      put(countKey(line), { joined: place, served }, unchanged(count)),
      put(placeKey(line, place), job),
      put(status, startedJob(job), ABSENT),
      ...(served === joined ? [await call(platform, line, place, job)] : []),
      ...writes(place),
    ]);
  });
}

/** The jobs that have not ended, as they joined, the running one first. */
export async function* waitingIn<S>(store: Store, line: Line): AsyncGenerator<Waiting<S>> {
  for await (const { data } of scan<Waiting<S>>(store, { pk: partition(line), prefix: PLACE })) yield data;
}

/** As `jobTask`, for a job that joins a line. Its end calls the next. */
export function lineTask<S>(platform: Platform, job: Job<S>): Task<Turn<S>> {
  const { store } = platform;
  const task = jobTask(platform, job);

  function leave(line: Line, place: number, due: Due, writes: readonly Write[]): Promise<void> {
    return onLine(platform, line, async () => {
      const count = await store.get(countKey(line));
      if (!count || count.data.served >= place) return;
      const next = count.data.joined > place && (await store.get(placeKey(line, place + 1)));
      // With the due row, so that no step of this job can run again beside the next.
      await store.write([
        ...writes,
        remove(dueKey(due)),
        remove(placeKey(line, place)),
        put(countKey(line), { ...count.data, served: place }, count.revision),
        ...(next ? [await call(platform, line, place + 1, next.data)] : []),
      ]);
    });
  }

  return {
    ...task,
    async run(turn, due) {
      const { next, writes = [] } = (await task.run(turn.state, due)) ?? {};
      if (next !== undefined) return { next: { ...turn, state: next }, writes };
      return leave({ service: due.service, name: turn.line }, turn.place, due, writes);
    },
  };
}

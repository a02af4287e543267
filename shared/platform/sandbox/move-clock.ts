import { setTimeout as sleep } from 'node:timers/promises';
import { EVERYTHING, restrict, type Access } from '../access.ts';
import { mapInParallel } from '../batches.ts';
import { sandboxTimeKey } from '../data-set.ts';
import { accessOf, workerOf, type Service } from '../manifest.ts';
import type { Platform } from '../platform.ts';
import { SECRET_NAMES } from '../secrets.ts';
import { retryOnConflict } from '../store/retry.ts';
import { take } from '../store/scan.ts';
import { put, type Key } from '../store/store.ts';
import { dueKey, dueOf, dueRows, type Due } from '../tasks/due-rows.ts';
import { STEP_MS, type Job } from '../tasks/jobs.ts';
import { runTask, type TaskResult } from '../tasks/task.ts';
import { isoUtc, type Instant } from '../time/instant.ts';

/** Moving the clock runs the tasks of every service. */
export const CLOCK_ACCESS: Access = {
  writes: [EVERYTHING],
  writesFiles: [EVERYTHING],
  secrets: SECRET_NAMES,
  sendsSms: true,
};

const BATCH = 256;
const WIDTH = 64;

/** A task failed. The clock stays at its due time, so nothing runs out of order. */
export class StuckClockError extends Error {
  override readonly name = 'StuckClockError';
}

interface Allowance {
  /** The real time at which to give up. */
  readonly stopAt: Instant;
  /** Whether there is time for a job's step. */
  readonly runsJobs: boolean;
}

/**
 * Finishes pending work, then moves the sandbox's clock to `target`, stopping at each due time to run what is due.
 * @returns whether the clock reached the target with nothing left to do; if not, a later call goes on from here
 */
export async function moveClock(
  platform: Platform,
  services: readonly Service[],
  target: Instant,
  { stopAt, runsJobs }: Allowance,
): Promise<boolean> {
  // The platform's only task is a move of the clock, which is due by real time. Each look is spared its shards.
  const timed = services.filter(({ name }) => name !== 'platform');
  const runners = new Map(timed.flatMap((service) => runnerOf(platform, service, services)));
  const dueBy = async (by: Instant, limit: number): Promise<Due[]> =>
    (await take(dueRows(platform.store, [...runners.keys()], 'hub', by), limit)).flatMap(({ key }) => dueOf(key) ?? []);

  // What the last look ahead found, which spares another look once the clock is there.
  let ahead: Due[] = [];
  while (Date.now() < stopAt) {
    const now = await platform.clock.now();
    const reached = ahead.splice(0).filter(({ at }) => at <= now);
    const pending = reached.length > 0 ? reached : await dueBy(now, BATCH);
    // A step that is cut off would keep its lease for a quarter of an hour.
    if (!runsJobs && pending.some(({ service, kind }) => runners.get(service)!.isJob(kind))) return false;
    if (pending.length > 0) {
      const results = await mapInParallel(pending, WIDTH, async (due) => {
        const result = await runners.get(due.service)!.run(dueKey(due));
        if (result.status !== 'failed') return result;
        throw new StuckClockError(`The clock stopped at ${isoUtc(now)}: ${due.kind} ${due.id} failed. ${result.error}`);
      });
      if (results.every(({ status }) => status === 'busy')) await sleep(25);
      continue;
    }
    // Shards are read one by one, so this second look also finds a row that a finishing task has just written.
    ahead = await dueBy(Math.max(now, target), BATCH);
    const [next] = ahead;
    await advance(platform, next?.at ?? target);
    if (!next) return true;
  }
  return false;
}

export const MOVE_CLOCK = 'move-clock';

/** Goes on with a move that outlasted its request. */
export const moveClockJob = (platform: Platform, services: readonly Service[]): Job<Instant> => ({
  kind: MOVE_CLOCK,
  async step(target) {
    try {
      const arrived = await moveClock(platform, services, target, { stopAt: Date.now() + STEP_MS / 3, runsJobs: true });
      return arrived ? { result: null } : { next: target, progress: 0 };
    } catch (error) {
      if (error instanceof StuckClockError) return { refused: { detail: error.message } };
      throw error;
    }
  },
});

function runnerOf(
  platform: Platform,
  service: Service,
  services: readonly Service[],
): [string, { run(key: Key): Promise<TaskResult>; isJob(kind: string): boolean }][] {
  const worker = workerOf(service);
  if (!worker) return [];
  const granted = restrict(platform, accessOf(worker, platform.sandbox));
  const tasks = worker.tasks(granted, services);
  const isJob = (kind: string): boolean => tasks.some((task) => task.kind === kind && task.leaseMs === STEP_MS);
  return [[service.name, { run: (key) => runTask(granted, tasks, key), isJob }]];
}

/** Never moves the clock back, whoever else is moving it. */
const advance = ({ store }: Platform, to: Instant): Promise<void> =>
  retryOnConflict(async () => {
    const row = await store.get(sandboxTimeKey);
    if (!row) throw new Error('This data set has no sandbox clock.');
    if (row.data < to) await store.write([put(sandboxTimeKey, to, row.revision)]);
  });

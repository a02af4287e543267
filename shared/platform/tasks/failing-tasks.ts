import type { Platform } from '../platform.ts';
import { take } from '../store/scan.ts';
import type { Row } from '../store/store.ts';
import type { Gauge } from '../watch.ts';
import { dueArea, dueRows, LANES, laneTime, type DueData } from './due-rows.ts';

const FAILURES = 3;
// A row that keeps failing is soon among the earliest, so a backlog need not be read to its end.
const EARLIEST_ROWS = 1000;

/** The due rows whose last try failed. */
export async function failedRows(platform: Platform, services: readonly string[]): Promise<Row<DueData>[]> {
  const lanes = LANES.map(async (lane) =>
    take(dueRows(platform.store, services, lane, await laneTime(platform, lane)), EARLIEST_ROWS),
  );
  return (await Promise.all(lanes)).flat().filter(({ data }) => data.failure);
}

/** A task's failure is kept on its row, so neither Lambda nor the queue ever hears of it. */
export const failingTasks = (service: string): Gauge => ({
  name: `${service}-failing-tasks`,
  unit: 'Count',
  access: { reads: [dueArea(service)] },
  alarm: {
    atLeast: 1,
    forMinutes: 3,
    meaning: 'A timer, a job or other background work has failed three times in a row.',
  },
  measure: async (platform) =>
    (await failedRows(platform, [service])).filter(({ data }) => data.failure!.count >= FAILURES).length,
});

import { take } from '../store/scan.ts';
import type { Gauge } from '../watch.ts';
import { dueArea, dueRows, LANES, laneTime } from './due-rows.ts';

const FAILURES = 3;
// A row that keeps failing is soon among the earliest, so a backlog need not be read to its end.
const EARLIEST_ROWS = 1000;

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
  async measure(platform) {
    let failing = 0;
    for (const lane of LANES) {
      const rows = await take(dueRows(platform.store, [service], lane, await laneTime(platform, lane)), EARLIEST_ROWS);
      failing += rows.filter(({ data }) => (data.failure?.count ?? 0) >= FAILURES).length;
    }
    return failing;
  },
});

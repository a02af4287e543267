import { failingTasks } from '../../shared/platform/tasks/failing-tasks.ts';
import { watchFunction } from '../../shared/platform/watch.ts';
import { oldestUndelivered, overdueTimers } from '../../shared/porting/gauges.ts';
import { missingDailyFiles } from '../../shared/porting/mx/daily/missing-files.ts';
import { loadReference, REFERENCE_AREA } from '../../shared/porting/mx/reference/reference.ts';
import { MX } from '../../shared/porting/mx/service.ts';

export default watchFunction(MX, 'functions/mx/watch.ts', [
  overdueTimers(MX),
  failingTasks(MX),
  oldestUndelivered(MX, {
    access: { reads: [REFERENCE_AREA] },
    list: async (platform) => (await loadReference(platform)).gateways,
  }),
  missingDailyFiles,
]);

import { joinAccess } from '../../shared/platform/access.ts';
import type { WorkerFunction } from '../../shared/platform/manifest.ts';
import { lineAccess } from '../../shared/platform/tasks/lines.ts';
import { ALARM_AREA } from '../../shared/porting/de/alarms.ts';
import { VISITING } from '../../shared/porting/de/exchange/homes.ts';
import { ITEX_WORKING } from '../../shared/porting/de/itex/areas.ts';
import { itexTasks } from '../../shared/porting/de/itex/tasks.ts';
import { QUEUE_AREA } from '../../shared/porting/de/publishing/queue.ts';
import { DE } from '../../shared/porting/de/service.ts';
import { PORTING_DATA_WORK, portingDataTasks } from './porting-data.ts';

/** The only function that calls peers, and the only one that adds to the log. */
export default {
  name: `${DE}-worker`,
  entry: 'functions/de/worker.ts',
  trigger: 'queue',
  access: joinAccess(lineAccess(DE), VISITING, PORTING_DATA_WORK, ITEX_WORKING, { writes: [ALARM_AREA, QUEUE_AREA] }),
  tasks: (platform) => [...portingDataTasks(platform), ...itexTasks(platform)],
} satisfies WorkerFunction;

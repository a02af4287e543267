import { failingTasks } from '../../shared/platform/tasks/failing-tasks.ts';
import { watchFunction } from '../../shared/platform/watch.ts';
import { standingAlarms } from '../../shared/porting/de/alarms.ts';
import { DE } from '../../shared/porting/de/service.ts';

export default watchFunction(DE, 'functions/de/watch.ts', [failingTasks(DE), standingAlarms]);

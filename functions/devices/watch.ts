import { DEVICES } from '../../shared/devices/service.ts';
import { failingTasks } from '../../shared/platform/tasks/failing-tasks.ts';
import { watchFunction } from '../../shared/platform/watch.ts';

export default watchFunction(DEVICES, 'functions/devices/watch.ts', [failingTasks(DEVICES)]);

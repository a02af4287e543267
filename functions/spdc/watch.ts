import { failingTasks } from '../../shared/platform/tasks/failing-tasks.ts';
import { watchFunction } from '../../shared/platform/watch.ts';
import { SPDC } from '../../shared/spdc/service.ts';

export default watchFunction(SPDC, 'functions/spdc/watch.ts', [failingTasks(SPDC)]);

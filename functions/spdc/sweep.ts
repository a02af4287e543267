import { sweepFunction } from '../../shared/platform/tasks/worker.ts';
import { SPDC } from '../../shared/spdc/service.ts';

export default sweepFunction(SPDC, 'functions/spdc/sweep.ts');

import { DEVICES } from '../../shared/devices/service.ts';
import { sweepFunction } from '../../shared/platform/tasks/worker.ts';

export default sweepFunction(DEVICES, 'functions/devices/sweep.ts');

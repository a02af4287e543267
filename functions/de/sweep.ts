import { sweepFunction } from '../../shared/platform/tasks/worker.ts';
import { DE } from '../../shared/porting/de/service.ts';

export default sweepFunction(DE, 'functions/de/sweep.ts');

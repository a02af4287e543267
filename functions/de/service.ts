import type { Service } from '../../shared/platform/manifest.ts';
import { DE } from '../../shared/porting/de/service.ts';
import api from './api.ts';
import lookUps from './look-ups.ts';
import sftp from './sftp.ts';
import sweep from './sweep.ts';
import watch from './watch.ts';
import worker from './worker.ts';

/** A node in Germany's two exchanges: porting data, and ITEX orders. */
export default { name: DE, foldsRoutes: true, functions: [api, lookUps, worker, sweep, watch], sftp } satisfies Service;

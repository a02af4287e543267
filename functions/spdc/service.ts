import type { Service } from '../../shared/platform/manifest.ts';
import { SPDC } from '../../shared/spdc/service.ts';
import admin from './admin.ts';
import site from './site.ts';
import sweep from './sweep.ts';
import watch from './watch.ts';
import worker from './worker.ts';

export const spdcService: Service = { name: SPDC, foldsRoutes: true, functions: [admin, worker, sweep, watch], site };

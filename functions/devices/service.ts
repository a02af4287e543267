import { DEVICES } from '../../shared/devices/service.ts';
import type { Service } from '../../shared/platform/manifest.ts';
import admin from './admin.ts';
import arrivals from './arrivals.ts';
import files from './files.ts';
import flags from './flags.ts';
import lookUps from './look-ups.ts';
import sftp from './sftp.ts';
import sweep from './sweep.ts';
import watch from './watch.ts';
import worker from './worker.ts';

export const devicesService: Service = {
  name: DEVICES,
  foldsRoutes: true,
  functions: [admin, files, flags, lookUps, arrivals, worker, sweep, watch],
  sftp,
};

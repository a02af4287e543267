import { flows } from '../../shared/porting/mx/profile.ts';
import { MX } from '../../shared/porting/mx/service.ts';
import type { HubService } from '../manifest.ts';
import { features } from './features/index.ts';
import { messageFunctions } from './messages.ts';
import presentation from './presentation.ts';
import queries from './queries.ts';
import setup from './setup.ts';
import sftp from './sftp.ts';
import soap from './soap.ts';
import staff from './staff.ts';
import status from './status.ts';
import sweep from './sweep.ts';
import verify from './verify.ts';
import watch from './watch.ts';
import worker from './worker.ts';

export const mxService: HubService = {
  name: MX,
  foldsRoutes: true,
  flows,
  sftp,
  functions: [
    setup,
    ...messageFunctions,
    soap,
    queries,
    presentation,
    staff,
    status,
    verify,
    worker,
    sweep,
    watch,
    ...features.flatMap(({ functions = [] }) => functions),
  ],
};

import type { Service } from '../../shared/platform/manifest.ts';
import api from './api.ts';
import hostKey from './host-key.ts';
import relay from './relay.ts';
import sandbox from './sandbox.ts';
import session from './session.ts';
import setup from './setup.ts';
import staff from './staff.ts';
import sweep from './sweep.ts';
import tasks from './tasks.ts';
import worker from './worker.ts';

/** What every hub has, whichever services it runs. */
export const platformService: Service = {
  name: 'platform',
  functions: [setup, api, hostKey, staff, session, tasks, relay, sandbox, worker, sweep],
};

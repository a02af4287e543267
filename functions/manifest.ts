import type { Service } from '../shared/platform/manifest.ts';
import type { Flow } from '../shared/porting/flow.ts';
import deService from './de/service.ts';
import { devicesService } from './devices/service.ts';
import mailService from './mail/service.ts';
import { mxService } from './mx/service.ts';
import { platformService } from './platform/service.ts';
import plService from './pl/service.ts';
import ptService from './pt/service.ts';
import seService from './se/service.ts';
import { spdcService } from './spdc/service.ts';
import ukService from './uk/service.ts';

export interface HubService extends Service {
  /** Each becomes a state machine on AWS. */
  readonly flows?: readonly Flow[];
}

/** Every function of the hub, with its trigger and what it may touch. Both homes are built from this. */
export const manifest: readonly HubService[] = [
  platformService,
  mxService,
  ptService,
  seService,
  plService,
  ukService,
  deService,
  devicesService,
  spdcService,
  mailService,
];

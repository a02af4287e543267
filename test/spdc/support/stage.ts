import { afterAll, beforeAll, beforeEach, it } from 'vitest';
import { servicesOf } from '../../support/alone.ts';
import { Client } from '../../support/client.ts';
import type { Home, Listeners, RunningHub } from '../../support/home.ts';
import { Network } from './handset.ts';
import { Tenant } from './tenant.ts';

const START = '2026-03-03T09:00:00Z';
export const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];

/** Without the other services, a move of the clock has no daily jobs to run. */
export const SPDC_ALONE = servicesOf('spdc');

interface Options {
  /** Runs only the tests that are declared with `everywhere`. */
  readonly brief?: boolean;
  readonly services?: typeof SPDC_ALONE;
}

const leftOut = Object.assign(() => {}, { each: () => () => {} }) as unknown as typeof it;

/** One sandbox for all the tests of a file. Each test makes a tenant of its own. */
export function sharedStage(home: Pick<Home, 'startHub'>, { brief = false, services }: Options = {}) {
  let hub: RunningHub & { twin?: Listeners };
  let now = Date.parse(START);

  const stage = {
    /** Declares a test that runs in both homes, and across two listeners. */
    everywhere: it,
    /** Declares a test of rules that no home or listener could change. */
    it: brief ? leftOut : it,
    admin: undefined as Client,
    network: undefined as Network,
    listeners: undefined as Listeners,
    ca: '',
    now: () => now,
    tenant: (settings?: object) => new Tenant(stage.admin, stage.network).create(settings),
    /** The one subscriber of a new tenant. */
    subscriber: async (settings?: object, fields?: object) => (await stage.tenant(settings)).subscriber(fields),
    pass: (ms: number) => stage.admin.ok('POST', '/sandbox/clock', { to: new Date((now += ms)).toISOString() }),
  };

  beforeAll(async () => {
    hub = await home.startHub({ clock: START, ...(services && { services }) });
    stage.admin = new Client(hub.url, hub.adminToken);
    stage.listeners = await hub.listeners();
    stage.ca = await stage.admin.get('/spdc/ca.pem');
    stage.network = new Network([stage.listeners, ...(hub.twin ? [hub.twin] : [])], stage.ca);
  });
  beforeEach(({ onTestFailed }) => {
    stage.network.transcript = [];
    onTestFailed(() => console.error(stage.network.transcript.slice(-12).join('\n')));
  });
  afterAll(() => (stage.network?.close(), hub?.close()));
  return stage;
}

export type Stage = ReturnType<typeof sharedStage>;

import { expect, it, onTestFinished } from 'vitest';
import { serve } from '../../server/serve.ts';
import { sandboxTimeKey } from '../../shared/platform/data-set.ts';
import { put } from '../../shared/platform/store/store.ts';
import { mexicanEngine } from '../../shared/porting/mx/profile.ts';
import { removeDirectory, scratchDirectory } from '../support/embedded-home.ts';
import { Mexico, mx } from '../support/mexico.ts';
import { UNSCHEDULED } from '../support/unscheduled.ts';

// Two processes fire one timer. The slower must find that it has lost, and never wait for itself.

async function hubAtNight() {
  const [data, clock] = [await scratchDirectory(), mx('2026-03-03 20:00')];
  let platform;
  const prepare = async (opened) => void (platform = opened);
  const running = await serve({
    data,
    port: 0,
    clock: Date.parse(clock),
    services: UNSCHEDULED,
    logLevel: 'error',
    prepare,
  });
  onTestFinished(() => running.close().then(() => removeDirectory(data)));
  const hub = await new Mexico(running, clock).populate();
  const openHours = () => platform.store.write([put(sandboxTimeKey, Date.parse(mx('2026-03-04 11:00')))]);
  return { hub, platform, openHours };
}

/** An engine in a process of its own, whose first read of this area waits to be let go. */
function slowEngine({ store, ...platform }, area: string) {
  const gate = { armed: true };
  const reached = new Promise((resolve) => (gate.reach = resolve));
  const opened = new Promise((resolve) => (gate.open = resolve));
  const slowed = (method) => async (asked) => {
    if (gate.armed && [asked].flat()[0]?.pk.startsWith(area)) await ((gate.armed = false), gate.reach(), opened);
    return store[method](asked);
  };
  const engine = mexicanEngine({
    ...platform,
    host: { id: 'slow', alone: false, running: new Map() },
    store: {
      get: slowed('get'),
      getMany: slowed('getMany'),
      query: (query) => store.query(query),
      write: (writes) => store.write(writes),
    },
  });
  return { engine, reached, letGo: gate.open };
}

it('a queued request that finds its folio taken by itself is accepted once', async () => {
  const { hub, platform, openHours } = await hubAtNight();
  const portId = await hub.companyRequested(['5510000001']);
  await openHours();
  const slow = slowEngine(platform, 'mx.folio');
  const firing = slow.engine.fireOverdue(portId);
  await slow.reached;
  await mexicanEngine(platform).fireOverdue(portId);
  slow.letGo();

  expect((await firing).case.state).toBe('PORT_REQUESTED');
  expect(await hub.mail()).toEqual({ '061': ['1003'], 202: ['1002'] });
});

it('a refused request does not wait for the one that is waiting behind it', async () => {
  const { hub, platform, openHours } = await hubAtNight();
  const first = await hub.companyRequested(['5510000001'], { to: hub.colibri, RCR: '202' });
  const second = await hub.companyRequested(['5510000001']);
  await openHours();
  const slow = slowEngine(platform, 'mx.lock');
  const firing = [slow.engine.fireOverdue(first)];
  await slow.reached;
  firing.push(slow.engine.fireOverdue(second));
  // Every read answers at once, so by the next turn of the loop the second has joined the first's run.
  await new Promise(setImmediate);
  await mexicanEngine(platform).fireOverdue(first);
  slow.letGo();

  expect((await Promise.all(firing)).map((dossier) => dossier.case.state)).toEqual(['PORT_REJECTED', 'PORT_REQUESTED']);
  expect(await hub.mail()).toEqual({ '061': ['1003'], 202: ['1002'], 505: ['9999'] });
});

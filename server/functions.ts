import { restrict } from '../shared/platform/access.ts';
import { routesHandler } from '../shared/platform/http/route.ts';
import type { Binding } from '../shared/platform/http/router.ts';
import { accessOf, type Service } from '../shared/platform/manifest.ts';
import { workerHandler } from '../shared/platform/tasks/worker.ts';
import { Arrivals } from './arrivals.ts';
import type { EmbeddedPlatform } from './data-directory.ts';

const TICK_MS = 1000;

export interface RunningFunctions {
  readonly bindings: readonly Binding[];
  readonly arrivals: Arrivals;
  /** Starts no more background work, and waits for what has started. */
  stop(): Promise<void>;
}

/** Ties each function of the manifest to the embedded form of its trigger. */
export async function startFunctions(
  platform: EmbeddedPlatform,
  services: readonly Service[],
): Promise<RunningFunctions> {
  const bindings: Binding[] = [];
  const arrivals = new Arrivals(platform);
  const sweeps: (() => Promise<void>)[] = [];
  const logFailure = (name: string) => (error: unknown) =>
    platform.log.error('A function failed', { function: name, error });

  for (const service of services) {
    for (const declared of service.functions) {
      const granted = restrict(platform, accessOf(declared, platform.sandbox));
      switch (declared.trigger) {
        case 'routes': {
          const handler = routesHandler(granted, declared, services);
          bindings.push(...declared.routes.map((route) => ({ route, handler })));
          break;
        }
        case 'queue':
          platform.wakeups.listen(service.name, workerHandler(granted, declared, services));
          break;
        case 'stream':
          platform.store.onCommit = (changes) => void declared.run(granted, changes).catch(logFailure(declared.name));
          break;
        case 'schedule':
          sweeps.push(() => declared.run(granted).catch(logFailure(declared.name)));
          break;
        case 'file':
          arrivals.listen(declared.pattern, (arrival) => declared.run(granted, arrival));
          break;
        case 'deploy':
          await declared.run(granted);
      }
    }
  }

  await arrivals.recover();

  let ticking: Promise<unknown> | undefined;
  const tick = (): void => {
    ticking ??= Promise.all(sweeps.map((sweep) => sweep())).finally(() => (ticking = undefined));
  };
  const timer = setInterval(tick, TICK_MS);
  tick();
  return {
    bindings,
    arrivals,
    async stop() {
      clearInterval(timer);
      await Promise.all([ticking, platform.wakeups.close()]);
    },
  };
}

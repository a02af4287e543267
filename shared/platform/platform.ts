import type { Files } from './files.ts';
import type { Gauges } from './gauges.ts';
import type { Log } from './log.ts';
import type { Secrets } from './secrets.ts';
import type { Sns } from './sms/sms.ts';
import type { Store } from './store/store.ts';
import type { Wakeups } from './tasks/wakeups.ts';
import type { Workflows } from './tasks/workflows.ts';
import type { Clock } from './time/clock.ts';

/** The service that every hub has. */
export const PLATFORM = 'platform';

/** Everything that a handler may touch. Each home fills it with its own adapters. */
export interface Platform {
  readonly store: Store;
  readonly files: Files;
  readonly secrets: Secrets;
  readonly wakeups: Wakeups;
  /** Absent in the embedded home, where the sweep alone runs timers and jobs. */
  readonly workflows?: Workflows;
  /** For `smsOf`, when the administrator has chosen it as an SMS centre. */
  readonly sns: Sns;
  readonly clock: Clock;
  readonly log: Log;
  readonly gauges: Gauges;
  readonly sandbox: boolean;
  readonly host: Host;
}

/** The process that runs the handlers. */
export interface Host {
  readonly id: string;
  /** True when no other process can have the data open, so that any other holder of a lease is dead. */
  readonly alone: boolean;
  /** How many cases a job does well to work on at once: enough to share a flush, or as many as there are connections. */
  readonly width: number;
  /** See `shared` and `inTurn`. */
  readonly running: Map<string, Promise<unknown>>;
}

/** Runs work, or joins the run of that name which is already under way in this process. */
export function shared<T>({ running }: Host, name: string, work: () => Promise<T>): Promise<T> {
  const run = (running.get(name) as Promise<T> | undefined) ?? work().finally(() => running.delete(name));
  running.set(name, run);
  return run;
}

/** Runs work once all that was given this name before, in this process, has ended. */
export function inTurn<T>({ running }: Host, name: string, work: () => Promise<T>): Promise<T> {
  const run: Promise<T> = (running.get(name) ?? Promise.resolve()).then(work, work).finally(() => {
    if (running.get(name) === run) running.delete(name);
  });
  running.set(name, run);
  return run;
}

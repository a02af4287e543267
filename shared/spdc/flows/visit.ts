import type { Platform } from '../../platform/platform.ts';
import type { SiteRequest } from '../../platform/site.ts';
import type { Write } from '../../platform/store/store.ts';
import type { Instant } from '../../platform/time/instant.ts';
import type { Method } from '../subscribers/subscriber.ts';
import type { Server } from '../tenants/tenant.ts';
import type { ConfigRequest } from '../wire/config-request.ts';
import type { Guard } from './guard.ts';

/** One try at answering one request. If a rival writes first, the next try starts with a new one. */
export interface Visit {
  readonly platform: Platform;
  readonly dataKey: string;
  readonly guard: Guard;
  readonly now: Instant;
  readonly server: Server;
  readonly http: SiteRequest;
  /** What the request has used up. It is committed however the request ends, even in a refusal. */
  readonly spent: Write[];
  readonly noted: Noted;
}

/** What has been learnt so far, for the trace. */
export interface Noted {
  request?: ConfigRequest;
  attempt?: string;
  subscriber?: string;
  device?: string;
  method?: Method;
}

/** Commits writes together with all that the request has used up. */
export async function commit({ platform, spent }: Visit, writes: readonly Write[] = []): Promise<void> {
  const all = [...spent.splice(0), ...writes];
  if (all.length > 0) await platform.store.write(all);
}

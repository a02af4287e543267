import { cached } from '../../platform/cached.ts';
import { shared, type Platform } from '../../platform/platform.ts';
import type { Revision } from '../../platform/store/store.ts';
import { DEFAULT_TENANT } from '../service.ts';
import { rosterKey, rosterOf } from './rows.ts';
import { loadTenant, serverOf, type Server, type Tenant } from './tenant.ts';

// On AWS the roster is one hot row, which every request would otherwise read.
const FRESH_MS = 1000;

interface Edition {
  readonly revision?: Revision;
  readonly tenantOfHost: ReadonlyMap<string, string>;
  readonly tenants: Map<string, Promise<Tenant>>;
  /** By claimed host name. The empty name stands for all others. */
  readonly servers: Map<string, Promise<Server>>;
}

/** Finds the server that a host name stands for. It keeps what it has loaded until any tenant changes. */
export class Directory {
  readonly #platform: Platform;
  #edition?: Edition;
  #trustedUntil = 0;

  constructor(platform: Platform) {
    this.#platform = platform;
  }

  async serverAt(host: string): Promise<Server> {
    const { sandbox, host: process } = this.#platform;
    if (sandbox || process.alone) await this.#refresh();
    else if (Date.now() >= this.#trustedUntil) await shared(process, 'spdc-roster', () => this.#refresh());
    const { tenantOfHost, tenants, servers } = this.#edition!;
    const claimed = tenantOfHost.has(host) ? host : '';
    return cached(servers, claimed, async () => {
      const name = tenantOfHost.get(claimed) ?? DEFAULT_TENANT;
      try {
        return serverOf(await cached(tenants, name, () => loadTenant(this.#platform, name)), claimed);
      } catch (error) {
        // A failure must not be kept.
        tenants.delete(name);
        servers.delete(claimed);
        throw error;
      }
    });
  }

  async #refresh(): Promise<void> {
    const row = await this.#platform.store.get(rosterKey);
    this.#trustedUntil = Date.now() + FRESH_MS;
    if (this.#edition && this.#edition.revision === row?.revision) return;
    this.#edition = {
      revision: row?.revision,
      tenantOfHost: new Map(rosterOf(row).flatMap(({ tenant, hosts }) => hosts.map((host) => [host, tenant]))),
      tenants: new Map(),
      servers: new Map(),
    };
  }
}

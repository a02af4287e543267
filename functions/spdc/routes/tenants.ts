import * as z from 'zod';
import { compareText } from '../../../shared/platform/compare-text.ts';
import type { Caller } from '../../../shared/platform/credentials.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { encrypt } from '../../../shared/platform/secrets.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import { take } from '../../../shared/platform/store/scan.ts';
import { put, remove } from '../../../shared/platform/store/store.ts';
import { authorityRoute } from '../../../shared/platform/tls/authority-route.ts';
import { DEFAULT_TENANT, SPDC } from '../../../shared/spdc/service.ts';
import { scanSubscribers } from '../../../shared/spdc/subscribers/rows.ts';
import { checkSettings } from '../../../shared/spdc/tenants/check-settings.ts';
import {
  demandTenant,
  loadApps,
  loadChosen,
  loadSettings,
  rosterKey,
  rosterOf,
  rosterWrite,
  settingsKey,
} from '../../../shared/spdc/tenants/rows.ts';
import {
  DEFAULT_SETTINGS,
  settingsSchema,
  shownSettings,
  tenantName,
  type Settings,
} from '../../../shared/spdc/tenants/settings.ts';
import { hostsOf } from '../../../shared/spdc/tenants/tenant.ts';
import { traceKey } from '../../../shared/spdc/traces.ts';
import { nothing } from './addressing.ts';

// A tenant's settings are one row, and so is the roster of all tenants.
const MAX_ROW_BYTES = 256 * 1024;

const params = z.object({ tenant: tenantName });
const shown = z.record(z.string(), z.unknown()).meta({ description: 'The settings, with true for each credential' });

const list = jsonRoute(
  {
    key: 'GET /spdc/tenants',
    summary: 'The tenants, and the host names that each answers',
    who: 'admin',
    answer: z.object({
      tenants: z.array(z.object({ tenant: z.string(), hosts: z.array(z.string()).readonly() })).readonly(),
    }),
  },
  ({ store }) =>
    async () => ({ tenants: rosterOf(await store.get(rosterKey)) }),
);

const read = jsonRoute(
  { key: 'GET /spdc/tenants/{tenant}', summary: "A tenant's settings", who: 'admin', params, answer: shown },
  (platform) =>
    async ({ params: { tenant } }) => {
      await demandTenant(platform.store, tenant);
      return shownSettings(await loadSettings(platform, tenant));
    },
);

const save = (
  platform: Platform,
  caller: Caller,
  tenant: string,
  given: Partial<Settings>,
  keepsOthers: boolean,
): Promise<Record<string, unknown>> =>
  retryOnConflict(async () => {
    const { store, secrets } = platform;
    const before = await (keepsOthers ? demandTenant(store, tenant) : store.get(rosterKey));
    const chosen = { ...(keepsOthers && (await loadChosen(platform, tenant))), ...given };
    const settings = { ...DEFAULT_SETTINGS, ...chosen };
    checkSettings(tenant, settings);
    const hosts = hostsOf(settings);
    const others = rosterOf(before).filter((entry) => entry.tenant !== tenant);
    for (const other of others) {
      const taken = hosts.find((host) => other.hosts.includes(host));
      if (taken)
        throw badField('hosts', `and servers must not name ${taken}, which the tenant ${other.tenant} answers`, 409);
    }
    const roster = [...others, { tenant, hosts }].sort((a, b) => compareText(a.tenant, b.tenant));
    if (JSON.stringify(roster).length > MAX_ROW_BYTES)
      throw new Problem(409, `The names of all tenants and their hosts may take ${MAX_ROW_BYTES} bytes together.`);
    if (Buffer.byteLength(JSON.stringify(chosen)) > MAX_ROW_BYTES)
      throw new Problem(413, `A tenant's settings may take ${MAX_ROW_BYTES} bytes together.`);
    // A value may be a password, so the journal has only its name.
    const detail = { tenant, ...shownSettings(given), values: given.values && Object.keys(given.values) };
    await commitStaffAction(platform, SPDC, caller, keepsOthers ? 'change-tenant' : 'save-tenant', detail, [
      put(settingsKey(tenant), encrypt(await secrets.get('data-key'), chosen)),
      rosterWrite(before, roster),
    ]);
    return shownSettings(settings);
  });

const changing = { who: 'admin', params, body: settingsSchema.partial(), answer: shown } as const;

const replace = jsonRoute(
  {
    key: 'PUT /spdc/tenants/{tenant}',
    summary: 'Makes a tenant, or starts its settings afresh from the defaults',
    ...changing,
  },
  (platform) =>
    ({ caller, params: { tenant }, body }) =>
      save(platform, caller, tenant, body, false),
);

const change = jsonRoute(
  { key: 'PATCH /spdc/tenants/{tenant}', summary: 'Replaces each setting that is given, whole', ...changing },
  (platform) =>
    ({ caller, params: { tenant }, body }) =>
      save(platform, caller, tenant, body, true),
);

const drop = jsonRoute(
  {
    key: 'DELETE /spdc/tenants/{tenant}',
    summary: 'Removes a tenant that has no subscriber and no app',
    who: 'admin',
    params,
    answer: nothing,
  },
  (platform) =>
    ({ caller, params: { tenant } }) =>
      retryOnConflict(async () => {
        const { store } = platform;
        if (tenant === DEFAULT_TENANT) throw new Problem(409, 'The default tenant cannot be removed.');
        const before = await demandTenant(store, tenant);
        const held = [...(await take(scanSubscribers(store, tenant), 1)), ...(await loadApps(store, tenant))];
        if (held.length > 0) throw new Problem(409, "Remove the tenant's subscribers and apps first.");
        const roster = rosterOf(before).filter((entry) => entry.tenant !== tenant);
        await commitStaffAction(platform, SPDC, caller, 'remove-tenant', { tenant }, [
          remove(settingsKey(tenant)),
          remove(traceKey(tenant)),
          rosterWrite(before, roster),
        ]);
        return {};
      }),
);

const authority = authorityRoute(
  SPDC,
  'The certificate of the authority that signs for a host which has none of its own',
);

export const tenantRoutes = [list, read, replace, change, drop, authority];

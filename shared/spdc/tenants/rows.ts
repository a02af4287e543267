import { Problem } from '../../platform/http/problem.ts';
import type { Platform } from '../../platform/platform.ts';
import { decrypt } from '../../platform/secrets.ts';
import { scan, take } from '../../platform/store/scan.ts';
import { put, unchanged, type Key, type Row, type Store, type Write } from '../../platform/store/store.ts';
import { DEFAULT_TENANT, SPDC } from '../service.ts';
import { DEFAULT_SETTINGS, type Settings } from './settings.ts';

export const TENANT_AREA = `${SPDC}.tenant`;

/** Each tenant, with the host names that it answers. */
export type Roster = readonly { readonly tenant: string; readonly hosts: readonly string[] }[];

/** Written with every change to any tenant, so that one read tells a listener whether all that it holds is fresh. */
export const rosterKey: Key<Roster> = { pk: TENANT_AREA, sk: 'roster', steady: true };

export const rosterOf = (row: Row<Roster> | undefined): Roster => row?.data ?? [{ tenant: DEFAULT_TENANT, hosts: [] }];

export const rosterWrite = (before: Row<Roster> | undefined, roster = rosterOf(before)): Write =>
  put(rosterKey, roster, unchanged(before));

/** Holds the settings that were chosen, encrypted. */
export const settingsKey = (tenant: string): Key<string> => ({ pk: `${TENANT_AREA}#${tenant}`, sk: 'settings' });

export interface StoredApp {
  readonly appId: string;
  /** As it was given. */
  readonly xml: string;
}

export const appKey = (tenant: string, appId: string): Key<StoredApp> => ({
  pk: `${TENANT_AREA}#${tenant}`,
  sk: `app#${appId.toLowerCase()}`,
});

export const loadApps = async (store: Store, tenant: string): Promise<StoredApp[]> =>
  (await take(scan<StoredApp>(store, { pk: `${TENANT_AREA}#${tenant}`, prefix: 'app#' }))).map(({ data }) => data);

export async function loadChosen({ store, secrets }: Platform, tenant: string): Promise<Partial<Settings>> {
  const row = await store.get(settingsKey(tenant));
  return row ? decrypt<Partial<Settings>>(await secrets.get('data-key'), row.data) : {};
}

export const loadSettings = async (platform: Platform, tenant: string): Promise<Settings> => ({
  ...DEFAULT_SETTINGS,
  ...(await loadChosen(platform, tenant)),
});

/** Gives the roster's row, which is absent until the first change to any tenant. */
export async function demandTenant(store: Store, tenant: string): Promise<Row<Roster> | undefined> {
  const row = await store.get(rosterKey);
  if (!rosterOf(row).some((entry) => entry.tenant === tenant))
    throw new Problem(404, `There is no tenant ${tenant}. PUT /spdc/tenants/${tenant} makes it.`);
  return row;
}

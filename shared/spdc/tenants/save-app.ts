import type { Caller } from '../../platform/credentials.ts';
import { Problem } from '../../platform/http/problem.ts';
import type { Platform } from '../../platform/platform.ts';
import { keyedDigest } from '../../platform/secrets.ts';
import { commitStaffAction } from '../../platform/staff-action.ts';
import { retryOnConflict } from '../../platform/store/retry.ts';
import { put } from '../../platform/store/store.ts';
import { compileTemplate, MAX_TEMPLATE_BYTES } from '../documents/template.ts';
import { SPDC } from '../service.ts';
import { appKey, demandTenant, loadApps, rosterWrite } from './rows.ts';
import { MAX_APPS } from './settings.ts';

/** Keeps a template as it was written, once it is known to be fit for use. */
export async function saveApp(
  platform: Platform,
  caller: Caller,
  tenant: string,
  appId: string,
  xml: string,
): Promise<void> {
  const { store, secrets } = platform;
  const bytes = Buffer.byteLength(xml);
  if (bytes > MAX_TEMPLATE_BYTES)
    throw new Problem(413, `The template has ${bytes} bytes, and may have ${MAX_TEMPLATE_BYTES}.`);
  compileTemplate(appId, xml);
  // A template may hold a password, so the journal has only its digest.
  const detail = { tenant, appId, bytes, digest: keyedDigest(await secrets.get('data-key'), 'template', xml) };
  await retryOnConflict(async () => {
    const roster = await demandTenant(store, tenant);
    const key = appKey(tenant, appId);
    if (!(await store.get(key)) && (await loadApps(store, tenant)).length >= MAX_APPS)
      throw new Problem(409, `A tenant may have ${MAX_APPS} apps.`);
    await commitStaffAction(platform, SPDC, caller, 'save-app', detail, [
      put(key, { appId, xml }),
      rosterWrite(roster),
    ]);
  });
}

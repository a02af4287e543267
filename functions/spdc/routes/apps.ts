import * as z from 'zod';
import { Answer, jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import { bodyOf, type HttpEvent } from '../../../shared/platform/http/route.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import { remove, type Row, type Store } from '../../../shared/platform/store/store.ts';
import { XmlError } from '../../../shared/platform/xml/read-xml.ts';
import { decodeXml } from '../../../shared/platform/xml/soap.ts';
import { SPDC } from '../../../shared/spdc/service.ts';
import { appKey, demandTenant, loadApps, rosterWrite, type StoredApp } from '../../../shared/spdc/tenants/rows.ts';
import { saveApp } from '../../../shared/spdc/tenants/save-app.ts';
import { appIdSchema } from '../../../shared/spdc/tenants/settings.ts';
import { inTenant, nothing } from './addressing.ts';

export const XML = 'application/xml';
export const ofApp = z.object({ appId: appIdSchema });

export const xmlAnswer = (xml: string): Answer =>
  new Answer({
    statusCode: 200,
    headers: {
      'content-type': `${XML}; charset=utf-8`,
      'cache-control': 'no-store',
      'content-security-policy': "default-src 'none'",
    },
    body: xml,
  });

/** It is text from here on, so its declaration must not go on naming another encoding. */
function textOf(event: HttpEvent): string {
  try {
    return decodeXml(bodyOf(event), event.headers['content-type']).replace(
      /^(\s*<\?xml[^>]*?)\s+encoding=(["'])(?!utf-8)[\w-]+\2/i,
      '$1',
    );
  } catch (error) {
    throw error instanceof XmlError ? new Problem(400, `The template cannot be used. ${error.message}`) : error;
  }
}

async function demandApp(store: Store, tenant: string, appId: string): Promise<Row<StoredApp>> {
  const row = await store.get(appKey(tenant, appId));
  if (!row) throw new Problem(404, `The tenant ${tenant} has no app ${appId}.`);
  return row;
}

const summarySchema = z.object({ appId: z.string(), bytes: z.int() });
const summaryOf = ({ appId, xml }: StoredApp): z.input<typeof summarySchema> => ({
  appId,
  bytes: Buffer.byteLength(xml),
});

const list = jsonRoute(
  {
    key: 'GET /spdc/apps',
    summary: "A tenant's apps",
    who: 'admin',
    query: inTenant,
    answer: z.object({ apps: z.array(summarySchema) }),
  },
  ({ store }) =>
    async ({ query: { tenant } }) => {
      await demandTenant(store, tenant);
      return { apps: (await loadApps(store, tenant)).map(summaryOf) };
    },
);

const addressed = { who: 'admin', params: ofApp, query: inTenant } as const;

const save = jsonRoute(
  {
    key: 'PUT /spdc/apps/{appId}',
    summary: 'Sets the template of an app: one APPLICATION characteristic, whose values may hold {{placeholders}}',
    ...addressed,
    takes: XML,
    answer: summarySchema,
  },
  (platform) =>
    async ({ caller, params: { appId }, query: { tenant }, event }) => {
      const xml = textOf(event);
      await saveApp(platform, caller, tenant, appId, xml);
      return summaryOf({ appId, xml });
    },
);

const read = jsonRoute(
  { key: 'GET /spdc/apps/{appId}', summary: 'The template of an app, as it was given', ...addressed, answer: XML },
  ({ store }) =>
    async ({ params: { appId }, query: { tenant } }) =>
      xmlAnswer((await demandApp(store, tenant, appId)).data.xml),
);

const drop = jsonRoute(
  {
    key: 'DELETE /spdc/apps/{appId}',
    summary: 'Removes an app. Each device that had it gets a new version',
    ...addressed,
    answer: nothing,
  },
  (platform) =>
    ({ caller, params: { appId }, query: { tenant } }) =>
      retryOnConflict(async () => {
        const roster = await demandTenant(platform.store, tenant);
        const { key } = await demandApp(platform.store, tenant, appId);
        await commitStaffAction(platform, SPDC, caller, 'remove-app', { tenant, appId }, [
          remove(key),
          rosterWrite(roster),
        ]);
        return {};
      }),
);

export const appRoutes = [list, save, read, drop];

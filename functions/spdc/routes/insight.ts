import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import { isoUtc } from '../../../shared/platform/time/instant.ts';
import { configurationOf, writeDocument } from '../../../shared/spdc/documents/document.ts';
import { METHODS, stateOf } from '../../../shared/spdc/subscribers/subscriber.ts';
import { demandTenant } from '../../../shared/spdc/tenants/rows.ts';
import { appIdSchema, hostName, MAX_APPS } from '../../../shared/spdc/tenants/settings.ts';
import { loadTenant, serverOf } from '../../../shared/spdc/tenants/tenant.ts';
import { entriesOf, traceKey, type TraceEntry } from '../../../shared/spdc/traces.ts';
import { demandDevice, demandServer, demandSubscriber, deviceId, inTenant, ofSubscriber } from './addressing.ts';
import { XML, xmlAnswer } from './apps.ts';

const preview = jsonRoute(
  {
    key: 'GET /spdc/subscribers/{imsi}/preview',
    summary: 'The document that the subscriber would get now, without a token. It changes nothing',
    who: 'admin',
    params: ofSubscriber,
    query: inTenant.extend({
      device: deviceId.optional().meta({ description: 'For its own values, state and server' }),
      server: hostName.optional(),
      app: z
        .string()
        .transform((ids) => ids.split(','))
        .pipe(z.array(appIdSchema).max(MAX_APPS))
        .optional()
        .meta({ description: 'Repeated, as a handset sends it' }),
      language: z.string().max(255).optional().meta({ description: 'As Accept-Language' }),
    }),
    answer: XML,
  },
  (platform) =>
    async ({ params: { imsi: id }, query }) => {
      const { data: subscriber } = await demandSubscriber(platform.store, query.tenant, id);
      const device = query.device === undefined ? undefined : demandDevice(subscriber, query.device);
      if (device && query.server !== undefined && query.server !== device.server)
        throw badField('server', "is not the device's");
      const tenant = await loadTenant(platform, query.tenant);
      const fqdn = query.server ?? device?.server;
      demandServer(
        tenant.settings.servers.filter(({ external }) => !external),
        fqdn,
      );
      const state = stateOf(subscriber, device);
      if (state === 'barred') throw new Problem(409, 'It is barred, so it would get 403 and no document.');
      const server = serverOf(tenant, fqdn);
      const configuration = configurationOf(server, subscriber, device ?? {}, state, query.app ?? []);
      return xmlAnswer(writeDocument(server, configuration, { held: 0, languages: query.language }).xml);
    },
);

const maybe = z.string().optional();
const traceSchema = z.object({
  entries: z.array(
    z.object({
      at: z.string(),
      attempt: maybe.meta({ description: 'Shared by the steps of one flow' }),
      device: maybe.meta({ description: 'Once it has proved itself' }),
      method: z.enum(METHODS).optional(),
      host: maybe,
      from: maybe,
      client: maybe,
      claimed: maybe,
      status: z.int().optional(),
      outcome: z.string(),
      why: z.string(),
      times: z.int().optional().meta({ description: 'How often it came in a row' }),
    }),
  ),
});

const viewOf = (entries: readonly TraceEntry[]): z.input<typeof traceSchema> => ({
  entries: entries.toSorted((a, b) => a.at - b.at).map((entry) => ({ ...entry, at: isoUtc(entry.at) })),
});

const trace = jsonRoute(
  {
    key: 'GET /spdc/subscribers/{imsi}/trace',
    summary: 'The recent requests that named a subscriber, oldest first, and why each ended as it did',
    who: 'admin',
    params: ofSubscriber,
    query: inTenant.extend({ device: deviceId.optional() }),
    answer: traceSchema,
  },
  ({ store }) =>
    async ({ params: { imsi: id }, query: { tenant, device } }) => {
      await demandSubscriber(store, tenant, id);
      const entries = (await store.get(traceKey(tenant, id)))?.data ?? [];
      return viewOf(device === undefined ? entries : entriesOf(entries, device));
    },
);

const strangers = jsonRoute(
  {
    key: 'GET /spdc/trace',
    summary: "The recent requests that named none of a tenant's subscribers",
    who: 'admin',
    query: inTenant,
    answer: traceSchema,
  },
  ({ store }) =>
    async ({ query: { tenant } }) => {
      await demandTenant(store, tenant);
      return viewOf((await store.get(traceKey(tenant)))?.data ?? []);
    },
);

export const insightRoutes = [preview, trace, strangers];

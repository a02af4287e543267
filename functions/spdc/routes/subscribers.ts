import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { fillPage, limitSchema } from '../../../shared/platform/http/page.ts';
import { badField } from '../../../shared/platform/http/problem.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import { remove, type Write } from '../../../shared/platform/store/store.ts';
import { SPDC } from '../../../shared/spdc/service.ts';
import {
  changed,
  changeSchema,
  demandFreeAliases,
  msisdnSchema,
  planChange,
  subscriberId,
  type Change,
} from '../../../shared/spdc/subscribers/change.ts';
import { isImsi } from '../../../shared/spdc/subscribers/identities.ts';
import {
  findByAlias,
  scanSubscribers,
  subscriberKey,
  subscriberWrites,
} from '../../../shared/spdc/subscribers/rows.ts';
import { simUsageKey, smsUsageKey } from '../../../shared/spdc/subscribers/usage.ts';
import { demandTenant } from '../../../shared/spdc/tenants/rows.ts';
import { traceKey } from '../../../shared/spdc/traces.ts';
import { demandSubscriber, inTenant, nothing, ofSubscriber } from './addressing.ts';
import { subscriberView, viewOf } from './subscriber-view.ts';

const addressed = { who: 'admin', params: ofSubscriber, query: inTenant } as const;

/** Keys are secret, and a value may be a password. */
const journalled = ({ sim, values, ...fields }: Change): Record<string, unknown> => ({
  ...fields,
  values: values && Object.keys(values),
  sim: sim && 'given',
});

const forgetting = (tenant: string, id: string): Write[] =>
  [smsUsageKey, simUsageKey, traceKey].map((keyOf) => remove(keyOf(tenant, id)));

const list = jsonRoute(
  {
    key: 'GET /spdc/subscribers',
    summary: "A tenant's subscribers in the order of their ids, or the one that has a number or a SIP URI",
    who: 'admin',
    query: inTenant.extend({
      msisdn: msisdnSchema.optional(),
      sipUri: changeSchema.shape.sipUri,
      after: subscriberId.optional(),
      limit: limitSchema,
    }),
    answer: z.object({ subscribers: z.array(subscriberView), next: z.string().optional() }),
  },
  ({ store }) =>
    async ({ query: { tenant, msisdn, sipUri, after, limit } }) => {
      await demandTenant(store, tenant);
      if (msisdn && sipUri) throw badField('sipUri', 'must not be given with msisdn');
      const alias = msisdn ?? sipUri;
      if (alias) {
        const row = await findByAlias(store, tenant, msisdn ? 'msisdn' : 'sipUri', alias);
        return { subscribers: row ? [viewOf(row.data)] : [] };
      }
      const { page, more } = await fillPage(scanSubscribers(store, tenant, after), limit, ({ data }) => viewOf(data));
      return { subscribers: page, next: more ? page.at(-1)!.id : undefined };
    },
);

const save = jsonRoute(
  {
    key: 'PUT /spdc/subscribers/{imsi}',
    summary: 'Adds a subscriber, or changes the fields that are given. An identity with no SIM has a name for its id',
    ...addressed,
    body: changeSchema,
    answer: subscriberView,
  },
  (platform) =>
    ({ caller, params: { imsi: id }, query: { tenant }, body }) =>
      retryOnConflict(async () => {
        const { store, secrets } = platform;
        await demandTenant(store, tenant);
        const { after, writes } = await planChange(store, await secrets.get('data-key'), tenant, id, body);
        if (writes.length > 0)
          await commitStaffAction(
            platform,
            SPDC,
            caller,
            'save-subscriber',
            { tenant, id, ...journalled(body) },
            writes,
          );
        return viewOf(after);
      }),
);

const read = jsonRoute(
  {
    key: 'GET /spdc/subscribers/{imsi}',
    summary: 'A subscriber and its devices',
    ...addressed,
    answer: subscriberView,
  },
  ({ store }) =>
    async ({ params: { imsi: id }, query: { tenant } }) =>
      viewOf((await demandSubscriber(store, tenant, id)).data),
);

const drop = jsonRoute(
  {
    key: 'DELETE /spdc/subscribers/{imsi}',
    summary: 'Removes a subscriber, with its keys, devices, tokens and trace',
    ...addressed,
    answer: nothing,
  },
  (platform) =>
    ({ caller, params: { imsi: id }, query: { tenant } }) =>
      retryOnConflict(async () => {
        const row = await demandSubscriber(platform.store, tenant, id);
        const writes = [...subscriberWrites(tenant, row), ...forgetting(tenant, id)];
        await commitStaffAction(platform, SPDC, caller, 'remove-subscriber', { tenant, id }, writes);
        return {};
      }),
);

const changeSim = jsonRoute(
  {
    key: 'POST /spdc/subscribers/{imsi}/sim-change',
    summary: "Moves a subscriber's number, values and state to a new IMSI. Every device must prove itself again",
    ...addressed,
    body: changeSchema
      .pick({ sim: true, impi: true })
      .extend({ imsi: z.string().refine(isImsi, 'must be 6 to 15 digits') }),
    answer: subscriberView,
  },
  (platform) =>
    ({ caller, params: { imsi: id }, query: { tenant }, body: { imsi, ...given } }) =>
      retryOnConflict(async () => {
        const { store, secrets } = platform;
        const row = await demandSubscriber(store, tenant, id);
        if (await store.get(subscriberKey(tenant, imsi))) throw badField('imsi', 'is a subscriber already', 409);
        const { msisdn, sipUri, state, values } = row.data;
        const after = changed(await secrets.get('data-key'), imsi, undefined, {
          msisdn,
          sipUri,
          state,
          values,
          ...given,
        });
        await demandFreeAliases(store, tenant, row.data, after);
        const writes = [...subscriberWrites(tenant, row, after), ...forgetting(tenant, id)];
        await commitStaffAction(
          platform,
          SPDC,
          caller,
          'change-sim',
          { tenant, id, imsi, ...journalled(given) },
          writes,
        );
        return viewOf(after);
      }),
);

export const subscriberRoutes = [list, save, read, drop, changeSim];

import * as z from 'zod';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import type { Row, Store } from '../../../shared/platform/store/store.ts';
import { DEFAULT_TENANT } from '../../../shared/spdc/service.ts';
import { subscriberId } from '../../../shared/spdc/subscribers/change.ts';
import { subscriberKey } from '../../../shared/spdc/subscribers/rows.ts';
import type { Device, Subscriber } from '../../../shared/spdc/subscribers/subscriber.ts';
import { demandTenant } from '../../../shared/spdc/tenants/rows.ts';
import { tenantName, type Settings } from '../../../shared/spdc/tenants/settings.ts';

/** Strict, so that a misspelt `tenant` does not change the default one. */
export const inTenant = z.strictObject({ tenant: tenantName.default(DEFAULT_TENANT) });
export const ofSubscriber = z.object({ imsi: subscriberId });
export const deviceId = z.string().regex(/^[\da-f]{12}$/, "must be a device's id");
export const nothing = z.object({});

export async function demandSubscriber(store: Store, tenant: string, id: string): Promise<Row<Subscriber>> {
  const row = await store.get(subscriberKey(tenant, id));
  if (row) return row;
  await demandTenant(store, tenant);
  throw new Problem(404, `The tenant ${tenant} has no subscriber ${id}.`);
}

export function demandDevice({ devices }: Subscriber, id: string): Device {
  const device = devices.find((one) => one.id === id);
  if (!device) throw new Problem(404, `The subscriber has no device ${id}.`);
  return device;
}

export function demandServer(servers: Settings['servers'], fqdn: string | undefined): void {
  if (fqdn !== undefined && !servers.some((server) => server.fqdn === fqdn))
    throw badField('server', "must be the fqdn of one of the tenant's additional servers");
}

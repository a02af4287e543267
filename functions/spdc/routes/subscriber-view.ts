import * as z from 'zod';
import { isoUtc, type Instant } from '../../../shared/platform/time/instant.ts';
import { METHODS, STATES, type Device, type Subscriber } from '../../../shared/spdc/subscribers/subscriber.ts';

const maybe = z.string().optional();

export const deviceView = z.object({
  id: z.string(),
  server: maybe.meta({ description: "An additional server's FQDN" }),
  type: z.string().meta({ description: 'primary, Tablet, PC or Other' }),
  name: maybe,
  imei: maybe,
  vendor: maybe,
  model: maybe,
  software: maybe,
  client: maybe,
  state: z.enum(STATES),
  version: z.int().meta({ description: 'Of the last document that it was sent' }),
  apps: z.array(z.string()).readonly(),
  provedAt: z.string(),
  provedBy: z.enum(METHODS),
  verifiedAt: maybe,
  tokenExpiresAt: maybe,
});

export const subscriberView = z.object({
  id: z.string(),
  msisdn: maybe,
  impi: maybe,
  sipUri: maybe,
  state: z.enum(STATES),
  values: z.record(z.string(), z.string()),
  hasSimKeys: z.boolean(),
  codes: z.array(z.object({ server: maybe, expiresAt: z.string() })),
  devices: z.array(deviceView),
});

const iso = (instant?: Instant): string | undefined => (instant === undefined ? undefined : isoUtc(instant));

export const viewOfDevice = ({
  tokens,
  msisdns,
  provedAt,
  verifiedAt,
  type = 'primary',
  ...shown
}: Device): z.input<typeof deviceView> => ({
  ...shown,
  type,
  provedAt: isoUtc(provedAt),
  verifiedAt: iso(verifiedAt),
  tokenExpiresAt: iso(tokens.at(-1)?.expiresAt),
});

/** Names each field, so that a secret which is added to a subscriber does not come out by itself. */
export const viewOf = ({
  id,
  msisdn,
  impi,
  sipUri,
  state,
  values,
  sim,
  codes = [],
  devices,
}: Subscriber): z.input<typeof subscriberView> => ({
  id,
  msisdn: msisdn && `+${msisdn}`,
  impi,
  sipUri,
  state,
  values,
  hasSimKeys: sim !== undefined,
  codes: codes.map(({ server, expiresAt }) => ({ server, expiresAt: isoUtc(expiresAt) })),
  devices: devices.map(viewOfDevice),
});

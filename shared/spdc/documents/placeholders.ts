import * as z from 'zod';
import { NOT_XML_CHARACTER } from '../../platform/xml/write-xml.ts';
import { homeDomainOf, homeNetworkOf, type HomeNetwork } from '../subscribers/identities.ts';
import { impiOf, imsiOf, type Description, type Subscriber } from '../subscribers/subscriber.ts';

export const MAX_VALUES = 50;
const VALUE_NAME = /^[A-Za-z][\w.-]{0,63}$/;

export const valueName = z.string().regex(VALUE_NAME, 'must be a letter, then letters, digits, dots, - or _');
export const xmlText = (max: number): z.ZodString =>
  z
    .string()
    .max(max)
    .refine((text) => !NOT_XML_CHARACTER.test(text), 'must have no control character, which XML cannot hold');
export const valueText = xmlText(1000);

/** All that a template may draw on. */
export interface Facts {
  readonly subscriber: Subscriber;
  readonly device: Description;
  readonly tenant: { readonly values: Readonly<Record<string, string>>; readonly mncDigits: 2 | 3 | null };
}

export type Placeholder = (facts: Facts) => string | undefined;

const ofNetwork =
  (pick: (network: HomeNetwork) => string): Placeholder =>
  ({ subscriber, tenant }) =>
    imsiOf(subscriber) && pick(homeNetworkOf(subscriber.id, tenant.mncDigits));

const PLACEHOLDERS = new Map<string, Placeholder>(
  Object.entries({
    msisdn: ({ subscriber }) => subscriber.msisdn && `+${subscriber.msisdn}`,
    msisdnDigits: ({ subscriber }) => subscriber.msisdn,
    imsi: ({ subscriber }) => imsiOf(subscriber),
    impi: ({ subscriber, tenant }) => impiOf(subscriber, tenant.mncDigits),
    sipUri: ({ subscriber }) => subscriber.sipUri,
    homeDomain: ofNetwork(homeDomainOf),
    mcc: ofNetwork(({ mcc }) => mcc),
    mnc: ofNetwork(({ mnc }) => mnc),
    imei: ({ device }) => device.imei,
    deviceType: ({ device }) => device.type,
    deviceName: ({ device }) => device.name,
    deviceVendor: ({ device }) => device.vendor,
    deviceModel: ({ device }) => device.model,
  } satisfies Record<string, Placeholder>),
);

export const PLACEHOLDER_NAMES = [...PLACEHOLDERS.keys(), 'values.NAME'];

const own = (values: Readonly<Record<string, string>>, name: string): string | undefined =>
  Object.hasOwn(values, name) ? values[name] : undefined;

/** `values.NAME` is the subscriber's value of that name, or else the tenant's. */
export function placeholderOf(name: string): Placeholder | undefined {
  const value = name.startsWith('values.') ? name.slice('values.'.length) : '';
  if (!VALUE_NAME.test(value)) return PLACEHOLDERS.get(name);
  return ({ subscriber, tenant }) => own(subscriber.values, value) ?? own(tenant.values, value);
}

import type { Claims, ConfigRequest } from '../wire/config-request.ts';
import { handsetOf, isPrimary } from './devices.ts';
import { imsiOfEapId, imsiOfImpi, readMsisdn, readSipUri } from './identities.ts';
import type { Device, Subscriber } from './subscriber.ts';

/** The first thing that a client claims which is not this subscriber's. */
export function falseClaim(
  { imsi, eapId, msisdn, sipUri, impi }: Claims,
  subscriber: Subscriber,
  device?: Device,
): string | undefined {
  if (imsi !== undefined && imsi !== subscriber.id) return 'IMSI';
  if (eapId !== undefined && imsiOfEapId(eapId) !== subscriber.id) return 'EAP_ID';
  if (msisdn !== undefined && ![subscriber.msisdn, ...(device?.msisdns ?? [])].includes(readMsisdn(msisdn) ?? ''))
    return 'msisdn';
  if (sipUri !== undefined && !isOwnUri(sipUri, subscriber)) return 'sip_uri';
  if (impi !== undefined && impi.toLowerCase() !== subscriber.impi?.toLowerCase() && imsiOfImpi(impi) !== subscriber.id)
    return 'private identity';
  return undefined;
}

const MAX_CLAIMABLE = 4;

/** The answer that tells a device its new number may be lost, so the old ones count until it has claimed the new. */
export function claimableNumbers({ msisdn: claimed }: Claims, { msisdn }: Subscriber, device?: Device): string[] {
  const hasHeard = claimed !== undefined && readMsisdn(claimed) === msisdn;
  const earlier = hasHeard ? [] : (device?.msisdns ?? []).filter((number) => number !== msisdn);
  return [...earlier, ...(msisdn ? [msisdn] : [])].slice(-MAX_CLAIMABLE);
}

/** The number in `tel:+34600000001`, or in a SIP URI whose user is one. */
export const msisdnOfUri = (uri: string): string | undefined =>
  /^(?:tel:|sips?:)?\+(\d{6,15})(?:[@;]|$)/i.exec(uri)?.[1];

const isOwnUri = (uri: string, { sipUri, msisdn }: Subscriber): boolean =>
  (readSipUri(uri) ?? '') === sipUri || (msisdnOfUri(uri) ?? '') === msisdn;

/** What shows that a token has passed to another device. */
export function strangeTrait({ device: said }: ConfigRequest, device: Device): string | undefined {
  if (isPrimary(said) !== isPrimary(device)) return 'device_type';
  if (said.imei && device.imei && handsetOf(said.imei) !== handsetOf(device.imei)) return 'IMEI';
  return undefined;
}

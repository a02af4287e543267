import type { IncomingHttpHeaders } from 'node:http';
import { imsiOfEapId, isImsi } from '../subscribers/identities.ts';
import type { Description } from '../subscribers/subscriber.ts';
import { MAX_APPS } from '../tenants/settings.ts';
import { cookieOf } from './cookies.ts';
import { readAuthorization } from './digest.ts';
import { only, type Parameters } from './parameters.ts';
import { malformed } from './reply.ts';

/** Where a client listens for an SMS unless it names a port, and always for a trigger. */
export const DEFAULT_SMS_PORT = 37_273;
const MAX_VALUE_LENGTH = 255;
const NON_PRIMARY = ['Tablet', 'PC', 'Other'];

/** Who a client says it is, as it was written. None of it is proof. */
export interface Claims {
  readonly imsi?: string;
  readonly eapId?: string;
  readonly msisdn?: string;
  readonly sipUri?: string;
  /** From a first Authorization header, which offers Digest AKA. */
  readonly impi?: string;
  /** X-3GPP-Intended-Identity, which counts only where there is nothing else. */
  readonly intended?: string;
}

/** A flow's first request. It is kept until the flow ends, since later steps repeat none of it. */
export interface ConfigRequest {
  readonly vers: number;
  /** Absent from a client older than version negotiation. */
  readonly provisioningVersion?: string;
  readonly apps: readonly string[];
  readonly claims: Claims;
  readonly device: Description;
  readonly token?: string;
  readonly otp?: string;
  readonly bearer?: string;
  /** 0 asks for a visible SMS. */
  readonly smsPort: number;
  readonly authenticity: readonly string[];
  readonly offersGba: boolean;
  /** The client follows GSMA TS.43. */
  readonly isEntitlement: boolean;
  readonly languages?: string;
}

function bounded(name: string, value: string | undefined): string | undefined {
  if (value !== undefined && value.length > MAX_VALUE_LENGTH)
    throw malformed(`${name} is longer than ${MAX_VALUE_LENGTH} characters.`);
  return value;
}

const text = (parameters: Parameters, name: string): string | undefined => bounded(name, only(parameters, name));

function list(parameters: Parameters, name: string): readonly string[] {
  const values = parameters.get(name) ?? [];
  if (values.length > MAX_APPS) throw malformed(`${name} is given more than ${MAX_APPS} times.`);
  for (const value of values) bounded(name, value);
  return values;
}

function integer(parameters: Parameters, name: string, least: number, most: number): number | undefined {
  const value = only(parameters, name);
  if (value === undefined) return undefined;
  if (!/^-?\d{1,16}$/.test(value) || Number(value) < least || Number(value) > most)
    throw malformed(`${name} must be a whole number${least === 0 ? ` from 0 to ${most}` : ''}.`);
  return Number(value);
}

/** The private identity in an Authorization header that answers no challenge yet (Annex B). */
export function offeredImpi(authorization: string | undefined): string | undefined {
  const credentials = authorization === undefined ? undefined : readAuthorization(authorization);
  const isOffer = credentials?.scheme === 'digest' && credentials.nonce === '' && credentials.response === '';
  return isOffer ? bounded('The user name', credentials.username) || undefined : undefined;
}

export function readEapId(parameters: Parameters): string | undefined {
  const eapId = text(parameters, 'eap_id');
  if (eapId !== undefined && !imsiOfEapId(eapId)) throw malformed('EAP_ID must be a digit, an IMSI, an @ and a realm.');
  return eapId;
}

function claimsOf(parameters: Parameters, headers: IncomingHttpHeaders, isPrimary: boolean): Claims {
  const intended = (headers['x-3gpp-intended-identity'] as string | undefined)?.slice(0, MAX_VALUE_LENGTH);
  const shared = { msisdn: text(parameters, 'msisdn'), sipUri: text(parameters, 'sip_uri'), intended };
  // A tablet's own SIM says nothing of whose number it joins.
  if (!isPrimary) return shared;
  const imsi = only(parameters, 'imsi');
  if (imsi !== undefined && !isImsi(imsi)) throw malformed('IMSI must be 6 to 15 digits.');
  return { imsi, eapId: readEapId(parameters), impi: offeredImpi(headers.authorization), ...shared };
}

function descriptionOf(parameters: Parameters, isEntitlement: boolean): Description {
  const type = only(parameters, 'device_type')?.toLowerCase();
  return {
    type: type && NON_PRIMARY.find((name) => name.toLowerCase() === type),
    name: text(parameters, 'friendly_device_name'),
    imei: text(parameters, 'imei') ?? text(parameters, 'terminal_id'),
    vendor: text(parameters, 'terminal_vendor'),
    model: text(parameters, 'terminal_model'),
    software: text(parameters, 'terminal_sw_version'),
    client:
      text(parameters, 'config_client_vendor') ??
      text(parameters, 'client_vendor') ??
      (isEntitlement ? 'TS.43' : undefined),
  };
}

/** Takes what real clients send: any unknown parameter, and none of the mandatory ones. `demandStrictness` does not. */
export function readConfigRequest(parameters: Parameters, headers: IncomingHttpHeaders): ConfigRequest {
  const isEntitlement = parameters.has('entitlement_version');
  const device = descriptionOf(parameters, isEntitlement);
  const isPrimary = device.type === undefined;
  return {
    vers: integer(parameters, 'vers', -Infinity, Infinity) ?? 0,
    provisioningVersion: only(parameters, 'provisioning_version'),
    apps: list(parameters, 'app'),
    claims: claimsOf(parameters, headers, isPrimary),
    device,
    token: only(parameters, 'token'),
    otp: only(parameters, 'otp'),
    // A tablet that is tethered to a phone shares its bearer, and must not pass for it.
    bearer: isPrimary ? cookieOf(headers.cookie, 'bearer') : undefined,
    smsPort: isPrimary ? (integer(parameters, 'sms_port', 0, 65_535) ?? DEFAULT_SMS_PORT) : 0,
    authenticity: list(parameters, 'client_authenticity_support'),
    offersGba: isPrimary && /3gpp-gba/i.test(headers['user-agent'] ?? ''),
    isEntitlement,
    languages: headers['accept-language']?.slice(0, MAX_VALUE_LENGTH),
  };
}

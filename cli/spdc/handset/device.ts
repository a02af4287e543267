import type { SimSecrets } from '../../../shared/spdc/aka/milenage.ts';
import { homeNetworkOf } from '../../../shared/spdc/subscribers/identities.ts';

export const AKA_METHODS = ['eap', 'digest', 'gba'] as const;
export const DEVICE_TYPES = ['Tablet', 'PC', 'Other'] as const;

/** What a handset is, and what it offers a server. */
export interface Device {
  readonly imsi?: string;
  /** How many of the IMSI's digits are its network code. By default it goes by the country. */
  readonly mncDigits?: 2 | 3;
  readonly imei?: string;
  /** With or without its plus sign. */
  readonly msisdn?: string;
  readonly sipUri?: string;
  readonly sim?: SimSecrets;
  /** How it offers to prove its SIM. @default ['eap'] */
  readonly aka?: readonly (typeof AKA_METHODS)[number][];
  /** Makes it an additional device, or with `issuedOtp` one that has an identity of its own. */
  readonly type?: (typeof DEVICE_TYPES)[number];
  readonly issuedOtp?: string;
  /** Friendly names. Each is tried when the one before it is taken. */
  readonly names?: readonly string[];
  readonly apps?: readonly string[];
  /** 0 asks for a visible SMS. */
  readonly smsPort?: number;
  readonly authenticityKey?: string;
  readonly language?: string;
  /** @default true */
  readonly gzip?: boolean;
  /** The protocol version that it tries first. @default '5.0' */
  readonly provisioningVersion?: string;
  /** More parameters for the request. They replace its own of the same name. */
  readonly parameters?: readonly [string, string][];
}

export const offers = ({ sim, imsi, aka = ['eap'] }: Device, method: (typeof AKA_METHODS)[number]): boolean =>
  sim !== undefined && imsi !== undefined && aka.includes(method);

export const digitsOf = (msisdn: string): string => msisdn.replace(/^\+/, '');

function networkOf({ imsi = '', mncDigits }: Device): string {
  const { mcc, mnc } = homeNetworkOf(imsi, mncDigits ?? null);
  return `mnc${mnc.padStart(3, '0')}.mcc${mcc}.3gppnetwork.org`;
}

/** TS 23.003, 13.2. */
export const homeDomainOf = (device: Device): string => `ims.${networkOf(device)}`;

/** The private identity of a SIM that has no ISIM (TS 23.003, 13.3). */
export const impiOf = (device: Device): string => `${device.imsi}@${homeDomainOf(device)}`;

/** The root NAI for EAP-AKA (TS 23.003, 19.3.2). */
export const eapIdOf = (device: Device): string => `0${device.imsi}@nai.epc.${networkOf(device)}`;

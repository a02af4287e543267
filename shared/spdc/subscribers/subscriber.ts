import type { Instant } from '../../platform/time/instant.ts';
import { homeDomainOf, homeNetworkOf, isImsi } from './identities.ts';

/**
 * What a proved device is told. `reset` is version 0, `off` is -1 and `dormant` is -2.
 * `barred` is 403, with no document.
 */
export const STATES = ['active', 'reset', 'dormant', 'off', 'barred'] as const;
export type State = (typeof STATES)[number];

export const METHODS = ['token', 'cellular', 'sms', 'code', 'eap-aka', 'gba', 'oidc'] as const;
export type Method = (typeof METHODS)[number];

export interface Subscriber {
  /** An IMSI, or a name for an identity that has no SIM. */
  readonly id: string;
  /** E.164, without its `+`. */
  readonly msisdn?: string;
  /** Only if it is not the one that derives from the IMSI. */
  readonly impi?: string;
  readonly sipUri?: string;
  readonly state: State;
  readonly values: Readonly<Record<string, string>>;
  /** An encrypted `StoredSim`. */
  readonly sim?: string;
  /** Changes with the number or the keys, which ends every flow that began before. */
  readonly epoch: string;
  /** Goes into the version, so that a device can be made to take the same settings again. */
  readonly resends?: number;
  /** At most one for each server. */
  readonly codes?: readonly EnrolmentCode[];
  readonly devices: readonly Device[];
}

/** In hexadecimal. */
export interface StoredSim {
  readonly k: string;
  readonly opc: string;
  readonly amf: string;
  /** The last sequence number that was used before the hub got the keys. */
  readonly sqn: number;
}

/** The password that a device with its own identity is given out of band. */
export interface EnrolmentCode {
  /** An additional server's FQDN. Absent for the tenant's own. */
  readonly server?: string;
  readonly digest: string;
  readonly expiresAt: Instant;
  readonly triesLeft: number;
}

/** What a client says of itself. None of it is proved. */
export interface Description {
  /** Absent for the primary device, which holds the SIM. */
  readonly type?: string;
  readonly name?: string;
  readonly imei?: string;
  readonly vendor?: string;
  readonly model?: string;
  readonly software?: string;
  /** Tells apart the clients in one phone, each of which keeps its own token. */
  readonly client?: string;
}

/** A client, as one configuration server knows it. */
export interface Device extends Description {
  readonly id: string;
  /** An additional server's FQDN. Absent for the tenant's own. */
  readonly server?: string;
  readonly state: State;
  /** Oldest first. */
  readonly tokens: readonly HeldToken[];
  readonly provedAt: Instant;
  readonly provedBy: Method;
  /** When it last proved its authenticity. */
  readonly verifiedAt?: Instant;
  /** Of the last document. */
  readonly version: number;
  /** The apps that it has been sent since its settings were last erased. */
  readonly apps: readonly string[];
  /** The numbers that it may take for its own, the latest last. */
  readonly msisdns: readonly string[];
}

export interface HeldToken {
  readonly hash: string;
  readonly issuedAt: Instant;
  readonly expiresAt: Instant;
}

export const imsiOf = ({ id }: Subscriber): string | undefined => (isImsi(id) ? id : undefined);

export const impiOf = ({ id, impi }: Subscriber, mncDigits: 2 | 3 | null): string | undefined =>
  impi ?? (isImsi(id) ? `${id}@${homeDomainOf(homeNetworkOf(id, mncDigits))}` : undefined);

/** The graver of the subscriber's state and the device's. */
export const stateOf = (subscriber: Subscriber, device?: Device): State =>
  STATES[Math.max(STATES.indexOf(subscriber.state), STATES.indexOf(device?.state ?? 'active'))]!;

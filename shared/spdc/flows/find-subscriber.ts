import type { Row } from '../../platform/store/store.ts';
import { falseClaim, msisdnOfUri } from '../subscribers/claims.ts';
import { imsiOfEapId, readMsisdn, readSipUri } from '../subscribers/identities.ts';
import { findByAlias, findByImpi, subscriberKey, tokenKey } from '../subscribers/rows.ts';
import type { Device, Subscriber } from '../subscribers/subscriber.ts';
import { hashOf } from '../subscribers/tokens.ts';
import type { Claims } from '../wire/config-request.ts';
import { forbidden } from '../wire/reply.ts';
import type { Visit } from './visit.ts';

type Found = Promise<Row<Subscriber> | undefined>;

export const findById = ({ platform, server }: Visit, id: string): Found =>
  platform.store.get(subscriberKey(server.tenant.name, id));

export async function findByNumber({ platform, server }: Visit, text: string): Found {
  const msisdn = readMsisdn(text);
  return msisdn ? findByAlias(platform.store, server.tenant.name, 'msisdn', msisdn) : undefined;
}

export async function findByUri(visit: Visit, text: string): Found {
  const [uri, msisdn] = [readSipUri(text), msisdnOfUri(text)];
  const row = uri ? await findByAlias(visit.platform.store, visit.server.tenant.name, 'sipUri', uri) : undefined;
  return row ?? (msisdn ? findByNumber(visit, msisdn) : undefined);
}

export const findByPrivateId = ({ platform, server }: Visit, impi: string): Found =>
  findByImpi(platform.store, server.tenant.name, impi);

/** The claim by which a subscriber is looked up. */
export const leadingClaim = ({ msisdn, sipUri, imsi, eapId, impi }: Claims): string | undefined =>
  msisdn ?? sipUri ?? imsi ?? eapId ?? impi;

/** The subscriber that a client names, if the tenant has it. The other claims are not compared with it. */
export async function findClaimed(visit: Visit, { msisdn, sipUri, imsi, eapId, impi, intended }: Claims): Found {
  const id = imsi ?? (eapId && imsiOfEapId(eapId));
  let row: Awaited<Found>;
  if (msisdn !== undefined) row = await findByNumber(visit, msisdn);
  else if (sipUri !== undefined) row = await findByUri(visit, sipUri);
  else if (id !== undefined) row = await findById(visit, id);
  else if (impi !== undefined) row = await findByPrivateId(visit, impi);
  else if (intended !== undefined) row = await findByUri(visit, intended.replace(/[<>"]/g, ''));
  visit.noted.subscriber = row?.data.id;
  return row;
}

/** Undefined only for a client that names nobody. A 403 makes a client ask its user for the number. */
export async function demandClaimed(visit: Visit, claims: Claims): Found {
  const row = await findClaimed(visit, claims);
  if (!row && leadingClaim(claims) !== undefined)
    throw forbidden('No subscriber has the identity that the client names.');
  const claim = row && falseClaim(claims, row.data);
  if (claim) throw forbidden(`The request's ${claim} belongs to another subscriber than the rest of it, or to none.`);
  return row;
}

export interface Holder {
  readonly row: Row<Subscriber>;
  readonly device: Device;
  readonly token: string;
  readonly hash: string;
}

/** Whose a token is, or why it is nobody's. */
export async function findHolder(visit: Visit, token: string): Promise<Holder | string> {
  const { platform, server, now, noted } = visit;
  const hash = hashOf(token);
  const index = await platform.store.get(tokenKey(server.tenant.name, hash));
  const row = index && (await findById(visit, index.data));
  for (const device of row?.data.devices ?? []) {
    const held = device.tokens.find((one) => one.hash === hash);
    if (!held) continue;
    Object.assign(noted, { subscriber: row!.data.id, device: device.id, method: 'token' });
    if (device.server !== server.fqdn) return 'The token was issued by another configuration server.';
    return held.expiresAt > now ? { row: row!, device, token, hash } : 'The token has expired.';
  }
  return 'The token was never issued here, or has been replaced or revoked.';
}

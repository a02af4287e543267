import { gzipSync } from 'node:zlib';
import type { Row } from '../../platform/store/store.ts';
import { DAY } from '../../platform/time/instant.ts';
import { configurationOf, writeDocument, type Configuration, type Document } from '../documents/document.ts';
import { claimableNumbers, falseClaim } from '../subscribers/claims.ts';
import {
  described,
  isConfiguredPhone,
  isNameTaken,
  isPrimary,
  newDeviceId,
  primaryIdOf,
  withDevice,
} from '../subscribers/devices.ts';
import { subscriberWrites } from '../subscribers/rows.ts';
import { imsiOf, stateOf, type Device, type Method, type Subscriber } from '../subscribers/subscriber.ts';
import { issueToken, useToken, type Grant } from '../subscribers/tokens.ts';
import { acceptsGzip } from '../wire/negotiation.ts';
import { forbidden, Refusal, unproved, type Reply } from '../wire/reply.ts';
import type { Attempt } from './flow.ts';
import { commit, type Visit } from './visit.ts';

export type Proof =
  | { readonly method: 'token'; readonly token: string; readonly hash: string }
  | { readonly method: Exclude<Method, 'token'> };

const PROOFS: Record<Method, string> = {
  token: 'its token',
  cellular: 'its bearer',
  sms: 'an SMS password',
  code: 'an enrolment code',
  'eap-aka': 'EAP-AKA',
  gba: 'GBA',
  oidc: 'OpenID Connect',
};

const deviceIdOf = ({ server }: Visit, { device, request }: Attempt): string | undefined =>
  device ?? (isPrimary(request.device) ? primaryIdOf(server.fqdn, request.device) : undefined);

/**
 * What would refuse the device even with a proof. It is asked before one too, to spare the user an SMS.
 * @returns the device, if it is known already
 */
export function demandAdmissible(
  visit: Visit,
  attempt: Attempt,
  subscriber: Subscriber,
  method?: Method,
): Device | undefined {
  const id = deviceIdOf(visit, attempt);
  const held = subscriber.devices.find((device) => device.id === id);
  const { device: said } = attempt.request;
  if (stateOf(subscriber, held) === 'barred')
    throw forbidden(`The ${subscriber.state === 'barred' ? 'subscriber' : 'device'} is barred.`);
  const joins = !held && !isPrimary(said) && method !== 'code' && imsiOf(subscriber) !== undefined;
  if (joins && !subscriber.devices.some(isConfiguredPhone))
    throw forbidden('An additional device must wait until the primary one has its settings.');
  if (said.name !== held?.name && isNameTaken(subscriber, { ...said, id, server: visit.server.fqdn }, visit.now))
    throw new Refusal(409, "Another of the subscriber's devices has that friendly_device_name.");
  return held;
}

export function documentReply({ server, http }: Visit, { kind, xml }: Document, why: string): Reply {
  const headers = { 'content-type': server.tenant.settings.contentType };
  // The other kinds fit in one packet as they are.
  if (kind !== 'full' || !acceptsGzip(http.headers['accept-encoding']))
    return { status: 200, outcome: kind, why, headers, body: xml };
  const body = gzipSync(xml, { windowBits: 13, memLevel: 5 });
  return { status: 200, outcome: kind, why, headers: { ...headers, 'content-encoding': 'gzip' }, body };
}

/** A document that disables carries no token, so the device keeps the one that it has. */
function grantOf({ server, now, dataKey }: Visit, proof: Proof, held?: Device): Grant {
  const lifeMs = server.tenant.settings.tokenDays * DAY;
  const tokens = held?.tokens ?? [];
  return proof.method === 'token' ? useToken(tokens, proof, now, lifeMs, dataKey) : issueToken(tokens, now, lifeMs);
}

function reasonOf({ kind }: Document, { version, apps }: Configuration, vers: number): string {
  if (kind === 'unchanged') return `It has version ${version} already.`;
  if (kind === 'full') return `It had version ${vers}, and was sent ${version}, with ${apps.join(', ') || 'no app'}.`;
  return `Its state is ${kind}, so it was sent version ${version}.`;
}

/**
 * Ends every flow that has succeeded: records the device, and answers the first request with a document.
 * Nothing else gives out a token, a number or settings. A known device that changes nothing causes no write.
 * @param subscriber the row's data, with whatever the proof has used up
 */
export async function admit(
  visit: Visit,
  attempt: Attempt,
  row: Row<Subscriber>,
  proof: Proof,
  subscriber = row.data,
): Promise<Reply> {
  const { server, now, noted } = visit;
  const { request } = attempt;
  const { method } = proof;
  Object.assign(noted, { subscriber: subscriber.id, method, device: deviceIdOf(visit, attempt) });
  if (attempt.subscriber && attempt.subscriber.id !== subscriber.id)
    throw unproved(`The first request named another subscriber than ${PROOFS[method]} proves.`);
  const held = demandAdmissible(visit, attempt, subscriber, method);
  const claim = falseClaim(request.claims, subscriber, held);
  if (claim) throw unproved(`The request's ${claim} is not that of the subscriber whom ${PROOFS[method]} proves.`);

  const description = described(held, request.device);
  const state = stateOf(subscriber, held) as Configuration['state'];
  const configuration = configurationOf(server, subscriber, description, state, request.apps);
  const grant = state === 'active' ? grantOf(visit, proof, held) : undefined;
  const device: Device = {
    id: (noted.device ??= newDeviceId()),
    server: server.fqdn,
    ...description,
    state: held?.state ?? 'active',
    tokens: grant?.held ?? held?.tokens ?? [],
    provedAt: held && method === 'token' ? held.provedAt : now,
    provedBy: held && method === 'token' ? held.provedBy : method,
    verifiedAt: attempt.verified ? now : held?.verifiedAt,
    version: configuration.version,
    apps: grant ? [...new Set([...(held?.apps ?? []), ...configuration.apps])] : [],
    msisdns: claimableNumbers(request.claims, subscriber, held),
  };
  if (JSON.stringify(device) !== JSON.stringify(held) || subscriber !== row.data) {
    const { name, settings } = server.tenant;
    await commit(visit, subscriberWrites(name, row, withDevice(subscriber, device, settings.maxDevices)));
  }

  const document = writeDocument(server, configuration, {
    held: request.vers,
    token: grant?.token,
    languages: request.languages,
  });
  return documentReply(
    visit,
    document,
    `Proved by ${PROOFS[method]}. ${reasonOf(document, configuration, request.vers)}`,
  );
}

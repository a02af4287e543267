import { createHash, createHmac } from 'node:crypto';
import { areSame, bigEndian } from './bytes.ts';
import { AT, CODE, type EapPacket, readPacket, SUBTYPE, withoutPadding, writePacket } from './eap-packet.ts';
import { expandKey } from './fips-186.ts';
import type { Vector } from './milenage.ts';

export type Reply =
  { outcome: 'authenticated' } | { outcome: 'resynchronise'; auts: Buffer } | { outcome: 'refused'; cause: string };

/** What the server keeps of a challenge until the reply comes. */
export interface Expected {
  id: number;
  xres: Buffer;
  kAut: Buffer;
}

const MAC_BYTES = 16;
const AUTS_BYTES = 14;
const RESERVED = Buffer.alloc(2);

const afterReserved = (value: Buffer): Buffer => Buffer.concat([RESERVED, value]);
const refused = (cause: string): Reply => ({ outcome: 'refused', cause });

/** K_aut (RFC 4187, 7). The identity must be exactly as the handset sent it. */
export function authKeyOf(identity: string, { ik, ck }: Pick<Vector, 'ik' | 'ck'>): Buffer {
  const masterKey = createHash('sha1').update(identity).update(ik).update(ck).digest();
  return expandKey(masterKey, 32).subarray(16);
}

const macOf = (packet: Buffer, kAut: Buffer): Buffer =>
  createHmac('sha1', kAut).update(packet).digest().subarray(0, MAC_BYTES);

/** Appends AT_MAC, which covers the whole packet with zeros in its own place (RFC 4187, 10.15). */
export function signedPacket(packet: EapPacket, kAut: Buffer): Buffer {
  const attributes = new Map(packet.attributes).set(AT.mac, afterReserved(Buffer.alloc(MAC_BYTES)));
  const bytes = writePacket({ ...packet, attributes });
  macOf(bytes, kAut).copy(bytes, bytes.length - MAC_BYTES);
  return bytes;
}

export function isMacRight(bytes: Buffer, kAut: Buffer): boolean {
  const copy = Buffer.from(bytes);
  const packet = readPacket(copy);
  const place = 'flaw' in packet ? undefined : packet.attributes.get(AT.mac)?.subarray(RESERVED.length);
  if (!place) return false;
  const given = Buffer.from(place);
  place.fill(0);
  return areSame(given, macOf(withoutPadding(copy), kAut));
}

export function challengePacket(id: number, { rand, autn }: Pick<Vector, 'rand' | 'autn'>, kAut: Buffer): Buffer {
  const attributes = new Map([
    [AT.rand, afterReserved(rand)],
    [AT.autn, afterReserved(autn)],
  ]);
  return signedPacket({ code: CODE.request, id, subtype: SUBTYPE.challenge, attributes }, kAut);
}

/** The value of AT_RES, which counts its length in bits (RFC 4187, 10.8). */
export const resAttribute = (res: Buffer): Buffer => Buffer.concat([bigEndian(res.length * 8, 2), res]);

function readChallengeResponse(bytes: Buffer, { attributes }: EapPacket, { xres, kAut }: Expected): Reply {
  const res = attributes.get(AT.res);
  if (!res || !attributes.has(AT.mac)) return refused('The EAP response lacks AT_RES or AT_MAC.');
  const expected = resAttribute(xres);
  if (!areSame(res.subarray(0, expected.length), expected)) return refused('The SIM gave the wrong RES.');
  if (!isMacRight(bytes, kAut)) return refused('AT_MAC is wrong: the handset may have used another identity.');
  return { outcome: 'authenticated' };
}

function readSynchronizationFailure({ attributes }: EapPacket): Reply {
  const auts = attributes.get(AT.auts);
  return auts?.length === AUTS_BYTES
    ? { outcome: 'resynchronise', auts }
    : refused(`The request to resynchronise lacks an AT_AUTS of ${AUTS_BYTES} bytes.`);
}

/** Judges a handset's reply to a challenge. An AUTS is not checked here: only the SIM's keys can do that. */
export function readReply(bytes: Buffer, expected: Expected): Reply {
  const packet = readPacket(bytes);
  if ('flaw' in packet) return refused(`The EAP packet ${packet.flaw}.`);
  if (packet.code !== CODE.response) return refused('The EAP packet is not a response.');
  if (packet.id !== expected.id) return refused('The EAP response answers another challenge.');
  switch (packet.subtype) {
    case SUBTYPE.challenge:
      return readChallengeResponse(bytes, packet, expected);
    case SUBTYPE.synchronizationFailure:
      return readSynchronizationFailure(packet);
    case SUBTYPE.authenticationReject:
      return refused('The SIM rejected the challenge: its K or OPc is not the one on record.');
    case SUBTYPE.clientError:
      return refused('The handset could not process the challenge (Client-Error).');
    default:
      return refused(`The EAP response has the unexpected subtype ${packet.subtype}.`);
  }
}

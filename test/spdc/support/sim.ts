import { createHmac, randomBytes } from 'node:crypto';
import { expect } from 'vitest';
import { authKeyOf } from '../../../shared/spdc/aka/eap.ts';
import { autsOf, f2, f3, f4, sqnOfAutn } from '../../../shared/spdc/aka/milenage.ts';
import type { Answer } from './answer.ts';

export interface Agreed {
  readonly res: Buffer;
  readonly ck: Buffer;
  readonly ik: Buffer;
}

export class Sim {
  readonly k = randomBytes(16);
  readonly opc = randomBytes(16);
  /** The highest that it has accepted. */
  sqn = 0;
  /** Of the last challenge. */
  amf?: string;
  resynchronisations = 0;

  /** As the operator gives them to the hub. */
  get keys() {
    return { k: this.k.toString('hex'), opc: this.opc.toString('hex') };
  }

  run(rand: Buffer, autn: Buffer): Agreed | { auts: Buffer } {
    const sqn = sqnOfAutn(this, rand, autn);
    if (sqn === undefined) throw new Error("The challenge was not made with this SIM's keys.");
    this.amf = autn.toString('hex', 6, 8);
    if (sqn <= this.sqn) return (this.resynchronisations++, { auts: autsOf(this, this.sqn, rand) });
    this.sqn = sqn;
    return { res: f2(this, rand), ck: f3(this, rand), ik: f4(this, rand) };
  }
}

const macOf = (packet: Buffer, kAut: Buffer) => createHmac('sha1', kAut).update(packet).digest().subarray(0, 16);

/** An EAP-Request/AKA-Challenge (RFC 4187, 9.3). */
export function readChallenge({ text }: Pick<Answer, 'text'>) {
  const packet = Buffer.from(JSON.parse(text)['eap-relay-packet'], 'base64');
  expect([packet[0], packet.readUInt16BE(2), packet.toString('hex', 4, 8)]).toEqual([1, packet.length, '17010000']);
  const values = new Map<number, Buffer>();
  for (let at = 8; at < packet.length; at += packet[at + 1] * 4)
    values.set(packet[at], packet.subarray(at + 4, at + packet[at + 1] * 4));
  const mac = Buffer.from(values.get(11));
  values.get(11).fill(0);
  return { id: packet[1], rand: values.get(1), autn: values.get(2), mac, unsigned: packet };
}

function response(id: number, subtype: number, ...attributes: Buffer[]) {
  const packet = Buffer.concat([Buffer.of(2, id, 0, 0, 23, subtype, 0, 0), ...attributes]);
  packet.writeUInt16BE(packet.length, 2);
  return packet;
}

export const resynchronisation = (id: number, auts: Buffer) => response(id, 4, Buffer.of(4, 4), auts);

export function challengeResponse(id: number, res: Buffer, kAut: Buffer) {
  const atRes = Buffer.of(3, 1 + res.length / 4, 0, res.length * 8, ...res);
  const packet = response(id, 1, atRes, Buffer.of(11, 5, 0, 0), Buffer.alloc(16));
  macOf(packet, kAut).copy(packet, packet.length - 16);
  return packet;
}

/** What a SIM answers, once the server has proved that it has the keys too. */
export function eapResponse(sim: Pick<Sim, 'run'>, identity: string, answer: Pick<Answer, 'text'>) {
  const { id, rand, autn, mac, unsigned } = readChallenge(answer);
  const result = sim.run(rand, autn);
  if ('auts' in result) return resynchronisation(id, result.auts);
  const kAut = authKeyOf(identity, result);
  expect(mac).toEqual(macOf(unsigned, kAut));
  return challengeResponse(id, result.res, kAut);
}

export const relayed = (packet: Buffer) => JSON.stringify({ 'eap-relay-packet': packet.toString('base64') });

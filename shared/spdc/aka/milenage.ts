import { createCipheriv } from 'node:crypto';
import { areSame, bigEndian, xor } from './bytes.ts';

/** What a SIM shares with its authentication centre. */
export interface SimKeys {
  k: Buffer;
  opc: Buffer;
  amf: Buffer;
}

/** An authentication vector (TS 33.102, 6.3.2). */
export interface Vector {
  rand: Buffer;
  autn: Buffer;
  xres: Buffer;
  ck: Buffer;
  ik: Buffer;
}

/** A SIM reads the AMF from each challenge. */
export type SimSecrets = Pick<SimKeys, 'k' | 'opc'>;

const SQN_BYTES = 6;
const AUTN_BYTES = 16;
const AUTS_BYTES = 14;

/** MAC-S is computed with this, whatever the subscriber's AMF (TS 33.102, 6.3.3). */
const RESYNCHRONISATION_AMF = Buffer.alloc(2);

const encrypt = (k: Buffer, block: Buffer): Buffer =>
  createCipheriv('aes-128-ecb', k, null).setAutoPadding(false).update(block);

const rotate = (block: Buffer, bits: number): Buffer =>
  Buffer.concat([block.subarray(bits / 8), block.subarray(0, bits / 8)]);

const temp = ({ k, opc }: SimSecrets, rand: Buffer): Buffer => encrypt(k, xor(rand, opc));

/** OUT1 of TS 35.206, 4.1. */
function macs(keys: SimSecrets, rand: Buffer, sqn: number, amf: Buffer): Buffer {
  const half = Buffer.concat([bigEndian(sqn, SQN_BYTES), amf]);
  const input = rotate(xor(Buffer.concat([half, half]), keys.opc), 64);
  return xor(encrypt(keys.k, xor(temp(keys, rand), input)), keys.opc);
}

/** OUT2 to OUT5 of TS 35.206, 4.1, which differ only in their rotation and their constant. */
function output(keys: SimSecrets, rand: Buffer, rotation: number, constant: number): Buffer {
  const input = rotate(xor(temp(keys, rand), keys.opc), rotation);
  return xor(encrypt(keys.k, xor(input, Buffer.alloc(16).fill(constant, 15))), keys.opc);
}

/** MAC-A */
export const f1 = (keys: SimSecrets, rand: Buffer, sqn: number, amf: Buffer): Buffer =>
  macs(keys, rand, sqn, amf).subarray(0, 8);

/** MAC-S */
export const f1Star = (keys: SimSecrets, rand: Buffer, sqn: number, amf: Buffer): Buffer =>
  macs(keys, rand, sqn, amf).subarray(8);

/** RES */
export const f2 = (keys: SimSecrets, rand: Buffer): Buffer => output(keys, rand, 0, 1).subarray(8);

/** CK */
export const f3 = (keys: SimSecrets, rand: Buffer): Buffer => output(keys, rand, 32, 2);

/** IK */
export const f4 = (keys: SimSecrets, rand: Buffer): Buffer => output(keys, rand, 64, 4);

/** AK, which hides the network's SQN. */
export const f5 = (keys: SimSecrets, rand: Buffer): Buffer => output(keys, rand, 0, 1).subarray(0, SQN_BYTES);

/** AK*, which hides the SIM's. */
export const f5Star = (keys: SimSecrets, rand: Buffer): Buffer => output(keys, rand, 96, 8).subarray(0, SQN_BYTES);

const conceal = (sqn: number, ak: Buffer): Buffer => xor(bigEndian(sqn, SQN_BYTES), ak);

const reveal = (token: Buffer, ak: Buffer): number => xor(ak, token).readUIntBE(0, SQN_BYTES);

export const opcOf = (k: Buffer, op: Buffer): Buffer => xor(encrypt(k, op), op);

const autnOf = (keys: SimSecrets, rand: Buffer, sqn: number, amf: Buffer): Buffer =>
  Buffer.concat([conceal(sqn, f5(keys, rand)), amf, f1(keys, rand, sqn, amf)]);

export const vectorOf = (keys: SimKeys, sqn: number, rand: Buffer): Vector => ({
  rand,
  autn: autnOf(keys, rand, sqn, keys.amf),
  xres: f2(keys, rand),
  ck: f3(keys, rand),
  ik: f4(keys, rand),
});

/** The network's SQN, unless MAC-A is wrong. */
export function sqnOfAutn(keys: SimSecrets, rand: Buffer, autn: Buffer): number | undefined {
  if (autn.length !== AUTN_BYTES) return undefined;
  const sqn = reveal(autn, f5(keys, rand));
  return areSame(autn, autnOf(keys, rand, sqn, autn.subarray(SQN_BYTES, SQN_BYTES + 2))) ? sqn : undefined;
}

/** How a SIM tells the network the highest SQN that it has accepted. */
export const autsOf = (keys: SimSecrets, sqn: number, rand: Buffer): Buffer =>
  Buffer.concat([conceal(sqn, f5Star(keys, rand)), f1Star(keys, rand, sqn, RESYNCHRONISATION_AMF)]);

/** The SIM's SQN, unless MAC-S is wrong. */
export function sqnOfAuts(keys: SimSecrets, rand: Buffer, auts: Buffer): number | undefined {
  if (auts.length !== AUTS_BYTES) return undefined;
  const sqn = reveal(auts, f5Star(keys, rand));
  return areSame(auts, autsOf(keys, sqn, rand)) ? sqn : undefined;
}

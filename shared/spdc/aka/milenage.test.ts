import { describe, expect, it } from 'vitest';
import { autsOf, f1Star, f5Star, opcOf, sqnOfAutn, sqnOfAuts, vectorOf } from './milenage.ts';

const hex = (text) => Buffer.from(text, 'hex');
const flipped = (bytes, at) => Buffer.from(bytes).fill(bytes[at] ^ 1, at, at + 1);

// TS 35.207, test set 1.
const keys = {
  k: hex('465b5ce8b199b49faa5f0a2ee238a6bc'),
  opc: hex('cd63cb71954a9f4e48a5994e37a02baf'),
  amf: hex('b9b9'),
};
const rand = hex('23553cbe9637a89d218ae64dae47bf35');
const sqn = 0xff9bb4d0b607;
const autn = hex('55f328b43577' + 'b9b9' + '4a9ffac354dfafb3');

describe('Milenage', () => {
  it('derives OPc', () => expect(opcOf(keys.k, hex('cdc202d5123e20f62b6d676ac72cb318'))).toEqual(keys.opc));

  it('gives the published vector', () =>
    expect(vectorOf(keys, sqn, rand)).toEqual({
      rand,
      autn,
      xres: hex('a54211d5e3ba50bf'),
      ck: hex('b40ba9a3c58b2a05bbf0d987b21bf8cb'),
      ik: hex('f769bcd751044604127672711c6d3441'),
    }));

  it('gives the published f1* and f5*', () => {
    expect(f1Star(keys, rand, sqn, keys.amf)).toEqual(hex('01cfaf9ec4e871e9'));
    expect(f5Star(keys, rand)).toEqual(hex('451e8beca43b'));
  });

  it('reads the SQN of an AUTN, unless any byte of it has changed', () => {
    expect(sqnOfAutn(keys, rand, autn)).toBe(sqn);
    for (const at of autn.keys()) expect(sqnOfAutn(keys, rand, flipped(autn, at))).toBeUndefined();
    expect(sqnOfAutn(keys, rand, autn.subarray(0, 7))).toBeUndefined();
  });
});

describe('resynchronisation', () => {
  // osmo-auc-gen reads the test set's SQN from this.
  const auts = hex('ba853f3c123ccf44e93596e355c6');

  it('hides and signs the SQN', () => expect(autsOf(keys, sqn, rand)).toEqual(auts));

  it("reads the SIM's SQN though the subscriber's AMF is not zero", () =>
    expect(sqnOfAuts(keys, rand, auts)).toBe(sqn));

  it("refuses a MAC-S made with the subscriber's AMF", () =>
    expect(sqnOfAuts(keys, rand, hex('ba853f3c123c' + '01cfaf9ec4e871e9'))).toBeUndefined());

  it('refuses an AUTS that is changed, cut short or for another RAND', () => {
    for (const at of auts.keys()) expect(sqnOfAuts(keys, rand, flipped(auts, at))).toBeUndefined();
    expect(sqnOfAuts(keys, rand, auts.subarray(0, 5))).toBeUndefined();
    expect(sqnOfAuts(keys, flipped(rand, 0), auts)).toBeUndefined();
  });
});

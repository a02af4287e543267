import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { damaged, fuzz } from '../../../test/fuzz/fuzz.ts';
import { authKeyOf, challengePacket, readReply } from './eap.ts';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');

// From the tests of Android's service entitlement library. The other MACs here are by Python's hmac.
const IDENTITY = '0234107813240779@nai.epc.mnc010.mcc234.3gppnetwork.org';
const keys = { ik: hex('06c4880743ef17aaa99ee7b17cee9119'), ck: hex('f330a26f2c1ccc1ed9b45fd48d06c516') };
const expected = { id: 2, xres: hex('c79f02a59fc9a38f'), kAut: hex('4a2137e6e292679dd4c3fd8ab67f13da') };
const RES = '03030040 c79f02a59fc9a38f';
const MAC = '0b050000 1c141bddde8bef2e502fb6793808de7c';
const RESPONSE = hex(`02020028 17010000 ${RES} ${MAC}`);
const RESYNCHRONISATION = hex('02020018 17040000 0404 33d58d39619c213367e376115315');

it('derives K_aut', () => expect(authKeyOf(IDENTITY, keys)).toEqual(expected.kAut));

it('writes a challenge as RFC 4187 lays it out', () => {
  const [rand, autn] = ['23553cbe9637a89d218ae64dae47bf35', '55f328b43577b9b94a9ffac354dfafb3'];
  expect(challengePacket(2, { rand: hex(rand), autn: hex(autn) }, expected.kAut)).toEqual(
    hex(`01020044 17010000 01050000 ${rand} 02050000 ${autn} 0b050000 c1782315a6a1376fbb4362a65514a399`),
  );
});

describe('a reply', () => {
  it.each([
    ["Android's response", RESPONSE],
    ['padding after the packet', Buffer.concat([RESPONSE, hex('0000')])],
    [
      'another order, and an attribute to skip',
      hex(`0202002c 17010000 0b050000 c69a2b535a745549a37c29792e3f4d54 87010000 ${RES}`),
    ],
  ])('authenticates with %s, and is left as it came', (_, packet) => {
    const given = Buffer.from(packet);
    expect(readReply(given, expected)).toEqual({ outcome: 'authenticated' });
    expect(given).toEqual(packet);
  });

  it('may ask to resynchronise', () =>
    expect(readReply(RESYNCHRONISATION, expected)).toEqual({
      outcome: 'resynchronise',
      auts: hex('33d58d39619c213367e376115315'),
    }));

  it.each([
    ['', 'cut short'],
    [`02020028 17010000 ${RES}`, 'cut short'],
    ['02020006 1701', 'cut short'],
    ['02020006 0332', 'not of the type EAP-AKA'],
    [`01020028 17010000 ${RES} ${MAC}`, 'not a response'],
    [`02030028 17010000 ${RES} ${MAC}`, 'another challenge'],
    ['02020008 17020000', 'rejected the challenge'],
    ['0202000c 170e0000 16010000', 'Client-Error'],
    ['02020008 17050000', 'subtype 5'],
    [`02020014 17010000 ${RES}`, 'lacks AT_RES or AT_MAC'],
    [`02020024 17010000 03020020 c79f02a5 ${MAC}`, 'wrong RES'],
    [`02020034 17010000 ${RES} ${RES} ${MAC}`, 'repeats attribute 3'],
    [`0202002c 17010000 ${RES} ${MAC} 7f010000`, 'unexpected attribute 127'],
    ['0202000c 17010000 03000000', 'impossible length'],
    ['0202000c 17010000 03020000', 'impossible length'],
    [`02020018 17010000 ${RES} 0b010000`, 'AT_MAC is wrong'],
    ['0202000c 17040000 04010000', 'AT_AUTS'],
  ])('%s is refused: %s', (packet, cause) =>
    expect(readReply(hex(packet), expected)).toEqual({ outcome: 'refused', cause: expect.stringContaining(cause) }),
  );

  it('is refused if any one bit has changed', () => {
    for (let bit = 0; bit < RESPONSE.length * 8; bit++) {
      const packet = Buffer.from(RESPONSE);
      packet[bit >> 3] ^= 1 << (bit % 8);
      expect(readReply(packet, expected).outcome).toBe('refused');
    }
  });

  it('is refused with the right MAC and the wrong RES, or the key of another identity', () => {
    expect(readReply(RESPONSE, { ...expected, xres: hex('c79f02a59fc9a38e') }).cause).toMatch('wrong RES');
    expect(readReply(RESPONSE, { ...expected, kAut: authKeyOf(`${IDENTITY}.`, keys) }).cause).toMatch('AT_MAC');
  });

  it('is judged whatever its bytes, and only the true one authenticates', async () => {
    const packets = fc.oneof(
      damaged([RESPONSE, RESYNCHRONISATION], ['\0', '\x01', '\x0b\x01', '\x03\x01\0\0']),
      fc.uint8Array().map((bytes) => Buffer.from(bytes)),
    );
    const outcomes = await fuzz(packets, 3000, (packet) => {
      const { outcome } = readReply(packet, expected);
      expect(outcome === 'authenticated').toBe(packet.subarray(0, RESPONSE.length).equals(RESPONSE));
      return outcome;
    });
    expect(Object.keys(outcomes).sort()).toEqual(['authenticated', 'refused', 'resynchronise']);
  });
});

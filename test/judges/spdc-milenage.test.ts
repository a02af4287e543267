import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CIPHER_SUITES } from '../../shared/spdc/aka/gba.ts';
import { autsOf, opcOf, sqnOfAuts, vectorOf } from '../../shared/spdc/aka/milenage.ts';
import { akaNonce, akaPassword } from '../../shared/spdc/aka/passwords.ts';
import { fuzz } from '../fuzz/fuzz.ts';
import { run } from './run.ts';

const hex = (bytes) => bytes.toString('hex');
const bytes = (length) => fc.uint8Array({ minLength: length, maxLength: length }).map((all) => Buffer.from(all));

const sims = fc
  .record({
    k: bytes(16),
    op: bytes(16),
    amf: bytes(2),
    rand: bytes(16),
    sqn: fc.integer({ min: 32, max: 2 ** 48 - 64 }),
  })
  .map((sim) => ({ ...sim, opc: opcOf(sim.k, sim.op) }));

/** It is given OP, so it judges OPc too. */
async function osmo({ k, op, amf, rand }, ...more) {
  const given = ['-k', hex(k), '-O', hex(op), '-f', hex(amf), '-r', hex(rand)];
  const output = await run('osmo-auc-gen', ['-3', '-a', 'MILENAGE', ...given, ...more]);
  return Object.fromEntries(output.split('\n').map((line) => line.split(':\t')));
}

describe('osmo-auc-gen', () => {
  it('makes the same vectors, and the same nonce and password for Digest AKA', () =>
    fuzz(sims, 100, async (sim) => {
      const vector = vectorOf(sim, sim.sqn, sim.rand);
      expect(await osmo(sim, '-s', String(sim.sqn))).toMatchObject({
        SQN: String(sim.sqn),
        AUTN: hex(vector.autn),
        RES: hex(vector.xres),
        CK: hex(vector.ck),
        IK: hex(vector.ik),
        'IMS nonce': akaNonce(vector),
        'IMS res': akaPassword(1, vector).toString('base64'),
      });
      return 'same';
    }));

  it('reads the same SQN from an AUTS', () =>
    fuzz(sims, 100, async (sim) => {
      const auts = autsOf(sim, sim.sqn, sim.rand);
      expect((await osmo(sim, '-A', hex(auts)))['SQN.MS']).toBe(String(sim.sqn));
      expect(sqnOfAuts(sim, sim.rand, auts)).toBe(sim.sqn);
      return 'same';
    }));

  it('refuses a changed AUTS too', () =>
    fuzz(fc.tuple(sims, fc.nat(13)), 20, async ([sim, at]) => {
      const auts = autsOf(sim, sim.sqn, sim.rand);
      auts[at] ^= 1;
      await expect(osmo(sim, '-A', hex(auts))).rejects.toThrow('AUTS from MS seems incorrect');
      expect(sqnOfAuts(sim, sim.rand, auts)).toBeUndefined();
      return 'refused';
    }));
});

it("OpenSSL numbers GBA's cipher suites the same", async () => {
  const newest = Object.keys(CIPHER_SUITES).filter((name) => name.startsWith('TLS_'));
  const listed = await run('openssl', ['ciphers', '-V', '-ciphersuites', newest.join(':'), 'ALL']);
  const numbers = [...listed.matchAll(/0x(\w\w),0x(\w\w) - (\S+)/g)].map(([, high, low, name]) => [
    name,
    parseInt(high + low, 16),
  ]);
  expect(Object.fromEntries(numbers)).toMatchObject(CIPHER_SUITES);
});

import { expect, it } from 'vitest';
import { expandKey } from './fips-186.ts';

it("gives NIST's example for FIPS 186-2", () =>
  expect(expandKey(Buffer.from('bd029bbe7f51960bcf9edb2b61f06f0feb5a38b6', 'hex'), 40).toString('hex')).toBe(
    '2070b3223dba372fde1c0ffc7b2e3b498b260614' + '3c6c18bacb0f6c55babb13788e20d737a3275116',
  ));

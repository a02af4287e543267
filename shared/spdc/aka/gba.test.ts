import { expect, it } from 'vitest';
import { nafIdOf, nafKeyOf } from './gba.ts';

const hex = (text) => Buffer.from(text, 'hex');
const NAF_ID = Buffer.concat([Buffer.from('config.example.org'), hex('010001c02f')]);

it('names a server by its host and its cipher suite', () =>
  expect(nafIdOf('config.example.org', 'ECDHE-RSA-AES128-GCM-SHA256')).toEqual(NAF_ID));

it.each(['RC4-MD5', 'constructor'])('derives nothing for the cipher suite %s', (name) =>
  expect(() => nafIdOf('config.example.org', name)).toThrow(name),
);

// TS 33.220 has no test vector. This is Python's HMAC of the string that its annex B describes.
it('derives Ks_NAF', () => {
  const bootstrapped = {
    ck: hex('b40ba9a3c58b2a05bbf0d987b21bf8cb'),
    ik: hex('f769bcd751044604127672711c6d3441'),
    rand: hex('23553cbe9637a89d218ae64dae47bf35'),
    impi: '001010000000001@ims.mnc001.mcc001.3gppnetwork.org',
  };
  expect(nafKeyOf(bootstrapped, NAF_ID)).toEqual(
    hex('312bbfa3b45b268b2df1c14820b89f617ddb104abd41902eb9a525603d0b9fe7'),
  );
});

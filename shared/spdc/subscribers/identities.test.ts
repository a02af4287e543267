import { expect, it } from 'vitest';
import { homeDomainOf, homeNetworkOf, readMsisdn, readSipUri } from './identities.ts';

it.each(['+447700900001', ' 447700900001', '0044 7700 900001', '+44 (0)7700 900-001', 'tel:+44.7700.900001'])(
  '%j is one number',
  (text) => expect(readMsisdn(text)).toBe('447700900001'),
);

it.each(['07700900001', '+44', '4.477E+11', '+4477009000011234', '447700900001, 447700900002'])(
  '%j is no number',
  (text) => expect(readMsisdn(text)).toBeUndefined(),
);

it('a SIP URI is read in any case, with or without its scheme', () =>
  expect(['SIP:Ana@Example.com', 'ana@example.com', 'ana', 'tel:ana@example.com'].map(readSipUri)).toEqual([
    'sip:ana@example.com',
    'sip:ana@example.com',
    undefined,
    undefined,
  ]));

// The first is the example of TS 23.003, section 13.2.
it.each([
  ['234150999999999', null, 'ims.mnc015.mcc234.3gppnetwork.org'],
  ['310260000000001', null, 'ims.mnc260.mcc310.3gppnetwork.org'],
  ['334020000000001', null, 'ims.mnc020.mcc334.3gppnetwork.org'],
  ['001010000000001', 3, 'ims.mnc010.mcc001.3gppnetwork.org'],
])('the home domain of %s with mncDigits %s is %s', (imsi, digits, domain) =>
  expect(homeDomainOf(homeNetworkOf(imsi, digits))).toBe(domain),
);

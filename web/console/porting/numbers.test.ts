import { expect, it } from 'vitest';
import { countOf, readRanges, readSearch, writeRange } from './numbers.ts';

const profile = {
  numbering: { callingCode: '52', formerPrefix: '1', examples: [] },
  shapes: { number: '^\\d{10}$', folio: '^\\d{18}$', caseId: '^\\d{21}$' },
};

it.each([
  ['55 1000 0001', 'number', '5510000001'],
  ['+52 (55) 1000-0001', 'number', '5510000001'],
  ['00525510000001', 'number', '5510000001'],
  ['+52 1 55 5000 0002', 'number', '5550000002'],
  ['5210000001', 'number', '5210000001'],
  [' 202 2603031200 00001 ', 'folio', '202260303120000001'],
  ['202202603031200000001', 'caseId', '202202603031200000001'],
])('takes %s for a %s', (text, by, value) => expect(readSearch(text, profile)).toEqual([{ by, value }]));

it.each(['', '551000', '15510000001', '+34 5510000001', '55100000o1'])('takes "%s" for nothing', (text) =>
  expect(readSearch(text, profile)).toEqual([]),
);

it.each(['070-174 06 05', '+46 70 174 06 05', '+46 (0)70 174 06 05', '0046701740605', '46701740605'])(
  'reads %s where messages write the calling code',
  (text) => {
    const sweden = {
      numbering: { callingCode: '46', trunkPrefix: '0', examples: [] },
      shapes: { number: '^46[1-9]\\d{4,12}$', caseId: '^\\d{20}$' },
    };
    expect(readSearch(text, sweden)).toEqual([{ by: 'number', value: '46701740605' }]);
  },
);

it('takes a folio that looks like an id for either', () => {
  const shapes = { ...profile.shapes, folio: '^\\d{14}$', caseId: '^\\d{14}$' };
  expect(readSearch('07200000000001', { ...profile, shapes }).map(({ by }) => by)).toEqual(['caseId', 'folio']);
});

it.each([
  ['5510000000-5510000009', ['5510000000-5510000009']],
  ['55-1000-0000 - 55-1000-0009', ['5510000000-5510000009']],
  ['+52 55 1000 0000 al 55 1000 0009', ['5510000000-5510000009']],
  ['5510000000\t5510000009\r\n5510000020\t5510000020\r\n', ['5510000000-5510000009', '5510000020']],
  ['5510000000, 5510000009;5510000011', ['5510000000', '5510000009', '5510000011']],
  ['+52 1 55 1000 0000 - +521 55 1000 0009', ['5510000000-5510000009']],
  ['5510000000 5510000009', ['5510000000', '5510000009']],
])('reads the ranges of %j', (text, expected) => {
  const { ranges, unread } = readRanges(text, profile);
  expect([ranges.map((range) => writeRange(range)), unread]).toEqual([expected, []]);
});

it('names the entries that it cannot read, and counts the others', () => {
  const { ranges, unread } = readRanges('Número\n5510000009-5510000000\n551000\n5510000000-5510000099', profile);
  expect(unread).toEqual(['Número', '5510000009-5510000000', '551000']);
  expect(countOf(ranges)).toBe(100);
});

import { expect, it } from 'vitest';
import { CALENDAR, holidaysOf } from '../calendar.ts';
import { ownerIn, ownersOn } from './owners.ts';

const BLOCK = { from: '3012345000', to: '3012345999' };
const announced = (author, owner, day, effective, numbers = '3012345000,3012345999') => ({
  author,
  source: 'blocks',
  day,
  text: `${numbers},${day.split('-').reverse().join('')},${effective},${owner}`,
});
const withdrawn = ({ author, text }, day) => ({
  author,
  source: 'block-errors',
  day,
  text: `RNB-Fehlerdatensatz:${text}`,
});
const on = (day, log, listed = []) => {
  const { holdings, findings } = ownersOn(day, listed, log, CALENDAR);
  return [ownerIn(holdings, BLOCK), ...findings.map(({ reason }) => reason)];
};
const allotted = announced('D005', 'D005', '2004-06-01', '29062004');

it('knows the holidays of 2001', () => {
  const days = ['01-01', '04-13', '04-16', '05-01', '05-24', '06-04', '10-03', '12-25', '12-26'];
  expect(holidaysOf(2001).sort()).toEqual(days.map((day) => `2001-${day}`));
});

it('a block takes effect on its date', () => {
  expect([on('2004-06-28', [allotted]), on('2004-06-29', [allotted])]).toEqual([[undefined], ['D005']]);
});

it('the example of section 6.2.4 holds, though Easter shortens its notice', () => {
  const log = [announced('D005', 'D005', '2001-03-24', '21042001')];
  expect(on('2001-04-21', log)).toEqual(['D005', "It gives 18 working days' notice."]);
});

it('its author can withdraw it until then', () => {
  expect(on('2004-07-01', [withdrawn(allotted, '2004-06-29'), allotted])).toEqual([undefined]);
  expect(on('2004-07-01', [allotted, withdrawn(allotted, '2004-06-30')])).toEqual([
    'D005',
    expect.stringMatching(/in effect/),
  ]);
  const byAnother = withdrawn({ ...allotted, author: 'D006' }, '2004-06-02');
  expect(on('2004-07-01', [allotted, byAnother])).toEqual(['D005', 'D006 has published no such block.']);
});

it('only its owner returns it, and only then can another have it', () => {
  const [back, again] = [
    announced('D005', 'D000', '2004-07-01', '01092004'),
    announced('D006', 'D006', '2004-07-01', '01092004'),
  ];
  expect(on('2004-09-01', [allotted, back])).toEqual([undefined]);
  expect(on('2004-09-01', [again, back, allotted])).toEqual(['D006']);
  for (const usurped of [again, { ...back, author: 'D006' }])
    expect(on('2004-09-01', [allotted, usurped])).toEqual(['D005', 'The block belongs to D005.']);
  expect(on('2004-09-01', [{ ...allotted, author: 'D006' }])).toEqual([
    undefined,
    'D006 cannot announce a block of D005.',
  ]);
});

it("a thousand can be returned from ten thousand on the regulator's list", () => {
  const listed = [{ from: '3012340000', to: '3012349999', owner: 'D005' }];
  const { holdings } = ownersOn('2004-09-01', listed, [announced('D005', 'D000', '2004-07-01', '01092004')], CALENDAR);
  expect(holdings.map(({ from, to }) => `${from}-${to}`)).toEqual(['3012340000-3012344999', '3012346000-3012349999']);
  expect(ownerIn(holdings, { from: '3012344990', to: '3012344999' })).toBe('D005');
  expect(ownerIn(holdings, { from: '3012344990', to: '3012346009' })).toBeUndefined();
});

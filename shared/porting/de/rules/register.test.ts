import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { addDays } from '../../../platform/time/zone.ts';
import { rangeHolding } from '../../number-ranges.ts';
import { CALENDAR } from '../calendar.ts';
import { writeDay } from '../wire/fields.ts';
import { writeRecord } from '../wire/records.ts';
import { registerOf } from './register.ts';
import { addMonths } from '../../../platform/time/zone.ts';
import { stockOf } from './stock.ts';

// As in the scenarios of section 4.2.3, A owns the numbers.
const [A, B, C, D] = ['D001', 'D002', 'D003', 'D004'];
const facts = { calendar: CALENDAR, ownerOf: () => A };
const N = '3012345678';

/** Days of 2004, whose 1 June is a Tuesday. */
const on = (date) => `2004-${date}`;
const line = (status, losing, gaining, date, numbers = `${N},`) =>
  `${numbers},${writeDay(on(date))},${gaining},${losing},${status}`;
const daily = (author, date, text) => ({ author, source: 'default', day: on(date), text });
const correction = (author, date, code, original = '', record = '') => ({
  ...daily(author, date, `${code}U:${original},K:${record}`),
  source: 'correction',
});
const next = (date) => addDays(on(date), 1).slice(5);
const half = (status, losing, gaining, date, numbers) =>
  daily(status === 'P' ? gaining : losing, next(date), line(status, losing, gaining, date, numbers));
const port = (...terms) => [half('P', ...terms), half('L', ...terms)];
const giveBack = (losing, date, numbers) => [
  half('Z', losing, '', date, numbers),
  half('P', losing, A, next(date), numbers),
];

const holder = (log, number = N) => rangeHolding(registerOf(log, facts).routes, number)?.pair.p.record.gaining;
const findings = (log) => registerOf(log, facts).findings.map(({ kind, reason }) => `${kind}: ${reason}`);
const stock = (log, operator, today = '07-20', since) =>
  stockOf(operator, registerOf(log, facts), addMonths(on(today), -2), since && on(since)).map(writeRecord);
const stocks = (log, today) =>
  [A, B, C, D].map((one) =>
    stock(log, one, today)
      .map((text) => text.at(-1))
      .join(''),
  );
const responses = (log, today) =>
  [A, B, C, D].flatMap((author) =>
    stock(log, author, today).map((text) => ({ ...daily(author, today, text), source: 'response' })),
  );

const first = port(A, B, '06-01');
const [P, L] = first;
const second = [...first, ...port(B, C, '06-10')];

describe('the scenarios of section 4.2.3', () => {
  it.each([
    ['1a', first, B, ['L', 'P', '', '']],
    ['1b', second, C, ['', 'L', 'P', '']],
    ['1c', [...first, ...port(B, A, '06-10')], A, ['P', 'L', '', '']],
    ['1d and 1e', [...second, ...port(C, A, '06-20')], A, ['P', '', 'L', '']],
    ['2a', [...first, ...giveBack(B, '06-20')], A, ['P', 'Z', '', '']],
    ['2b', [...second, ...giveBack(C, '06-20')], A, ['P', '', 'Z', '']],
  ])('%s leaves the holder and the stocks of its table', (_, log, to, statuses) => {
    expect([holder(log), stocks(log), findings(log)]).toEqual([to, statuses, []]);
  });

  it('a loser drops its P as it publishes, and the earlier loser its L only on the pair', () => {
    expect(stocks([...first, half('L', B, C, '06-10')])).toEqual(['L', 'L', '', '']);
    expect(stocks([...second, half('Z', C, '', '06-20')])).toEqual(['', 'L', 'Z', '']);
  });

  it('a lone L of a range drops the P of each number in it, among other lone records', () => {
    const gained = ['301234567', '3012345600', '3012345610', N, '3012345700'].map((one) =>
      half('P', A, B, '06-01', `${one},`),
    );
    const lost = half('L', B, C, '06-10', '3012345600,3012345699');
    expect(stock([...gained, lost], B)).toEqual([gained[0].text, lost.text, gained[4].text]);
  });

  it('a return is kept for two months, and a port home for good', () => {
    const log = [...first, ...giveBack(B, '06-20')];
    expect([stocks(log, '08-22'), stocks(log, '08-23')]).toEqual([
      ['P', 'Z', '', ''],
      ['', '', '', ''],
    ]);
    expect(stocks([...first, ...port(B, A, '06-10')], '12-31')).toEqual(['P', 'L', '', '']);
  });

  it('a dated request goes by publication, and no further back than the RUZ', () => {
    const late = [{ ...P, day: on('07-01') }, L];
    expect([stock(late, B, '07-20', '07-01'), stock(late, B, '07-20', '07-02')]).toEqual([[P.text], []]);
    expect([stock(late, B, '09-01', '01-01'), stock(late, B, '09-02', '01-01')]).toEqual([[P.text], []]);
  });
});

describe('routing', () => {
  it.each([
    ['a P alone', [P], /lone: It awaits the L of D001/],
    ['an L alone', [L], /lone: It awaits the P of D002/],
    ['dates that differ', [P, half('L', A, B, '06-02')], /lone/],
    ['a range against its numbers', [P, half('L', A, B, '06-01', `${N},3012345679`)], /lone/],
    ["one side's word for both", [P, { ...L, author: B }], /Only D001 may publish it/],
    ['a date to come', first.map((one) => ({ ...one, day: on('05-31') })), /dated after its publication/],
    ["a Z, and a stranger's P", [half('Z', B, '', '06-20'), half('P', B, C, '06-21')], /awaits the P of D001/],
    ['a Z, and an earlier P', [half('Z', B, '', '06-20'), half('P', B, A, '06-19')], /awaits the L or Z of D002/],
  ])('does not move on %s', (_, log, finding) => {
    expect(holder(log)).toBeUndefined();
    expect(findings(log).join()).toMatch(finding);
  });

  it('goes by the porting date, and not by publication', () => {
    expect(holder([...port(B, C, '06-10'), ...first.map((one) => ({ ...one, day: on('07-01') }))])).toBe(C);
  });

  it('follows the chain of holders within one day', () => {
    const log = [...port(A, D, '06-01'), ...port(D, B, '06-01')];
    expect([holder(log), findings(log)]).toEqual([B, []]);
    expect(holder([...first, ...port(B, A, '06-01')])).toBe(A);
  });

  it('warns of a break in the chain, but not of a missing history', () => {
    const log = [...first, ...port(D, C, '06-10')];
    expect([holder(log), findings(log)]).toEqual([C, [`warning: D004 gives up ${N}, which was with D002.`]]);
    expect(findings(port(D, C, '06-10'))).toEqual([]);
  });

  it('keeps numbers of different lengths apart', () => {
    const log = [...port(A, B, '06-01', '3012345,3012349'), ...port(A, C, '06-02', '30123450,30123459')];
    expect(['3012345', '30123455', '30123460'].map((number) => holder(log, number))).toEqual([B, C, undefined]);
  });
});

describe('the corrections of section 4.6.8', () => {
  it.each([
    ['00', `0${P.text}`],
    ['01', line('P', A, B, '06-01', `${N},3012345679`)],
    ['02', line('P', A, B, '06-01', '4012345678,')],
    ['03', line('P', A, B, '05-01')],
    ['04', line('L', A, B, '06-01')],
    ['05', line('P', C, B, '06-01')],
    ['06', line('P', A, B, '06-01', '301234567,')],
  ])('%s replaces a record, which then finds its partner', (code, wrong) => {
    const faulty = [L, { ...P, text: wrong }];
    const log = [...faulty, correction(B, '06-03', code, wrong, P.text)];
    expect([holder(faulty), holder(log), stock(log, B), findings(log)]).toEqual([undefined, B, [P.text], []]);
  });

  it.each([
    ['20', half('P', B, C, '06-10'), half('L', B, C, '06-10')],
    ['21', half('L', B, C, '06-10'), half('P', B, C, '06-10')],
    ['22', ...giveBack(B, '06-10')],
    ['23', ...port(B, C, '06-10', `${N},3012345679`)],
    ['24', ...port(B, C, '06-10')],
  ])('%s withdraws a record, and routing falls back', (code, mistaken, partner) => {
    const paired = [...first, mistaken, partner];
    const log = [...paired, correction(mistaken.author, '06-15', code, mistaken.text)];
    expect(holder(paired)).not.toBe(B);
    expect(holder(log)).toBe(B);
    expect(stock(log, mistaken.author)).not.toContain(mistaken.text);
    expect(holder([...log, { ...mistaken, day: on('06-16') }])).toBe(holder(paired));
  });

  it("only a record's author corrects it", () => {
    const log = [...first, correction(A, '06-03', '20', P.text)];
    expect([holder(log), findings(log)]).toEqual([B, ['set-aside: D001 has no record that is its U part.']]);
  });

  it('a response that was overtaken revives nothing', () => {
    expect(holder([...responses(first, '06-09'), correction(B, '06-08', '20', P.text)])).toBeUndefined();
  });

  it('a return can be corrected for 20 working days, and a port for ever', () => {
    const [z, p] = giveBack(B, '06-07');
    const after = (...more) => holder([...first, z, p, ...more]);
    expect(['07-06', '07-07'].map((day) => after(correction(B, day, '22', z.text)))).toEqual([B, A]);
    expect(['07-07', '07-08'].map((day) => after(correction(A, day, '20', p.text)))).toEqual([B, A]);
    expect(holder([...second, correction(C, '12-31', '20', second[2].text)])).toBe(B);
  });

  it('40 returns part of a range, once the owner confirms it', () => {
    const [whole, part] = ['3012345000,3012345099', '3012345020,3012345029'];
    const ported = port(A, B, '06-01', whole);
    const [z, p] = giveBack(B, '06-20', part);
    const told = [...ported, correction(B, '06-21', '40', ported[0].text, z.text)];
    const log = [...told, p];
    const holders = (entries) => ['19', '20', '29', '30'].map((end) => holder(entries, `30123450${end}`));
    expect([holders(told), holders(log)]).toEqual([
      [B, B, B, B],
      [B, A, A, B],
    ]);
    const rest = (status) =>
      ['3012345000,3012345019', '3012345030,3012345099'].map((numbers) => line(status, A, B, '06-01', numbers));
    expect(stock(log, B)).toEqual(rest('P').toSpliced(1, 0, z.text));
    expect(stock(log, A)).toEqual(rest('L').toSpliced(1, 0, p.text));
    for (const answers of [responses(log, '07-01'), responses(log, '07-01').filter(({ author }) => author === B)])
      expect([holders([...log, ...answers]), findings([...log, ...answers])]).toEqual([[B, A, A, B], []]);
    expect(findings([...ported, correction(B, '06-21', '40', P.text, z.text)])).toEqual([
      expect.stringMatching(/not a part/),
    ]);
  });
});

describe('a single message', () => {
  const [z, p] = giveBack(B, '06-30');
  // Ten working days after 2 June are 16 June, and after 2 July, 16 July.
  const cases = [
    ['60', [], P, L, '06', B],
    ['61', [], L, P, '06', B],
    ['62', first, p, z, '07', A],
  ];

  it.each(cases)('%s supplies the missing record after ten working days', (code, before, own, missing, month, to) => {
    const sent = (author, day) => [...before, own, correction(author, `${month}-${day}`, code, '', missing.text)];
    expect([holder(sent(own.author, 16)), findings(sent(own.author, 16))]).toEqual([to, []]);
    expect(stock(sent(own.author, 16), own.author)).toEqual([own.text]);
    expect(holder(sent(own.author, 15))).toBe(holder(before));
    expect(findings(sent(own.author, 15))[0]).toMatch(/set-aside.*not 10 working days old/);
    expect(holder(sent(D, 16))).toBe(holder(before));
  });

  it.each(cases)(
    '%s yields to code 25 from the other side, sooner or later',
    (code, before, own, missing, month, to) => {
      const log = [...before, own, correction(own.author, `${month}-16`, code, '', missing.text)];
      for (const day of [10, 19]) {
        const contested = [...log, correction(missing.author, `${month}-${day}`, '25', own.text)];
        expect([holder(contested), findings(contested)]).toEqual([
          holder(before),
          [`contested: ${missing.author} objects.`],
        ]);
        expect(stock(contested, own.author)).not.toContain(own.text);
        expect([holder([...contested, missing]), findings([...contested, missing])[0]]).toEqual([
          to,
          expect.stringMatching(/^warning/),
        ]);
      }
      expect(holder([...log, correction(D, `${month}-10`, '25', own.text)])).toBe(to);
    },
  );

  it.each(cases)('%s yields to code 25 also where a stock has repeated it', (code, before, own, missing, month, to) => {
    const sent = [...before, own, correction(own.author, `${month}-16`, code, '', missing.text)];
    const askedOn = (day) => responses(sent, `${month}-${day}`).map((entry) => ({ ...entry, asked: entry.day }));
    const objection = correction(missing.author, `${month}-22`, '25', own.text);
    expect(registerOf([...sent, ...askedOn(18)], facts).routes[0].pair).toEqual(registerOf(sent, facts).routes[0].pair);
    expect(holder([...sent, ...askedOn(18), objection])).toBe(holder(before));
    // A stock that still has the half after the objection has it as its own.
    expect(holder([...sent, ...askedOn(18), objection, ...askedOn(23)])).toBe(to);
  });

  it('of a range yields to code 25 also where a stock has repeated it in pieces', () => {
    const [own, missing] = port(A, B, '06-01', '3012345600,3012345699');
    const sent = [own, correction(B, '06-16', '60', '', missing.text), ...port(B, C, '06-17')];
    const pieces = responses(sent, '06-19').map((entry) => ({ ...entry, asked: entry.day }));
    const objection = correction(A, '06-22', '25', own.text);
    expect(pieces.filter(({ author }) => author === A)).toHaveLength(2);
    expect([holder([...sent, ...pieces], '3012345600'), findings([...sent, ...pieces])]).toEqual([B, []]);
    const log = [...sent, ...pieces, objection];
    expect([holder(log, '3012345600'), holder(log), findings(log)]).toEqual([
      undefined,
      C,
      [`contested: ${A} objects.`],
    ]);
  });

  it('falls with the record that it answers', () => {
    expect(holder([P, correction(B, '06-16', '60', '', L.text), correction(B, '06-17', '20', P.text)])).toBeUndefined();
  });
});

describe('any history', () => {
  const BASE = 3012345000;
  const step = fc.record({
    at: fc.nat(11),
    count: fc.integer({ min: 1, max: 6 }),
    to: fc.constantFrom(A, B, C, D, 'back'),
  });
  const steps = fc.array(step, { maxLength: 25 });
  const holds = (property) => fc.assert(property, { seed: 2027, numRuns: 150 });
  const holdersBy = (log) => {
    const { routes } = registerOf(log, facts);
    return Array.from({ length: 12 }, (_, at) => rangeHolding(routes, `${BASE + at}`)?.pair.p.record.gaining ?? A);
  };

  /** What happens to twelve numbers, kept in an array, and what honest operators publish of it. */
  function played(moves) {
    const [holders, log] = [Array(12).fill(A), []];
    moves.forEach(({ at, count, to }, index) => {
      const [from, gaining] = [holders[at], to === 'back' ? A : to];
      let end = at;
      while (end + 1 < at + count && holders[end + 1] === from) end++;
      if (from === gaining) return;
      const terms = [addDays(on('03-01'), 3 * index).slice(5), `${BASE + at},${end > at ? BASE + end : ''}`];
      log.push(...(to === 'back' ? giveBack(from, ...terms) : port(from, to, ...terms)));
      holders.fill(gaining, at, end + 1);
    });
    return { holders, log };
  }

  it('leaves each number where it went, also for a node that has only full responses', () =>
    holds(
      fc.property(steps, fc.constantFrom('05-20', '06-25', '12-31'), (moves, today) => {
        const { holders, log } = played(moves);
        expect([holdersBy(log), findings(log)]).toEqual([holders, []]);
        expect(holdersBy(responses(log, today))).toEqual(holders);
        expect(holdersBy([...log, ...responses(log, today)])).toEqual(holders);
      }),
    ));

  it('gives the same register and findings in any order, with repeats, losses and corrections', () => {
    const mishap = fc.tuple(
      fc.nat(),
      fc.nat(),
      fc.constantFrom('03', '24', '25', '60', '61', '62', 'lost'),
      fc.nat(30),
    );
    holds(
      fc.property(steps, fc.array(mishap, { maxLength: 12 }), fc.infiniteStream(fc.nat()), (moves, mishaps, dice) => {
        const published = [...first, ...played(moves).log];
        const log = new Set(published);
        for (const [one, other, code, days] of mishaps) {
          const at = one % published.length;
          const [own, partner, any] = [at, at ^ 1, other % published.length].map((index) => published[index]);
          const day = addDays(own.day, days).slice(5);
          if (code === 'lost' || code >= '60') log.delete(partner);
          if (code === '03' || code === '24')
            log.add(correction(own.author, day, code, own.text, code === '03' ? any.text : ''));
          else if (code === '25') log.add(correction(partner.author, day, code, own.text));
          else if (code !== 'lost') log.add(correction(own.author, day, code, '', partner.text));
        }
        const shuffled = [...log, ...[...log].filter(() => dice.next().value % 3 === 0)]
          .map((entry) => [dice.next().value, { ...entry }])
          .sort(([a], [b]) => a - b)
          .map(([, entry]) => entry);
        expect(registerOf(shuffled, facts)).toEqual(registerOf(log, facts));
      }),
    );
  });
});

describe('a correction among other lines', () => {
  const response = (entry, asked) => ({ ...entry, source: 'response', day: on('07-20'), asked: on(asked) });
  const withdrawal = correction(B, '06-10', '20', P.text);

  it('leaves a record that is published again on its own day, but not one that is first published then', () => {
    expect(holder([...first, withdrawal, daily(B, '06-10', P.text)])).toBe(B);
    expect(holder([L, withdrawal, daily(B, '06-10', P.text)])).toBeUndefined();
    const range = daily(B, '06-02', line('P', A, B, '06-01', `${N},${N}`));
    expect(holder([L, range, correction(B, '06-10', '23', range.text), daily(B, '06-10', P.text)])).toBe(B);
  });

  it('yields to a response only if that was asked for on a later day', () => {
    expect(holder([...first, withdrawal, response(P, '06-10')])).toBeUndefined();
    expect(holder([...first, withdrawal, response(P, '06-11')])).toBe(B);
  });

  it('takes the pieces of its range that a response has brought', () => {
    const whole = port(A, B, '06-01', '3012345600,3012345699');
    const pieces = port(A, B, '06-01', '3012345610,3012345699').map((entry) => response(entry, '06-05'));
    const withdrawn = [correction(B, '06-10', '20', whole[0].text), correction(A, '06-10', '21', whole[1].text)];
    expect(holder(pieces)).toBe(B);
    for (const log of [
      [...whole, ...pieces, ...withdrawn],
      [...pieces, ...withdrawn],
    ])
      expect([holder(log), findings(log)]).toEqual([undefined, []]);
  });

  it('may correct what another of its day publishes', () => {
    const [a, b] = ['05-30', '05-31'].map((date) => line('P', A, B, date));
    const log = [L, daily(B, '06-02', a), correction(B, '06-10', '03', a, b), correction(B, '06-10', '00', b, P.text)];
    expect([holder(log), findings(log)]).toEqual([B, []]);
  });

  it("puts a single message's half in the stock of the operator that it stands for", () => {
    const log = [P, correction(B, '06-20', '60', '', L.text)];
    expect([stocks(log), holder(responses(log, '07-20'))]).toEqual([['L', 'P', '', ''], B]);
  });
});

import { describe, expect, it } from 'vitest';
import { scan, take } from '../../shared/platform/store/scan.ts';
import { entriesFor, Register } from '../../shared/porting/register.ts';
import { Draft } from '../../shared/porting/sheets.ts';
import { usePlatform } from '../contracts/open-platform.ts';
import { Random } from '../model/random.ts';
import type { Home } from '../support/home.ts';

const number = (index) => String(5_510_000_000 + index);
const span = (from, to = from) => [{ from: number(from), to: number(to) }];
const AS_IT_IS = { write: (text) => text, read: (text) => text };

function draftOf(entries) {
  const draft = new Draft(AS_IT_IS);
  for (const entry of entries) draft.add(entry);
  return draft;
}

export const registerSuite = (home: Home) =>
  describe('the register', () => {
    const platform = usePlatform(home);
    const open = (service: string) => new Register(platform().store, service, AS_IT_IS);

    it('says who served each number at any instant', async () => {
      const register = open('toy');
      await register.record(entriesFor(span(9950, 10_100), { since: 1000, serving: 'a' }));
      await register.record(entriesFor(span(9999, 10_000), { since: 2000, serving: 'b' }));
      const at = (index, instant) => register.at(number(index), instant);
      expect([await at(9999, 999), await at(9999, 1000), await at(9999, 1999), await at(9999, 2000)]).toEqual([
        undefined,
        'a',
        'a',
        'b',
      ]);
      expect(await at(10_101, 5000)).toBeUndefined();
      expect([...(await register.over(span(9998, 10_001), 2000))].sort()).toEqual(
        ['a', 'b', 'b', 'a'].map((serving, index) => [number(9998 + index), serving]),
      );
      expect((await register.over(span(0, 19_999), 1999)).size).toBe(151);
      const walked = async (instant, after) =>
        (await take(register.latest(instant, after))).map(({ serving }) => serving).join('');
      expect(await walked(2000)).toBe(`${'a'.repeat(49)}bb${'a'.repeat(100)}`);
      expect([await walked(999), await walked(2000, number(9999))]).toEqual(['', `b${'a'.repeat(100)}`]);
      expect(await register.history(number(10_000))).toEqual([
        { since: 1000, serving: 'a' },
        { since: 2000, serving: 'b' },
      ]);
    });

    it('answers as a plain list would, whether an entry is in a row or in either kind of sheet', async () => {
      const [register, random] = [open('mixed'), new Random(2026)];
      const crowds = [
        () => random.between(9990, 10_010),
        () => random.between(8000, 8999),
        () => random.between(0, 29_999),
      ];
      const known = new Map();
      const batch = (count: number) =>
        Array.from({ length: count }, () => ({
          number: number(random.pick(crowds)()),
          since: random.between(1, 200),
          serving: String(random.between(0, 1e9)).padEnd(100, '.'),
        })).filter((entry) => {
          const name = `${entry.number} ${String(entry.since).padStart(3)}`;
          return !known.has(name) && known.set(name, entry);
        });
      for (let round = 0; round < 3; round++) {
        const twice = batch(200);
        await Promise.all([twice, batch(200), batch(200)].map((entries) => register.load(draftOf(entries))));
        await register.load(draftOf(twice));
        await register.record(batch(30));
      }
      const all = [...known.keys()].sort().map((name) => known.get(name));
      const keys = (await take(scan(platform().store, { pk: 'mixed.register#551000' }))).map(({ key }) => key.sk);
      expect(keys).toEqual(expect.arrayContaining(['sheet#8', 'sheet#80', 'sheet#99']));
      expect(keys.filter((sk) => sk.startsWith('999')).length).toBeGreaterThan(50);
      expect((await take(register.entriesByBlock())).flat()).toEqual(all);

      for (let round = 0; round < 40; round++) {
        const [wanted, instant] = [random.pick(all).number, random.between(0, 200)];
        const last = new Map(all.filter(({ since }) => since <= instant).map((entry) => [entry.number, entry]));
        const ranges = [{ from: wanted, to: String(Number(wanted) + random.between(0, 1500)) }];
        const inRange = [...last.values()].filter(({ number }) => number >= wanted && number <= ranges[0].to);
        expect(await register.at(wanted, instant)).toBe(last.get(wanted)?.serving);
        expect(await register.over(ranges, instant)).toEqual(new Map(inRange.map((one) => [one.number, one.serving])));
        expect(await register.history(wanted)).toEqual(
          all.filter(({ number }) => number === wanted).map(({ since, serving }) => ({ since, serving })),
        );
        expect(await take(register.latest(instant, wanted))).toEqual(
          [...last.values()].filter(({ number }) => number > wanted),
        );
      }
    });

    it('unpacks only the entries of the numbers that are asked for', async () => {
      let unpacked = 0;
      const register = new Register(platform().store, 'dense', { ...AS_IT_IS, read: (text) => (unpacked++, text) });
      await register.load(draftOf(entriesFor(span(0, 19_999), { since: 1000, serving: 'sheet' })));
      await register.record(entriesFor(span(9998, 9999), { since: 2000, serving: 'row' }));
      const found = await register.entriesAmong([0, 0, 9999, 10_000, 19_999, 25_000].map(number));
      expect(found).toEqual([
        { number: number(0), since: 1000, serving: 'sheet' },
        { number: number(9999), since: 1000, serving: 'sheet' },
        { number: number(9999), since: 2000, serving: 'row' },
        { number: number(10_000), since: 1000, serving: 'sheet' },
        { number: number(19_999), since: 1000, serving: 'sheet' },
      ]);
      expect(await register.history(number(5555))).toHaveLength(1);
      expect(unpacked).toBe(5);
    });

    it("lets a row stand for a sheet's entry of the same instant, and never the other way", async () => {
      const register = open('both');
      const entry = (index, serving) => ({ number: number(index), since: 5, serving });
      await register.record([entry(1, 'row')]);
      await register.load(draftOf([entry(1, 'sheet'), entry(2, 'sheet'), entry(3, 'first')]));
      await register.load(draftOf([entry(3, 'second')]));
      await register.record([entry(2, 'row')]);
      const expected = ['row', 'row', 'first'];
      expect(await Promise.all([1, 2, 3].map((index) => register.at(number(index), 5)))).toEqual(expected);
      expect((await register.entriesOver(span(0, 9))).map(({ serving }) => serving)).toEqual(expected);
    });
  });

import { describe, expect, it } from 'vitest';
import { take } from '../../shared/platform/store/scan.ts';
import { RangeRegister } from '../../shared/porting/range-register.ts';
import { usePlatform } from '../contracts/open-platform.ts';
import { Random } from '../model/random.ts';
import type { Home } from '../support/home.ts';

// Across the end of a block.
const [FIRST, COUNT] = [46_810_009_990, 20];
const number = (index: number) => String(FIRST + index);
const span = (from: number, to = from) => ({ from: number(from), to: number(to) });
const numbersOf = ({ from, to }) => Array.from({ length: to - from + 1 }, (_, at) => String(Number(from) + at));
const byNumber = (entries) => entries.flatMap((entry) => numbersOf(entry).map((one) => [one, entry.serving]));

export const rangeRegisterSuite = (home: Home) =>
  describe('a register of ranges', () => {
    const platform = usePlatform(home);
    const open = (service: string) => {
      const { store } = platform();
      const register = new RangeRegister<string>(store, service);
      const change = async (caseId: string, what: object, now = 0) => {
        const writes = await register.writesOf(caseId, what, now);
        if (writes.length > 0) await store.write(writes);
      };
      return { register, change };
    };

    it('splits an entry of which a part moves on, and shows one that crosses a block as one', async () => {
      const { register, change } = open('split');
      await change('first', { record: [{ ...span(0, 19), since: 1000, serving: 'a' }] });
      await change('second', { record: [{ ...span(3, 4), since: 2000, serving: 'b' }] });
      const at = async (instant) =>
        (await take(register.everything(instant))).map(({ from, to, serving }) => [{ from, to }, serving]);
      expect(await at(999)).toEqual([]);
      expect(await at(1999)).toEqual([[span(0, 19), 'a']]);
      expect(await at(2000)).toEqual([
        [span(0, 2), 'a'],
        [span(3, 4), 'b'],
        [span(5, 19), 'a'],
      ]);
    });

    it("withdraws only a case's own entries, and only until they take effect", async () => {
      const { register, change } = open('withdrawn');
      await change('earlier', { record: [{ ...span(1), since: 1000, serving: 'a' }] });
      await change('later', { record: [{ ...span(1), since: 2000, serving: 'b' }] });
      const servers = async () => (await register.history([span(1)])).map(({ serving }) => serving);
      await change('stranger', { withdraw: [span(1)] }, 1500);
      await change('earlier', { withdraw: [span(1)] }, 1000);
      expect(await servers()).toEqual(['a', 'b']);
      await change('later', { withdraw: [span(1)] }, 1999);
      expect(await servers()).toEqual(['a']);
      expect(await take(register.changes(1001, 3000))).toEqual([]);
    });

    it('answers as a plain list of entries would', async () => {
      const { register, change } = open('model');
      const random = new Random(8);
      const anySpan = () => {
        const from = random.between(0, COUNT - 1);
        return span(from, random.chance(0.4) ? from : random.between(from, COUNT - 1));
      };
      const entries = [];
      for (let count = 0; count < 30; count++) {
        entries.push({ ...anySpan(), since: random.between(1, 8) * 1000, serving: `server ${count}` });
        await change(`case${count}`, { record: entries.slice(-1) });
      }
      const inOrder = entries.toSorted((a, b) => a.since - b.since);
      const expected = (instant) => [...new Map(byNumber(inOrder.filter(({ since }) => since <= instant)))].sort();

      for (let instant = 0; instant <= 8000; instant += 1000) {
        expect(byNumber(await take(register.everything(instant)))).toEqual(expected(instant));
        const asked = anySpan();
        expect(byNumber(await register.over([asked], instant))).toEqual(
          expected(instant).filter(([one]) => numbersOf(asked).includes(one)),
        );
        // An earlier extract and the changes since then give a later one.
        const changes = byNumber(await take(register.changes(instant + 1, 8001)));
        expect([...new Map([...expected(instant), ...changes])].sort()).toEqual(expected(8000));
      }
    });
  });

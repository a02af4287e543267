import { describe, expect, it, onTestFinished } from 'vitest';
import { sandboxTimeKey } from '../../shared/platform/data-set.ts';
import { BusyError } from '../../shared/platform/store/retry.ts';
import { take } from '../../shared/platform/store/scan.ts';
import { put } from '../../shared/platform/store/store.ts';
import { dueRows } from '../../shared/platform/tasks/due-rows.ts';
import { Engine } from '../../shared/porting/engine.ts';
import { defineFlow } from '../../shared/porting/flow.ts';
import type { Home } from '../support/home.ts';

const START = '2026-03-03T18:00:00Z';
const HOUR = 3_600_000;

/** The least of a country: a case takes numbers or waits for them, and gives them up by message or by timer. */
const flow = defineFlow({
  name: 'hold',
  opens: { take: ['HOLDING'], wait: ['WAITING'] },
  states: {
    WAITING: { numbers: 'awaited', timers: { turn: ['HOLDING', 'ENDED'] } },
    HOLDING: {
      numbers: 'held',
      messages: { keep: { from: ['owner'], to: ['HOLDING'] } },
      timers: { lapse: ['ENDED'] },
    },
    ENDED: {},
  },
});

function country(platform) {
  const holding = (base, now) => ({ ...base, state: 'HOLDING', deadlines: { lapse: now + HOUR } });
  const ended = (current) => ({ case: { ...current, state: 'ENDED', deadlines: {} } });
  const rules = {
    lapse: async (current) => ended(current),
    turn: async (current, _due, { survey, now }) =>
      (await survey(current.claim.numbers)).held.length > 0 ? ended(current) : { case: holding(current, now) },
  };
  const engine = new Engine(platform, {
    service: 'toy',
    flows: [flow],
    rules: { hold: rules },
    loadReference: async () => undefined,
    encode: () => '',
    refusalNotice: () => [],
  });
  const sendOnce = (type, caseId, rule) =>
    engine.receive(
      { caseId, type, sender: 'a', message: null, fingerprint: type, received: { body: '', digest: '' } },
      rule,
    );
  // A sender that is told "busy" behind a large rival sends again, as the API's 503 asks it to.
  const send = (type, caseId, rule) =>
    sendOnce(type, caseId, rule).catch((error) =>
      error instanceof BusyError ? send(type, caseId, rule) : Promise.reject(error),
    );
  const opened = (id, numbers) => ({ id, flow: 'hold', parties: { owner: 'a' }, claim: { numbers }, data: null });
  return {
    state: async (id) => (await engine.load(id)).case?.state,
    /** Gives the numbers that stood in its way. */
    async take(id, numbers) {
      const { refusal } = await send('take', id, async (_none, _message, { survey, now }) => {
        const { held } = await survey(numbers);
        return held.length > 0
          ? { refusal: { reason: 'HELD', detail: held.join() } }
          : { case: holding(opened(id, numbers), now) };
      });
      return refusal?.detail.split(',') ?? [];
    },
    wait: (id, numbers, turn) =>
      send('wait', id, async (_none, _message, { survey }) => {
        await survey(numbers);
        return { case: { ...opened(id, numbers), state: 'WAITING', deadlines: { turn } } };
      }),
    keep: (id, numbers) => send('keep', id, async (current) => ({ case: { ...current, claim: { numbers } } })),
  };
}

const number = (index) => String(5_510_000_000 + index);
const span = (from, to = from) => [{ from: number(from), to: number(to) }];
const scattered = (count, stride) => Array.from({ length: count }, (_, index) => span(index * stride)[0]);

export const locksSuite = (home: Home) =>
  describe('number locks', () => {
    async function open() {
      const { platform, close } = await home.openPlatform({ clock: START });
      onTestFinished(close);
      // No sweep runs here, so moving the clock leaves every timer late.
      const setClock = (hours) => platform.store.write([put(sandboxTimeKey, Date.parse(START) + hours * HOUR)]);
      return { platform, setClock, ...country(platform) };
    }

    it('hold 10,000 scattered numbers, and free them with one write to the case', { timeout: 600_000 }, async () => {
      const hub = await open();
      const numbers = scattered(10_000, 7);
      expect(await hub.take('big', numbers)).toEqual([]);
      expect(await hub.take('ends', [...span(0, 8), ...span(69_990, 70_010)])).toEqual([
        number(0),
        number(7),
        number(69_993),
      ]);
      expect(await hub.take('between', span(1, 6))).toEqual([]);
      await hub.keep('big', numbers.slice(0, 5000));
      expect(await hub.take('across', span(34_990, 35_010))).toEqual([number(34_993)]);
      expect(await hub.take('freed', span(35_000, 35_300))).toEqual([]);
    });

    it(
      'give one of two racing requests of 10,000 numbers all of them, and the other none',
      { timeout: 600_000 },
      async () => {
        const hub = await open();
        const [low, high] = await Promise.all([hub.take('low', span(0, 9999)), hub.take('high', span(5000, 14_999))]);
        expect([low.length, high.length].sort()).toEqual([0, 5000]);
        const [winners, losers] = low.length === 0 ? [0, 14_999] : [14_999, 0];
        expect(await hub.take('after', [...span(winners), ...span(losers)])).toEqual([number(winners)]);
      },
    );

    it('let exactly one of many small and large rivals have a number', async () => {
      const hub = await open();
      const wanted = [
        span(0, 200),
        span(200),
        span(150, 420),
        span(200, 201),
        span(199, 200),
        span(200, 500),
        span(100, 300),
      ];
      const results = await Promise.all(wanted.map((numbers, index) => hub.take(`rival${index}`, numbers)));
      expect(results.filter((held) => held.length === 0)).toHaveLength(1);
    });

    it.each([1, 2, 3])('leave nothing held by a request whose process died after %i writes', async (writes) => {
      const hub = await open();
      const { store } = hub.platform;
      let left = writes;
      // Its blocks take two writes, between the intent and the case.
      const wide = scattered(150, 10_000);
      const dying = {
        ...{
          get: (key) => store.get(key),
          getMany: (keys) => store.getMany(keys),
          query: (query) => store.query(query),
        },
        // Its lease has lapsed by the time that anyone looks.
        write: async (rows) => {
          if (left-- <= 0) throw new Error('Dead');
          return store.write(
            rows.map((row) =>
              row.data?.payload?.until ? { ...row, data: { payload: { host: 'gone', until: 0 } } } : row,
            ),
          );
        },
      };
      await expect(country({ ...hub.platform, store: dying }).take('dead', wide)).rejects.toThrow('Dead');
      expect(await take(dueRows(store, ['toy'], 'real', Date.now() + HOUR))).toHaveLength(1);
      expect(await hub.state('dead')).toBeUndefined();
      expect(await hub.take('next', [...span(0), ...span(1_490_000)])).toEqual([]);
      expect(await hub.take('dead', wide)).toEqual([number(0), number(1_490_000)]);
    });

    it('refuse a large claim when a small one slips in after its survey, and the other way round', async () => {
      const hub = await open();
      const { store } = hub.platform;
      const overtaken = (rival) => {
        let first = true;
        const write = async (rows) => (first && ((first = false), await rival()), store.write(rows));
        return country({
          ...hub.platform,
          store: {
            get: (key) => store.get(key),
            getMany: (keys) => store.getMany(keys),
            query: (query) => store.query(query),
            write,
          },
        });
      };
      expect(await overtaken(() => hub.take('small', span(70))).take('large', span(0, 99))).toEqual([number(70)]);
      expect(await overtaken(() => hub.take('large2', span(200, 299))).take('small2', span(270))).toEqual([
        number(270),
      ]);
    });

    it('are free from the instant that their holder lapses, though its timer is late', async () => {
      const hub = await open();
      await hub.take('first', span(1));
      await hub.setClock(0.999);
      expect(await hub.take('early', span(1))).toEqual([number(1)]);
      await hub.setClock(1);
      expect(await hub.take('second', span(1))).toEqual([]);
      expect(await hub.state('first')).toBe('ENDED');
    });

    it('go to those in line in order of arrival, ahead of one that comes at their very turn', async () => {
      const hub = await open();
      const turn = Date.parse(START) + HOUR;
      await hub.wait('z', span(0, 150), turn);
      await hub.wait('y', span(150, 300), turn);
      await hub.wait('x', span(300, 301), turn);
      await hub.setClock(1);
      expect(await hub.take('sharp', span(301))).toEqual([number(301)]);
      expect([await hub.state('z'), await hub.state('y'), await hub.state('x')]).toEqual([
        'HOLDING',
        'ENDED',
        'HOLDING',
      ]);
    });
  });

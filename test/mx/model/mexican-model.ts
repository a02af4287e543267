import { expect } from 'vitest';
import type { Home } from '../../support/home.ts';
import { Mexico } from '../../support/mexico.ts';
import type { Country } from '../../model/driver.ts';
import { FileReader } from './file-reader.ts';
import { Moves } from './moves.ts';
import { NNGE, numbersIn, POOL } from './pool.ts';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

/** By name, and not from the flow tables under test. */
const ENDED = /^(PORTED|REVERSED|DELETED|CANCELLED|TERMINATED|PIN_ERROR)$|_(REJECTED|COMPLETED?)$/;

/** Mexico, as the driver plays it. */
export async function mexicanModel(home: Home): Promise<Country & { files: FileReader }> {
  const hub = await Mexico.start(home);
  expect(await hub.importPlan(NNGE)).toMatchObject({ state: 'done' });
  const files = new FileReader(hub);
  let servers = await files.replay();

  const now = () => Date.parse(hub.now);
  const moveTo = (instant: number) => hub.at(new Date(instant - 6 * HOUR).toISOString().slice(0, 19));
  const next = (time: string) => {
    const today = Date.parse(`${hub.now.slice(0, 10)}T${time}-06:00`);
    return today > now() ? today : today + DAY;
  };

  return {
    files,
    act: (random, cases) => new Moves(hub, random, cases, servers).next(),

    settle(random) {
      if (!random) return hub.at();
      const inHours = next('17:00:00') < next('11:00:00');
      return moveTo(
        random.weighted([
          [3, now() + random.between(1, 15) * MINUTE],
          [2, now() + random.between(1, 4) * HOUR],
          // The instants at which the rules change their answer.
          [3, next(random.pick(['01:59:59', '02:00:00', '17:00:00', '19:00:00', '21:59:00', '22:05:00', '23:00:00']))],
          [inHours ? 3 : 12, next('11:00:00')],
          [1, now() + random.between(2, 7) * DAY],
        ]),
      );
    },

    runOut: () => moveTo(now() + 14 * DAY),

    async view(caseId) {
      const { status, json } = await hub.admin.call('GET', `/mx/ports/${caseId}`);
      expect([200, 404]).toContain(status);
      return status === 404 ? undefined : json;
    },

    hasEnded: ({ state }) => ENDED.test(state),

    holds({ process, state, numbers, executionDate, reversal }) {
      if (process === 'pin' || state === 'QUEUED') return [];
      // After the cut they stay held until calls move.
      const until = reversal ? reversal.date : executionDate;
      const held = !ENDED.test(state) || (/^(PORTED|REVERSED|DELETED)$/.test(state) && now() < Date.parse(until));
      return held ? numbersIn(reversal?.numbers ?? numbers) : [];
    },

    async lookUps() {
      const { numbers } = await hub.quetzal.ok('POST', '/mx/numbers/lookups', { numbers: POOL });
      return Object.fromEntries(
        numbers.map(({ number, assigned, ida, cr, ported }) => [number, assigned ? { ida, cr, ported } : undefined]),
      );
    },

    replay: async () => (servers = await files.replay()),
  };
}

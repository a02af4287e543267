import { describe, expect, it } from 'vitest';
import { insert, plus, remove, type Registry } from '../../support/registry.ts';

const codes = (...numbers: number[]) => numbers.map((number) => String(number).padStart(4, '0'));

/** Table 11 of each edition. */
const PAIRS = {
  B: {
    '0010': codes(18, 22),
    '0011': codes(14, 22),
    '0016': codes(20, 22),
    '0023': codes(22, 24),
    '0025': codes(14, 18, 20, 22, 24),
    '0026': codes(27),
    '0028': codes(29),
  },
  G: { '0010': codes(18, 22), '0016': codes(20, 22), '0025': codes(18, 20, 22) },
};
const ANYONE = codes(10, 11, 14, 16, 18, 20, 22);
const EVERY_CODE = [...ANYONE, ...codes(0, 1, 9, 12, 23, 24, 25, 26, 27, 28, 29, 91, 92)];

const SENDERS = [
  ['north', 'B', [...ANYONE, ...codes(23, 24, 26, 27, 28, 29)]],
  ['insurer', 'B', ANYONE],
  ['elder', 'B', [...ANYONE, ...codes(23, 24)]],
  ['elder', 'G', [...ANYONE, ...codes(23, 24)]],
] as const;

export function reasons(hub: Registry) {
  describe('reasons', () => {
    it.each(SENDERS)('pair as the tables say, for %s on list %s', async (role, list, allowed) => {
      const [sender, first] = [hub[role], hub.fresh()];
      const inserts = EVERY_CODE.map((reason, index) => insert(plus(first, 5000 + index), reason, list));
      const inserting = EVERY_CODE.filter((reason) => allowed.includes(reason) && reason in PAIRS[list]);
      expect(await sender.codes(...inserts)).toEqual(
        EVERY_CODE.map((reason) => (inserting.includes(reason) ? 'ok' : '0010')),
      );

      const cells = [...inserting, '0025']
        .flatMap((added) => EVERY_CODE.map((removed) => ({ added, removed })))
        .map((cell, index) => ({ ...cell, imei: plus(first, index) }));
      const migrated = cells.filter(({ added }) => added === '0025');
      await hub.admin.flag(
        migrated.map(({ imei }) => ({ imei, list, action: 'I', reason: '0025' })),
        sender.abbreviation,
      );
      const own = cells.filter(({ added }) => added !== '0025').map(({ imei, added }) => insert(imei, added, list));
      const answers = await sender.codes(...own, ...cells.map(({ imei, removed }) => remove(imei, removed, list)));
      const found = await sender.lookUps(cells.map(({ imei }) => imei));
      expect(
        cells.map(({ added, removed }, index) => [added, removed, answers[own.length + index], found[index].instances]),
      ).toEqual(
        cells.map(({ added, removed }) => {
          if (!allowed.includes(removed)) return [added, removed, '0010', 1];
          return PAIRS[list][added].includes(removed) ? [added, removed, 'ok', 0] : [added, removed, '0017', 1];
        }),
      );
    });

    it('change only by a removal and an insert, which one file can hold', async () => {
      const imei = hub.fresh();
      const records = [insert(imei), insert(imei, '0010'), remove(imei), remove(imei), insert(imei, '0010')];
      expect(await hub.north.codes(...records)).toEqual(['ok', '0001', 'ok', '0003', 'ok']);
      expect((await hub.north.lookUp(imei)).flags).toMatchObject([{ reason: '0010', line: 6 }]);
    });

    it('on the grey list are no concern of version 7', async () => {
      const { north, elder } = hub;
      const [imei, other] = [hub.fresh(), hub.fresh()];
      expect(
        await elder.codes(insert(imei, '0016', 'G'), remove(imei, '0020'), insert(other, '0016', 'G'), insert(other)),
      ).toEqual(['ok', '0003', 'ok', 'ok']);
      expect(await north.lookUp(imei)).toMatchObject({ blocked: false, instances: 0, duplicates: 'U' });
      expect(await north.codes(insert(imei, '0016', 'G'), insert(imei))).toEqual(['0012', 'ok']);
      expect(await north.lookUp(imei)).toMatchObject({ blocked: true, instances: 1, duplicates: 'U' });
      expect(await elder.lookUp(imei)).toMatchObject({ blocked: true, instances: 2, duplicates: 'D' });
    });
  });
}

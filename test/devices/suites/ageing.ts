import { expect, it } from 'vitest';
import type { Home } from '../../support/home.ts';
import { insert, plus, recordsOf, Registry, remove, SYSTEM } from '../../support/registry.ts';
import { briefly } from './downloads.ts';

const [OLD, FRAUD, COURT, ELDERS, GREY, RENEWED, FOUND, AGAIN] = [0, 1, 2, 3, 4, 5, 6, 7].map((n) =>
  plus('00100001000000', n),
);

export function ageing(home: Home) {
  it("ages an instance by its owner's edition, once, and never one of fraud or a court", async () => {
    const hub = await Registry.start(home);
    const { north, south, elder } = hub;
    await north.upload(
      insert(OLD),
      insert(FRAUD, '0026'),
      insert(COURT, '0028'),
      insert(RENEWED),
      insert(FOUND),
      insert(AGAIN),
    );
    await elder.upload(insert(ELDERS), insert(GREY, '0010', 'G'));
    await hub.set({ ageAfterDays: 1 });
    await hub.at('2026-03-04 23:59');
    await north.upload(remove(RENEWED), insert(RENEWED), remove(FOUND));
    await hub.cut({ fullLists: false });
    expect((await elder.news()).filter((record) => record.includes('>0022>'))).toEqual([]);
    await south.news();

    await hub.at('2026-03-05 08:00');
    await hub.cut();
    const aged = (imei, list, { id }) =>
      `15>${imei}0>${imei}0>${list}>R>0022>>${id}>${SYSTEM}>>Unknown>Unknown>05032026>00:00>0000>U`;
    expect(await south.news()).toEqual([aged(OLD, 'B', north), aged(AGAIN, 'B', north), aged(ELDERS, 'B', elder)]);
    expect(await elder.news()).toEqual([
      aged(OLD, 'B', north),
      aged(AGAIN, 'B', north),
      aged(ELDERS, 'B', elder),
      aged(GREY, 'G', elder),
    ]);
    const statuses = (await south.lookUps([OLD, ELDERS, GREY])).map(({ status }) => status);
    expect(statuses).toEqual(['BLACKLISTED', 'WHITELISTED', 'WHITELISTED']);
    expect((await south.lookUp(OLD)).history).toMatchObject([{ action: 'insert' }, { action: 'age', reason: '0022' }]);
    const standing = [`${FRAUD} B I 0026`, `${COURT} B I 0028`, `${RENEWED} B I 0011`];
    expect(recordsOf(await south.fullDownload()).map(briefly)).toEqual(standing);
    const black = await elder.read('/devices/files/PUBLIC/FULL/FORMAT1/BLACK.FUL');
    expect(recordsOf(black).map(briefly)).toEqual(standing.slice(2));

    expect(await elder.codes(remove(ELDERS), insert(OLD))).toEqual(['0003', '0100']);
    expect(await north.codes(remove(OLD), insert(AGAIN), insert(AGAIN))).toEqual(['ok', 'ok', '0001']);
    await hub.set({ ageAfterDays: null });
    await hub.at('2026-03-07 00:01');
    await hub.cut({ fullLists: false });
    expect((await south.news()).map((record) => `${briefly(record)} ${record.slice(-6)}`)).toEqual([
      `${OLD} B I 0011 0001>U`,
      `${AGAIN} B I 0011 0001>U`,
    ]);
  });
}

import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import type { Home } from '../../support/home.ts';
import { CAST, fileOf, insert, plus, recordsOf, Registry, remove, SYSTEM } from '../../support/registry.ts';

const [A, B, C, D] = ['00100000999999', '00100001000000', '00100001000001', '00100001000002'];
const TEXT = ['=1+1 "quoted", \\n', " <b a='1' & %s $& {0}", `90;${'~'.repeat(96)} `];

/** A download's record as its IMEI, list, action and reason. */
export const briefly = (record: string) => {
  const [, imei, , ...rest] = record.split('>');
  return [imei.slice(0, 14), ...rest.slice(0, 3)].join(' ');
};

/** Short enough for the AWS home. */
export function downloadsInBrief(home: Home) {
  it('writes the same events in both formats, by schedule and on request, and full lists that agree', async () => {
    const hub = await Registry.start(home, { clock: '2020-01-28T09:05:00Z' });
    const { north, south, elder, insurer } = hub;
    const tdc = await hub.join({
      ...{ abbreviation: 'DKTD', id: '238/PLMN/000100', kind: 'cno' },
      profile: { format: 2, schedule: ['14:00'] },
    });
    await hub.importTacs('tac,maker,model\n00100001,Heron,H1\n');
    await north.upload(`55>${A}7>${C}3>B>I>0011>${TEXT.join('>')}`);
    await hub.at('2020-01-28 13:30');
    await elder.upload(insert(B, '0010', 'G'));
    await insurer.upload(`55>${B}4>${B}5>B>I>0016>>Police>`, remove(B, '0020'));
    await north.upload(remove(`${A}1`));

    const byNorth = (imei) => `15>${imei}>${imei}>B>I>0011>${TEXT[0]}>${north.id}>${TEXT[1]}>${TEXT[2]}`;
    const events = [
      [byNorth(`${A}7`), '>Unknown>Unknown>28012020>09:05>0001>U'],
      [byNorth(`${B}0`), '>Heron>H1>28012020>09:05>0001>U'],
      [byNorth(`${C}3`), '>Heron>H1>28012020>09:05>0001>U'],
      [`15>${B}4>${B}4>B>I>0016>>${insurer.id}>Police`, '>>Heron>H1>28012020>13:30>0002>D'],
      [`15>${B}0>${B}0>B>R>0020>>${insurer.id}`, '>>>Heron>H1>28012020>13:30>0001>U'],
      [`15>${A}1>${A}1>B>R>0014>>${north.id}`, '>>>Unknown>Unknown>28012020>13:30>0000>U'],
    ];
    const [first, second] = [events.map(([record]) => record), events.map((parts) => parts.join(''))];
    await hub.at('2020-01-28 14:00');
    expect(await tdc.downloads()).toEqual({
      'LDKTD20012801.LST': fileOf('LDKTD20012801.LST', SYSTEM, '200128', second, '02'),
    });
    expect(await north.names('DOWNLOAD')).toEqual([]);

    await hub.cut();
    expect(await north.downloads()).toEqual({ 'L200281.LST': fileOf('L200281.LST', SYSTEM, '200128', first) });
    expect(await south.news()).toEqual(second);
    expect(await tdc.downloads()).toEqual({
      'LDKTD20012802.LST': `10>LDKTD20012802.LST>${SYSTEM}>200128>02\n90>LDKTD20012802.LST>${SYSTEM}>200128>02>0\n`,
    });
    const counts = (await elder.news()).map((record) => record.slice(-6));
    expect(counts).toEqual(['0001>U', '0001>U', '0001>U', '0002>M', '0003>D', '0002>M', '0000>U']);

    expect(await north.fullDownload()).toBe(fileOf('XXNO.FUL', SYSTEM, '200128', first.slice(1, 3)));
    const lists = { BLACK: [`${B} B I 0011`, `${C} B I 0011`], GREY: [`${B} G I 0010`], WHITE: [`${B} W I 0001`] };
    for (const format of [1, 2]) {
      const directory = `/devices/files/PUBLIC/FULL/FORMAT${format}/`;
      expect((await elder.get(directory)).files).toHaveLength(6);
      for (const [list, expected] of Object.entries(lists)) {
        const text = await elder.read(`${directory}${list}.FUL`);
        expect(text).toBe(fileOf(`${list}.FUL`, SYSTEM, '200128', recordsOf(text), `0${format}`));
        expect(recordsOf(text).map(briefly)).toEqual(expected);
        expect(String(gunzipSync(await elder.bytes(`${directory}${list}.FUL.gz`)))).toBe(text);
      }
    }
  });
}

export function downloadScenarios(home: Home) {
  it.each([
    [1, 9, 'L200322.LST', 'L200329.LST', 'L200331.LST'],
    [2, 99, 'LXXNO20020102.LST', 'LXXNO20020199.LST', 'LXXNO20020201.LST'],
  ])("keeps changes for the next day once format %i has had the day's %i files", async (format, most, ...names) => {
    const cast = { north: { ...CAST.north, profile: { format } } };
    const hub = await Registry.start(home, { clock: '2020-02-01T23:59:00Z', cast });
    const { north } = hub;
    for (let cuts = 0; cuts < most; cuts++) await hub.cut({ fullLists: false });
    const today = await north.names('DOWNLOAD');
    expect([today.length, today[1], today.at(-1)]).toEqual([most, names[0], names[1]]);
    for (const name of today) await north.ok('DELETE', north.path('DOWNLOAD', name));
    await north.upload(insert(A));
    await hub.admin.ok('POST', '/devices/downloads', { fullLists: false });
    expect(await north.names('DOWNLOAD')).toEqual([]);
    await hub.at('2020-02-02 00:00');
    await hub.cut();
    expect(await north.names('DOWNLOAD')).toEqual([names[2]]);
    expect((await north.news()).map(briefly)).toEqual([`${A} B I 0011`]);
  });

  it("keeps a schedule over a leap year's end, until it is changed", async () => {
    const cast = { north: { ...CAST.north, profile: { format: 1, schedule: ['18:00', '00:00'] } } };
    const hub = await Registry.start(home, { clock: '2028-12-31T09:00:00Z', cast });
    const { north } = hub;
    await hub.set({ fullListSchedule: ['03:00'] });
    await north.upload(insert(A));
    await hub.at('2028-12-31 18:01');
    await north.upload(insert(B));
    await hub.at('2029-01-01 19:00');
    const files = Object.entries(await north.downloads()).map(([name, text]) => [name, recordsOf(text).map(briefly)]);
    expect(files).toEqual([
      ['L283661.LST', [`${A} B I 0011`]],
      ['L290011.LST', [`${B} B I 0011`]],
      ['L290012.LST', []],
    ]);
    expect(await north.read('/devices/files/PUBLIC/FULL/FORMAT1/BLACK.FUL')).toMatch(/>290101>01>2\n$/);
    await hub.save({ ...CAST.north, profile: { format: 1, schedule: ['05:00'] } });
    await hub.at('2029-01-02 04:59');
    expect(await north.downloads()).toEqual({});
    await hub.at('2029-01-02 23:00');
    expect(Object.keys(await north.downloads())).toEqual(['L290021.LST']);
  });

  it('filters by list, origin and reason, and sends a removal wherever its insert went', async () => {
    const hub = await Registry.start(home);
    const { north, elder, insurer } = hub;
    const E = plus(D, 1);
    await north.upload(insert(A, '0026'), insert(B, '0028'));
    await insurer.upload(insert(C, '0010'));
    await elder.upload(insert(D, '0010', 'G'), insert(E));
    const readers = [];
    for (const [country, edition, profile, expected] of [
      ['001', 7, {}, [A, B, C, E]],
      ['002', 7, {}, [B, C, E]],
      ['001', 7, { lists: ['W'] }, []],
      ['001', 7, { countries: ['002'] }, [E]],
      ['001', 7, { organisations: [insurer.id] }, [C]],
      ['001', 7, { reasons: ['0010'] }, [C]],
      ['001', 5, {}, [C, D, E]],
      ['001', 5, { lists: ['G'] }, [D]],
      ['001', 5, { reasons: ['0011', '0026', '0028'] }, [A, B, E]],
    ] as const) {
      const [abbreviation, id] = [`XZ0${readers.length}`, `${country}/PLMN/001${readers.length}00`];
      const reader = await hub.join({ abbreviation, id, kind: 'cno', edition, profile: { format: 1, ...profile } });
      readers.push([reader, expected, JSON.stringify([country, edition, profile])]);
    }
    await hub.save({ ...CAST.north, profile: { format: 1, ownRecords: false } });
    readers.push([north, [C, E], 'not its own']);
    const imeisOf = (records) => records.map((record) => record.slice(3, 17));

    await hub.cut();
    for (const [reader, expected, what] of readers) {
      const news = await reader.news();
      expect.soft(imeisOf(news), what).toEqual(expected);
      expect.soft(recordsOf(await reader.fullDownload()), what).toEqual(news);
    }
    expect(imeisOf(recordsOf(await north.read('/devices/files/PUBLIC/FULL/FORMAT1/BLACK.FUL')))).toEqual([C, E]);
    await north.upload(remove(A, '0027'), remove(B, '0029'));
    await insurer.upload(remove(C, '0022'));
    await elder.upload(remove(D, '0022', 'G'), remove(E, '0022'));
    await hub.cut();
    for (const [reader, expected, what] of readers) expect.soft(imeisOf(await reader.news()), what).toEqual(expected);
  });

  it('still sends a narrowed profile the removals of what it was sent', async () => {
    const hub = await Registry.start(home);
    const { north, insurer } = hub;
    await insurer.upload(insert(A, '0010'));
    await hub.cut();
    await hub.save({ ...CAST.north, profile: { format: 1, reasons: ['0011'] } });
    await insurer.upload(insert(B, '0010'), insert(C));
    await hub.cut();
    await insurer.upload(remove(A, '0018'), remove(B, '0018'), insert(A, '0010'), remove(A, '0018'));
    await hub.cut();
    expect((await north.news()).map(briefly)).toEqual([`${A} B I 0010`, `${C} B I 0011`, `${A} B R 0018`]);
  });

  it('sends a narrowed profile the removals of what its full download had, and none of its inserts', async () => {
    const hub = await Registry.start(home);
    const { north, insurer } = hub;
    await insurer.upload(insert(A, '0010'));
    await north.fullDownload();
    await hub.save({ ...CAST.north, profile: { format: 1, reasons: ['0011'] } });
    await insurer.upload(remove(A, '0018'), insert(B, '0010'), remove(B, '0018'));
    await hub.cut({ fullLists: false });
    expect((await north.news()).map(briefly)).toEqual([`${A} B R 0018`]);
    await expect(hub.save({ ...CAST.north, profile: { format: 1, countries: [] } })).rejects.toThrow(
      'must not be empty',
    );
  });

  it('counts instances in one serial order when uploads race', async () => {
    const hub = await Registry.start(home);
    const { north, south, elder, insurer } = hub;
    const [added, removed] = [`55>${B}>${plus(B, 19)}>B>I>0011`, `55>${B}>${plus(B, 19)}>B>R>0014`];
    const byFile = async (sender) => {
      for (let round = 0; round < 3; round++) await sender.upload(added, removed, added, removed);
      await sender.upload(added);
    };
    const byJson = async (sender) => {
      for (let turn = 0; turn < 13; turn++)
        await sender.flag([{ imei: B, to: plus(B, 19), action: 'IR'[turn % 2], reason: turn % 2 ? '0014' : '0011' }]);
    };
    await Promise.all([byFile(north), byFile(elder), byJson(south), byJson(insurer)]);
    await hub.cut();
    const [records, counts] = [await south.news(), {}];
    expect(records).toHaveLength(4 * 13 * 20);
    for (const record of records) {
      const [, imei, , , action] = record.split('>');
      counts[imei] = (counts[imei] ?? 0) + (action === 'I' ? 1 : -1);
      expect(record.slice(-6)).toBe(`000${counts[imei]}>${counts[imei] > 1 ? 'M' : 'U'}`);
    }
    expect(Object.values(counts)).toEqual(Array(20).fill(4));
  });
}

import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import type { Home } from '../../support/home.ts';
import { CAST, insert, recordsOf, Registry, saved, SYSTEM, textOf } from '../../support/registry.ts';

const LIST = 'tac,maker,model\n00100001,Heron,"H1, 5"" Pocket"\n35209900,Egret,007\n';
const DEVICES = [
  ['Heron', 'H1, 5" Pocket'],
  ['Egret', '007'],
];

async function devicesOf({ north }: Registry, ...tacs: string[]) {
  return (await north.lookUps(tacs.map((tac) => `${tac}123456`))).map(({ maker, model }) => [maker, model]);
}

/** Short enough for a shared hub. */
export function tacImport(hub: Registry) {
  it('imports a TAC list by command, and nothing of one with a faulty row', async () => {
    const faulty = await hub.command('import-tacs', await saved('tacs.csv', `${LIST}3520990X,Egret,E2\n`));
    expect(faulty.code).not.toBe(0);
    expect(faulty.stdout + faulty.stderr).toMatch(/4.*3520990X/);
    expect((await hub.north.call('GET', '/devices/tacs/35209900')).status).toBe(404);
    expect(await hub.command('import-tacs', await saved('tacs.csv', LIST))).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('New: 2'),
    });
    expect(await devicesOf(hub, '00100001', '35209900')).toEqual(DEVICES);
  });
}

export function tacLists(home: Home) {
  it('sends one W record for each TAC to those who ask, and nothing for a repeated list', async () => {
    const profile = (format) => ({ format, lists: ['B', 'W'] });
    const cast = {
      ...CAST,
      north: { ...CAST.north, profile: profile(1) },
      south: { ...CAST.south, profile: profile(2) },
    };
    const hub = await Registry.start(home, { cast });
    const list = `tac,maker,model\n100001,He>ron中,"H1\n90"\n35209900,${'m'.repeat(150)},${'x'.repeat(350)}\n`;
    await hub.importTacs(list, { dryRun: true });
    expect((await hub.north.call('GET', '/devices/tacs/35209900')).status).toBe(404);
    for (let times = 0; times < 2; times++) expect(await hub.importTacs(list)).toMatchObject({ state: 'done' });
    await hub.cut();
    const record = (tac) => `15>${tac}0000000>${tac}9999990>W>I>0001>>${SYSTEM}`;
    expect(await hub.north.news()).toEqual([record('00100001'), record('35209900')]);
    expect(await hub.south.news()).toEqual([
      expect.stringMatching(`^${record('00100001')}>>>Heron>H1 ?90>03032026>09:00$`),
      `${record('35209900')}>>>${'m'.repeat(150)}>${'x'.repeat(350)}>03032026>09:00`,
    ]);
    expect(await hub.elder.news()).toEqual([]);

    await hub.importTacs('tac,maker,model\n00100001,Heron,H2\n');
    await hub.cut();
    expect((await hub.south.news()).at(-1)).toMatch(/>W>I>0092>.*>Heron>H2>/);

    const rows = ['00100001,,,0009,,', '00100002,Heron,H3,0091,001/TAAU/000002,001/MANU/200001'];
    await hub.importTacs(textOf(['tac,maker,model,reason,reporting body,applicant', ...rows]));
    await hub.cut();
    const allocated = '15>001000020000000>001000029999990>W>I>0091>>001/TAAU/000002>001/MANU/200001';
    expect((await hub.north.news()).slice(-2)).toEqual([record('00100001').replace('I>0001', 'R>0009'), allocated]);
    expect(recordsOf(await hub.north.fullDownload())).toEqual([allocated, record('35209900')]);
  });

  it('reads a TAC list as spreadsheets and registries save it', async () => {
    const hub = await Registry.start(home);
    await hub.importTacs(LIST);
    const gsma = 'tac|manufacturer|model_name|bands|allocation_date|device_type|optional_fields';
    for (const [what, content] of Object.entries({
      'CRLF and a byte order mark': `\ufeff${LIST.replaceAll('\n', '\r\n')}`,
      'UTF-16 with tabs': Buffer.from(
        '\ufeffTAC\tMaker\tModel\r\n100001\tHeron\t"H1, 5"" Pocket"\r\n35209900\tEgret\t007',
        'utf16le',
      ),
      'semicolons, a title and empty rows':
        'TAC list;;\n;;\n Model ;TAC;Maker\n"H1, 5"" Pocket";100001;Heron\n;;\n007;35209900;Egret\n',
      "the GSMA's columns": `${gsma}\n00100001|Heron|H1, 5" Pocket|GSM 900,GSM 1800|||\n35209900|Egret|007||||\n`,
      'a ZIP': zipSync({ 'tacs.csv': Buffer.from(LIST) }),
    }))
      expect.soft(await hub.importTacs(content), what).toMatchObject({ result: { tacs: 2, added: 0, changed: 0 } });
    expect(await devicesOf(hub, '00100001', '35209900')).toEqual(DEVICES);

    for (const row of ['3.52099E+07,A,B', '352099001,A,B', ',A,B', '35209900,Egret,Other'])
      expect
        .soft(await hub.importTacs(`${LIST}${row}\n`), row)
        .toMatchObject({ state: 'refused', faults: [{ line: 4 }] });
    for (const content of ['', 'imei,name\n1,2\n'])
      expect.soft(await hub.importTacs(content), content).toMatchObject({ state: 'refused' });
    await hub.importTacs(`${LIST}35209900,Egret,Other\n`, { keepLast: true });
    expect(await devicesOf(hub, '35209900')).toEqual([['Egret', 'Other']]);
    await hub.importTacs('tac,maker,model\n35209900,Société O’Stork,S–5 “Mini”\n');
    expect(await devicesOf(hub, '35209900')).toEqual([["Societe O'Stork", 'S-5 "Mini"']]);
  });

  it('tells a 5G core of an unknown TAC only if set to, and only of a handset without a flag', async () => {
    const hub = await Registry.start(home);
    const check = (imei) => hub.north.call('GET', `/n5g-eir-eic/v1/equipment-status?pei=imei-${imei}0`);
    await hub.importTacs(LIST);
    await hub.set({ requireKnownTac: true });
    expect(await hub.north.codes(insert('00999999000001'))).toEqual(['ok']);
    expect((await check('00999999000001')).json).toEqual({ status: 'BLACKLISTED' });
    expect((await check('35209900000002')).json).toEqual({ status: 'WHITELISTED' });
    const { status, headers, json } = await check('00999999000002');
    expect([status, headers.get('content-type')]).toEqual([404, 'application/problem+json']);
    expect(json).toMatchObject({ status: 404, cause: 'ERROR_EQUIPMENT_UNKNOWN' });
  });
}

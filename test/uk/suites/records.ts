import { describe, expect, it } from 'vitest';
import type { Home } from '../../support/home.ts';
import { ANNEX_B, Database, openUk, secondOf, START } from '../support.ts';

export const lookUps = (home: Home) =>
  describe(`the UK's records (${home.name})`, () => {
    it('are the same to a look-up, a history and a download, whoever wrote them', async () => {
      const hub = await openUk(home);
      const [alfa, beta] = [await hub.provider('alfa'), await hub.provider('beta', { sections: ['02'] })];
      await hub.write(...ANNEX_B, { number: '02890960954' });
      const [{ Checkpoint }] = await alfa.download('01414');
      await hub.at('2026-06-01T12:00:00Z');
      await hub.import('number,ttl,pstn,ims\n01414960223,60,,Edge.Example.\n');
      await hub.at('2026-06-02T12:00:00Z');
      await hub.write({ number: '01414960223', ttl: 0 });

      const [number, ims] = ['01414960223', 'edge.example'];
      const at = (instant: string) => alfa.call('GET', `/uk/numbers/${number}?at=${instant}`);
      expect((await at('2026-03-03T08:59:59Z')).status).toBe(404);
      expect((await at('2026-06-01T11:59:59Z')).json).toEqual({ number, matched: number, ttl: 720, pstn: '73100244' });
      expect((await at('2026-06-01T12:00:00Z')).json).toEqual({ number, matched: number, ttl: 60, ims });
      expect(await alfa.get(`/uk/numbers/${number}`)).toEqual({ number, matched: number, ttl: 0 });
      expect((await hub.admin.get(`/uk/numbers/${number}/history`)).moves).toEqual([
        { since: '2026-03-03T09:00:00+00:00', ttl: 720, pstn: '73100244', source: 'admin' },
        { since: '2026-06-01T13:00:00+01:00', ttl: 60, ims, source: 'import records.csv' },
        { since: '2026-06-02T13:00:00+01:00', ttl: 0, source: 'admin' },
      ]);
      expect((await alfa.get('/uk/numbers/01414960224/history')).moves).toEqual([
        { since: '2026-03-03T09:00:00+00:00', ttl: 720, pstn: '74016285', ims: ANNEX_B[1].ims },
      ]);
      expect((await alfa.download(['01414', Checkpoint]))[0].entry).toEqual([{ first: '960223', ttl: '0' }]);

      const { numbers } = await alfa.ok('POST', '/uk/numbers/lookups', { numbers: ['01414960300', '01414960400'] });
      expect(numbers).toEqual([
        { number: '01414960300', assigned: true, matched: '014149603', ttl: 720, sendN: 12 },
        { number: '01414960400', assigned: false },
      ]);
      expect((await beta.call('GET', `/uk/numbers/${number}`)).status).toBe(403);
      expect((await beta.get('/uk/sections')).sections).toEqual([
        { section: '02890', records: 1, changedAt: '2026-03-03T09:00:00+00:00', checkpoint: secondOf(START) },
      ]);
      expect(await alfa.get('/uk/sections?limit=1')).toMatchObject({ sections: [{ records: 181 }], next: '01414' });
      expect((await alfa.get('/uk/sections?after=01414')).sections).toMatchObject([{ section: '02890' }]);
      expect((await alfa.get('/uk/sections?start=014')).sections).toMatchObject([{ section: '01414' }]);
    });

    it('get their SEND-N prefixes derived, which hide no destination', async () => {
      const hub = await openUk(home);
      const alfa = await hub.provider('alfa');
      const pstn = '72000000';
      await hub.write(...['01697723456', '0169772399', '01697810000', '01697810'].map((number) => ({ number, pstn })), {
        number: '01697500000',
      });
      const job = await hub.job(await hub.admin.ok('POST', '/uk/records/send-n', { section: '01697', ttl: 5 }));
      // 44 1697 723456 has 12 digits, 44 1697 72399 has 11 and 44 1697 810 has 9.
      const lengths = { 7: 11, 72: 11, 723: 11, 7234: 12, 72345: 12, 7239: 11, 8: 9, 81: 9 };
      for (const [key, sendN] of Object.entries(lengths)) hub.truth.write({ number: `01697${key}`, ttl: 5, sendN });
      expect(job.result).toEqual({ prefixes: 8, changed: 8 });
      expect(new Database().apply((await alfa.download('01697'))[0]).lines).toEqual(hub.truth.lines);

      // By section 7.14, 44 1697 723457 has the 12 digits that 72345 asks for, and 44 1697 72346 lacks one for 7234.
      await hub.write({ number: '0169772', pstn: '73000000' });
      expect(await alfa.get('/uk/numbers/01697723457')).toMatchObject({ matched: '0169772', pstn: '73000000' });
      expect(await alfa.get('/uk/numbers/0169772346')).toMatchObject({ matched: '016977234', sendN: 12 });
    });
  });

export const badRecords = (home: Home) =>
  describe(`the UK's hub (${home.name})`, () => {
    it('refuses a faulty record, provider or server by its field, and writes nothing', async () => {
      const hub = await openUk(home);
      const alfa = await hub.provider('alfa');
      const faultOf = async (method: string, path: string, body: object) => {
        const { status, json } = await hub.admin.call(method, `/uk/${path}`, body);
        return `${status} ${json.field}`;
      };
      const sound = { number: '01414960223', ttl: 1 };
      for (const [field, ...values] of [
        ['number', '01414', '1414960223', '00414960223', '014149602230'],
        ['last', '01414960222', '0141496023', '01415000000'],
        ['ttl', undefined, -1, 2 ** 31, '720'],
        ['pstn', '71999999', '7200000', 72000000],
        [
          'ims',
          '',
          'one',
          `${'a'.repeat(32)}.example`,
          'a..example',
          '<a>.example',
          `${'abcd.'.repeat(50)}abc`,
          '\u212a.example',
        ],
        ['sendN', 3, 16],
      ])
        for (const value of values) {
          const records = [sound, { ...sound, [field]: value }];
          expect(await faultOf('POST', 'records', { records }), String(value)).toBe(`400 records[1].${field}`);
        }
      expect(await faultOf('POST', 'records', { records: [{ ...sound, pstn: '72000000', sendN: 12 }] })).toBe(
        '400 records[0].sendN',
      );
      const million = { number: '01414000000', last: '01414999999', ttl: 1 };
      expect(await faultOf('POST', 'records', { records: [million, million] })).toBe('413 records');
      expect((await alfa.call('POST', '/uk/records', { records: [sound] })).status).toBe(403);
      expect((await hub.admin.get('/uk/sections')).sections).toEqual([]);

      expect(await faultOf('PUT', 'participants/a-b', { name: 'A' })).toBe('400 code');
      expect(await faultOf('PUT', 'participants/b', { name: 'B', algorithms: ['5:SHA1'] })).toBe('400 algorithms[0]');
      const url = 'http://127.0.0.1:9/';
      expect(await faultOf('PUT', 'servers/alfa/a', { url, sections: ['1414'] })).toBe('400 sections[0]');
      await hub.provider('beta', { sections: ['020'] });
      expect(await faultOf('PUT', 'servers/beta/a', { url, sections: ['02', '02079', '021'] })).toBe('400 sections[2]');
      expect(await faultOf('PUT', 'servers/beta/a', { url, sections: [] })).toBe('400 sections');
      expect(await faultOf('PUT', 'servers/alfa/a', { url, cert: '-----BEGIN ' })).toBe('400 key');
      expect(await faultOf('PUT', 'servers/alfa/a', { url, ca: '-----BEGIN ' })).toBe('400 ca');
      expect(await faultOf('PUT', 'servers/nobody/a', { url })).toBe('404 undefined');
      expect(await faultOf('POST', 'servers/alfa/a/resume', {})).toBe('404 undefined');
    });

    it('imports a file whole or not at all', async () => {
      const hub = await openUk(home);
      const file =
        'number,last,ttl,pstn\n01414960000,01414960999,720,72000000\n02079460000,,720,\n01414960223,,720,73100244\n';
      expect(await hub.import(file)).toMatchObject({
        state: 'refused',
        faults: [{ line: 4, cause: expect.stringContaining('Line 2 says otherwise of 01414960223') }],
      });
      const counts = { rows: 3, sections: 2, changed: 1001 };
      expect((await hub.import(file, { keepLast: true, dryRun: true })).result).toMatchObject(counts);
      expect((await hub.admin.get('/uk/sections')).sections).toEqual([]);
      expect((await hub.import(file, { keepLast: true })).result).toMatchObject(counts);
      expect((await hub.admin.get('/uk/numbers/01414960223')).pstn).toBe('73100244');
      expect((await hub.import(file, { keepLast: true })).result).toMatchObject({ changed: 0 });
    });
  });

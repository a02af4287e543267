import { describe, expect, it } from 'vitest';
import type { Home } from '../../support/home.ts';
import {
  ALL_ALGORITHMS,
  ANNEX_B,
  bodyOf,
  Database,
  downloadOf,
  envelope,
  largeFile,
  openUk,
  requestOf,
  secondOf,
  START,
  valuesOf,
} from '../support.ts';

const eccsOf = (database: Database, section: string) =>
  Object.fromEntries(ALL_ALGORITHMS.map((algorithm) => [algorithm, database.ecc(section, algorithm)]));

export const downloads = (home: Home) =>
  describe(`the UK's downloads (${home.name})`, () => {
    it('reproduce the three sound hashes of Annex B.4, and merge equal neighbours', async () => {
      const hub = await openUk(home);
      const alfa = await hub.provider('alfa', { algorithms: ['0:SHA1', '3:SHA1'], answerRecords: 2_000_000 });
      await hub.write({ number: '01414500000' }, { number: '02890100000', last: '02890100001', pstn: '72000000' });
      const before = await alfa.download('01414', '02890');
      await hub.write(...ANNEX_B, { number: '02890960954' });
      await hub.admin.ok('POST', '/uk/records', {
        records: [{ number: '01632000000', last: '01632999999', ttl: 720 }],
      });

      const [changes, million, one] = await alfa.download(['01414', before[0].Checkpoint], '01632', [
        '02890',
        `00${before[1].Checkpoint}`,
      ]);
      expect(changes.Type).toBe('incremental');
      expect(changes.entry.sort((a, b) => a.first.localeCompare(b.first))).toEqual([
        { first: '9600', last: '9603', ttl: '720', 'send-n': '12' },
        { first: '960100', last: '960199', ttl: '720' },
        { first: '960223', ttl: '720', pstn: '73100244' },
        { first: '960224', last: '960299', ttl: '720', pstn: '74016285', ims: 'cs3.p28.dg.example' },
      ]);
      expect(valuesOf(changes.ecc)['3:SHA1']).toBe('d463675b6022c7c1cecf2ad2e55a5caa538284d4');
      expect(million).toMatchObject({ Type: 'full', entry: [{ first: '000000', last: '999999', ttl: '720' }] });
      expect(valuesOf(million.ecc)['0:SHA1']).toBe('ae9a8d1954072074f8eaa9183ae3e836f5405820');
      // The annex's own value for this does not follow from section 9.
      expect(valuesOf(million.ecc)['3:SHA1']).toBe('d7fc20e640b6e9dd7f7a208a0dabffd31084909c');
      expect(million.fullEcc).toBeUndefined();
      expect(valuesOf(one.ecc)['3:SHA1']).toBe('4cad9ba2af6661ffeb364f09766d5130be509412');
    });

    it('have both hashes at every level, of the download and of the whole Section, as it changes', async () => {
      const hub = await openUk(home);
      const alfa = await hub.provider('alfa', { algorithms: ALL_ALGORITHMS });
      const [empty] = await alfa.download('01414');
      expect(empty).toMatchObject({ Type: 'full', Checkpoint: '0', ecc: expect.any(Array) });
      expect(valuesOf(empty.ecc)).toMatchObject({ '0:SHA1': '0'.repeat(40), '4:SHA256': '0'.repeat(64) });

      const replica = new Database();
      let checkpoint = empty.Checkpoint;
      for (const records of [
        [
          ...ANNEX_B,
          { number: '014140', last: '014149', sendN: 11 },
          { number: '0141409', last: '0141411', sendN: 12 },
        ],
        [
          { number: '01414960250', ims: 'a.example' },
          { number: '01414010999', last: '01414011001', ims: 'b.uktel.org.uk' },
        ],
        [{ number: '01414960', sendN: 9 }],
        [{ number: '0141410' }, { number: '0141496023', pstn: '79999999' }],
        [{ number: '014149', sendN: 4 }],
        [],
      ]) {
        if (records.length > 0) await hub.write(...records);
        const [data] = await alfa.download(['01414', checkpoint]);
        expect(data.Type).toBe('incremental');
        expect(valuesOf(data.ecc)).toEqual(eccsOf(new Database().apply(data), '01414'));
        expect(replica.apply(data).lines).toEqual(hub.truth.lines);
        expect(valuesOf(data.fullEcc)).toEqual(eccsOf(hub.truth, '01414'));
        expect(data.fullEcc.map(({ Checkpoint }) => Checkpoint)).toEqual(Array(10).fill(data.Checkpoint));
        expect(Number(data.Checkpoint) > Number(checkpoint)).toBe(records.length > 0);
        checkpoint = data.Checkpoint;
      }
      const [whole] = await alfa.download('01414');
      expect(new Database().apply(whole).lines).toEqual(hub.truth.lines);
      expect(valuesOf(whole.ecc)).toEqual(eccsOf(hub.truth, '01414'));
    });

    it('give the net change, or full data when that is smaller or the history is gone', async () => {
      const hub = await openUk(home);
      const alfa = await hub.provider('alfa');
      const range = { number: '01414000000', last: '01414000999', pstn: '72000000' };
      await hub.write(range, { number: '01414000010' }, { number: '01414000020' });
      const [{ Checkpoint: first }] = await alfa.download('01414');
      expect(Number(first)).toBe(secondOf(START));
      const since = async (checkpoint) => (await alfa.download(['01414', checkpoint]))[0];

      await hub.at('2026-03-03T10:00:00Z');
      await hub.write({ ...range, number: '01414000010', last: '01414000010' }, { number: '01414000500' });
      const { Checkpoint: second } = await since(first);
      expect(Number(second)).toBe(secondOf(START) + 3600);
      await hub.write({ ...range, number: '01414000500', last: '01414000500' });
      expect(await since(first)).toMatchObject({ Type: 'incremental', entry: [{ first: '000010' }] });

      // One entry for the whole Section, against two changes, and against one.
      const { Checkpoint: third } = await since(second);
      expect(await hub.write(range)).toEqual({ changed: 1 });
      const whole = await since(first);
      expect(whole).toMatchObject({ Type: 'full', entry: [{ first: '000000', last: '000999' }] });
      expect(whole.fullEcc).toBeUndefined();
      expect(await since(third)).toMatchObject({ Type: 'incremental', entry: [{ first: '000020' }] });

      for (const unknown of [Number(first) + 1, 4294967295]) expect((await since(unknown)).Type).toBe('full');
      await hub.at('2026-04-02T10:00:00Z');
      expect((await since(third)).Type).toBe('incremental');
      await hub.at('2026-04-02T10:00:01Z');
      expect((await since(third)).Type).toBe('full');
      expect(await hub.write(range)).toEqual({ changed: 0 });
      expect(await since(whole.Checkpoint)).toMatchObject({ Type: 'incremental', Checkpoint: whole.Checkpoint });
    });

    it('omit what does not fit but never the first Section, and repeat an answer for a day', async () => {
      const hub = await openUk(home);
      const alfa = await hub.provider('alfa', { answerRecords: 150 });
      const lasts = ['01001199', '01002099', '01003099', '01004049'];
      await hub.write(...lasts.map((last) => ({ number: `${last.slice(0, 5)}000`, last })));
      const typesOf = async (...asked) => (await alfa.download(...asked)).map(({ Type }) => Type);
      expect(await typesOf('01001', '01002', '01005')).toEqual(['full', 'omitted', 'full']);
      const request = alfa.request('01002', '01003', '01004');
      const answer = await (await alfa.post(request)).text();
      const [served, omitted, small] = bodyOf(answer).downloadResponse.sectionData;
      expect([served.Type, small.Type]).toEqual(['full', 'full']);
      expect(omitted).toEqual({ Section: '01003', Type: 'omitted', Checkpoint: served.Checkpoint });

      await hub.write({ number: '01002000', ttl: 1 });
      await hub.at('2026-03-04T08:59:59Z');
      expect(await (await alfa.post(request)).text()).toBe(answer);
      await hub.at('2026-03-04T09:00:00Z');
      expect(await (await alfa.post(request)).text()).toContain('ttl="1"');
    });

    it('lead by a redirect to an answer that is too large for a route', async () => {
      const hub = await openUk(home);
      const [alfa, beta] = [await hub.provider('alfa', { algorithms: ['2:SHA256'] }), await hub.provider('beta')];
      const file = largeFile('01414');
      expect((await hub.import(file)).result).toMatchObject({ rows: 15_000, changed: 15_000 });
      for (const [number, ttl, ims] of file
        .trim()
        .split('\n')
        .slice(1)
        .map((row) => row.split(',')))
        hub.truth.write({ number, ttl, ims });

      const request = alfa.request('01414');
      expect((await alfa.post(request, { redirect: 'manual' })).status).toBe(303);
      const answer = await alfa.post(request);
      // S3 takes the type from the link and checks its signature. moto does neither.
      const type =
        home.name === 'aws'
          ? new URL(answer.url).searchParams.get('response-content-type')
          : answer.headers.get('content-type');
      expect(type).toBe('text/xml; charset=utf-8');
      if (home.name === 'embedded')
        expect((await fetch(answer.url.replace('text%2Fxml', 'text%2Fhtml'))).status).toBe(403);
      const xml = await answer.text();
      const [data] = bodyOf(xml).downloadResponse.sectionData;
      expect(data.entry).toHaveLength(15_000);
      expect(new Database().apply(data).ecc('01414', '2:SHA256')).toBe(hub.truth.ecc('01414', '2:SHA256'));
      expect(valuesOf(data.ecc)).toEqual({ '2:SHA256': hub.truth.ecc('01414', '2:SHA256') });
      // Where a client is sent while the file is still being written.
      expect((await alfa.get('/uk/downloads/alfa-1')) === xml).toBe(true);
      expect((await beta.call('GET', '/uk/downloads/alfa-1')).text).toContain('SVC0002');
    });

    it('refuse a whole request with the fault that fits', async () => {
      const hub = await openUk(home);
      const alfa = await hub.provider('alfa', { sections: ['014', '02079'] });
      async function faultTo(body: string, request = {}) {
        const answer = await alfa.post(body, request);
        const { faultcode, detail } = bodyOf(await answer.text()).Fault;
        const [[element, { messageId, variables = [] }]] = Object.entries(detail);
        return [answer.status, faultcode, element, messageId, ...variables].join(' ');
      }
      const INVALID = '500 soap:Client ServiceException SVC0002';
      for (const [content, part] of [
        ['', 'downloadRequest'],
        ['<upload/>', 'downloadRequest'],
        [downloadOf('00414'), 'Section'],
        [downloadOf('01414').repeat(2), 'Section'],
        ['<download Section="01414"/>', 'Type'],
        ['<download Section="01414" Type="omitted"/>', 'Type'],
        ['<download Section="01414" Type="incremental"/>', 'Checkpoint'],
        ['<download Section="01414" Type="full" Checkpoint="1"/>', 'Checkpoint'],
        [downloadOf(['01414', 4294967296]), 'Checkpoint'],
        [downloadOf(['01414', '']), 'Checkpoint'],
      ])
        expect(await faultTo(requestOf('alfa-x', content)), content).toBe(`${INVALID} ${part}`);
      for (const id of ['alfa', 'Alfa-1', `alfa-${'1'.repeat(28)}`])
        expect(await faultTo(requestOf(id, downloadOf('01414')))).toBe(`${INVALID} ID`);
      for (const body of ['', '<a>', `<!DOCTYPE a>${alfa.request('01414')}`]) expect(await faultTo(body)).toBe(INVALID);
      expect(await faultTo(envelope('<notificationRequest/>'))).toBe(`${INVALID} Body`);
      expect((await alfa.post(requestOf('alfa-x', downloadOf('01414')))).status).toBe(200);
      expect(await faultTo(requestOf('alfa-x', downloadOf('01415')))).toBe(`${INVALID} ID`);

      const POLICY = 'soap:Client PolicyException';
      expect(await faultTo(requestOf('alfab-1', downloadOf('01414')))).toBe(`500 ${POLICY} POL0001 ID`);
      const many = Array.from({ length: 1001 }, (_, index) => `0${1000 + index}`);
      expect(await faultTo(alfa.request(...many))).toBe(`500 ${POLICY} POL0001 download`);
      expect(await faultTo(' '.repeat(2 ** 20 + 1))).toBe(`413 ${POLICY} POL0001`);
      expect(await faultTo(alfa.request('01414', '02078', '02079'))).toBe(`500 ${POLICY} POL0002 02078`);

      const basic = (user: string) => ({ headers: { authorization: `Basic ${btoa(`${user}:${alfa.secret}`)}` } });
      const asAdmin = { headers: { authorization: `Bearer ${hub.admin.secret}` } };
      for (const request of [{ headers: {} }, basic('beta'), asAdmin])
        expect(await faultTo(alfa.request('01414'), request)).toBe(`401 ${POLICY} POL0001`);
      const qualified = '<d:download Section=" 01414 " Type="full"/>';
      expect((await alfa.post(requestOf('alfa-y', qualified), basic('alfa'))).status).toBe(200);
    });
  });

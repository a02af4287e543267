import { describe, expect, it, onTestFinished } from 'vitest';
import { Client, until } from '../support/client.ts';
import type { Home } from '../support/home.ts';
import { recordsOf, uploadFile } from '../support/registry.ts';

const ID = '234/PLMN/001500';
const FOLDER = 'PRIVATE/GBVF/UPLOAD/';
const imei = (index: number) => String(35_209_900_000_000 + index);

export async function openRegistry(home: Home) {
  const hub = await home.startHub({ clock: '2026-03-03T09:00:00Z' });
  onTestFinished(() => hub.close());
  const admin = new Client(hub.url, hub.adminToken);
  const cno = new Client(
    hub.url,
    (await admin.ok('PUT', '/devices/organisations/GBVF', { id: ID, kind: 'cno' })).secret,
  );
  const uploads = async () => (await cno.get('/devices/organisations/GBVF/uploads')).uploads;
  return {
    ...{ hub, admin, cno, uploads },
    async sendByLink(name: string, body: string) {
      const { url } = await cno.ok('POST', '/devices/upload-links', { path: FOLDER + name, bytes: body.length });
      expect((await fetch(new URL(url, hub.url), { method: 'PUT', body })).status).toBe(200);
    },
    /** With no word to the clock, so that the hub's own wake-ups do the work. */
    processed: (count: number) =>
      until(async () => (await uploads()).filter(({ state }) => state !== 'running').length === count, 'the uploads'),
    log: async (stem: string) => recordsOf(await cno.get(`/devices/files/${FOLDER}${stem}.LOG`)),
  };
}

export const transportSuite = (home: Home) =>
  describe('an upload straight into the file store', () => {
    it('starts the work, and is a new upload each time that its name is used', async () => {
      const { admin, cno, sendByLink, processed, log } = await openRegistry(home);
      const file = uploadFile('A.UPD', ID, [`55>${imei(1)}>>B>I>0011`]);
      await sendByLink('A.UPD', file);
      await processed(1);
      expect(await log('A')).toEqual(['40>A.UPD>272/GSMA/000000>260303>01']);
      await sendByLink('A.UPD', file);
      await processed(2);
      expect(await log('A')).toEqual([`60>0001>${imei(1)}0>${imei(1)}0>Record already exists, line 2`]);
      await until(async () => (await cno.get(`/devices/files/${FOLDER}`)).files.join() === 'A.LOG', 'the upload to go');

      // The limit falls between the making of a link and its use.
      const { url } = await cno.ok('POST', '/devices/upload-links', { path: `${FOLDER}B.UPD`, bytes: 5000 });
      await admin.ok('PATCH', '/devices/settings', { maxRecords: 1 });
      await fetch(new URL(url, cno.url), { method: 'PUT', body: 'x'.repeat(5000) });
      await processed(3);
      expect(await log('B')).toEqual(['30>0020>B.UPD>Too many records in Upload File']);
      expect((await cno.call('POST', '/devices/upload-links', { path: `${FOLDER}C.UPD`, bytes: 5000 })).status).toBe(
        413,
      );
    });
  });

/** More IMEIs than a step takes. Its last record removes what its first inserted. */
export const LARGE_FILE = uploadFile('LARGE.UPD', ID, [
  `55>${imei(0)}>${imei(249)}>B>I>0011`,
  ...Array.from(
    { length: 44 },
    (_, index) => `55>${imei(1000 * (index + 1))}>${imei(1000 * (index + 1) + 499)}>B>R>0014`,
  ),
  `55>${imei(1)}>${imei(249)}>B>R>0014`,
]);

export async function expectLargeFileApplied({ cno, log }) {
  expect((await log('LARGE')).map((record) => record.split('>').at(-1))).toEqual(
    Array.from({ length: 44 }, (_, index) => `Record not found on database, line ${index + 3}`),
  );
  const { imeis } = await cno.ok('POST', '/devices/imeis/lookups', { imeis: [0, 1, 249].map(imei) });
  expect(imeis.map(({ blocked }) => blocked)).toEqual([true, false, false]);
}

import { expect, it } from 'vitest';
import { Client, until } from '../support/client.ts';
import { serve, temporaryDirectory } from '../support/command.ts';
import { recordsOf, uploadFile } from '../support/registry.ts';

const ID = '234/PLMN/001500';
const RANGES = 120;
const imei = (index: number) => String(35_209_900_000_000 + index);

it('goes on from the very record when it is killed in the middle of a file', async () => {
  const data = await temporaryDirectory();
  const first = await serve(data, '--clock', '2026-03-03T09:00:00Z', '--services', 'devices');
  const organisation = { id: ID, kind: 'cno' };
  const { secret } = await new Client(first.url, first.adminToken).ok(
    'PUT',
    '/devices/organisations/GBVF',
    organisation,
  );
  const cno = new Client(first.url, secret);
  const records = Array.from(
    { length: RANGES },
    (_, range) => `55>${imei(500 * range)}>${imei(500 * range + 499)}>B>I>0011`,
  );
  await cno.ok('PUT', '/devices/files/PRIVATE/GBVF/UPLOAD/A.UPD', uploadFile('A.UPD', ID, records));
  await until(async () => (await cno.get(`/devices/imeis/${imei(0)}`)).blocked, 'the first batch');
  await first.stop();
  expect(first.output(), 'The file ended before the kill').not.toContain('"kind":"upload"');

  const { url, adminToken } = await serve(data, '--services', 'devices');
  const admin = new Client(url, adminToken);
  await admin.ok('POST', '/sandbox/clock', {});
  await admin.ok('POST', '/devices/downloads', { fullLists: false });
  expect(recordsOf(await admin.get('/devices/files/PRIVATE/GBVF/UPLOAD/A.LOG'))).toEqual([
    '40>A.UPD>272/GSMA/000000>260303>01',
  ]);
  const downloaded = recordsOf(await admin.get('/devices/files/PRIVATE/GBVF/DOWNLOAD/L260621.LST'));
  expect(downloaded.map((record) => record.slice(3, 17)).join()).toBe(
    Array.from({ length: 500 * RANGES }, (_, index) => imei(index)).join(),
  );
});

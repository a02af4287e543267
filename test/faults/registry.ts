import { gunzipSync } from 'node:zlib';
import { Random } from '../model/random.ts';
import { Client } from '../support/client.ts';
import { uploadFile } from '../support/registry.ts';
import { Rig } from './rig.ts';
import type { Plan } from './saboteur.ts';

const IDS = { GBVF: '234/PLMN/001500', SETR: '240/PLMN/000100' };
const imei = (index: number) => String(35_209_900_000_000 + index);
const range = (from: number, to: number, rest: string) => `55>${imei(from)}>${imei(to)}>B>${rest}`;
// They change nothing, and fill a batch of the ledger, so that a short run meets three batches.
const filling = Array.from({ length: 4 }, () => range(5000, 5499, 'R>0014'));

/** Later batches insert again, and remove, what earlier ones inserted. So a batch that ran twice or never would show. */
const LONG_FILE = [
  range(0, 109, 'I>0011>>>A comment that is long enough to take the batch past the size of a row, and into a file'),
  range(200, 299, 'I>0010>>>A comment that is long enough to take the batch past the size of a row, and into a file'),
  ...filling,
  range(109, 110, 'I>0011'),
  range(0, 9, 'R>0014'),
  ...filling,
  range(0, 4, 'I>0016'),
];

/** As `play`, for the device registry: uploads of several batches, a TAC list, flags, downloads, full lists and ageing. */
export async function playRegistry(plan: Plan, seed: number) {
  const rig = await Rig.open('2026-03-03T09:00:00Z', plan, new Random(seed), 'devices');
  try {
    const { url, adminToken } = rig.hub;
    const admin = new Client(url, adminToken);
    const secrets = {};
    for (const [abbreviation, details] of Object.entries({ GBVF: { edition: 7 }, SETR: { edition: 5 } })) {
      const [path, profile] = [
        `/devices/organisations/${abbreviation}`,
        { format: 2, lists: ['B', 'W'], schedule: ['12:00'] },
      ];
      const { secret } = await admin.ok('PUT', path, { id: IDS[abbreviation], kind: 'cno', profile, ...details });
      secrets[abbreviation] = secret ?? (await admin.ok('POST', `${path}/secret`, {})).secret;
    }
    await admin.ok('PATCH', '/devices/settings', { ageAfterDays: 1, fullListSchedule: ['13:00'] });
    const send = async (abbreviation: string, method: string, path: string, body: string) => {
      const headers = { authorization: `Bearer ${secrets[abbreviation]}`, 'idempotency-key': path };
      return (await fetch(url + path, { method, headers, body })).json();
    };
    const upload = (abbreviation: string, name: string, records: string[]) =>
      send(
        abbreviation,
        'PUT',
        `/devices/files/PRIVATE/${abbreviation}/UPLOAD/${name}`,
        uploadFile(name, IDS[abbreviation], records),
      );

    const tacs = 'tac,maker,model\n35209900,Heron,H1\n';
    const link = await admin.ok('POST', '/devices/tacs/uploads', { bytes: tacs.length });
    await fetch(url + link.url, { method: 'PUT', body: tacs });
    await admin.ok('POST', '/devices/tacs/imports', { upload: link.upload });
    await upload('GBVF', 'LONG.UPD', LONG_FILE);
    await upload('SETR', 'SHORT.UPD', [range(3, 6, 'I>0011')]);
    await upload('SETR', 'EMPTY.UPD', []);
    const records = [{ imei: imei(3), action: 'R', reason: '0014' }];
    const flagged = await send('SETR', 'POST', '/devices/flags', JSON.stringify({ records }));
    await admin.ok('POST', '/sandbox/clock', { to: '2026-03-03T14:00:00Z' });
    await admin.ok('PATCH', '/devices/settings', { fullListSchedule: [] });
    await admin.ok('POST', '/sandbox/clock', { to: '2026-03-05T12:00:00Z' });

    const files = {};
    for (const path of await rig.platform.files.list('devices/')) {
      if (!/^devices\/(PRIVATE|PUBLIC|parts)\//.test(path)) continue;
      const bytes = await rig.platform.files.read(path);
      files[path] = String(path.endsWith('.gz') ? gunzipSync(bytes) : bytes);
    }
    const histories = await admin.ok('POST', '/devices/imeis/lookups', {
      imeis: [0, 3, 6, 109, 110, 299].map(imei),
      history: true,
    });
    return { outcome: { files, flagged, histories }, struck: rig.saboteur.struck };
  } finally {
    await rig.close();
  }
}

import { Api } from '../api.ts';
import { importTacs } from '../devices/import-tacs.ts';
import type { Demo } from './demo.ts';

// The mobile country code 001 is for tests, and the TAC is made up.
const IMEI = '001234560000014';
const TACS = 'tac,maker,model\n00123456,Heron,H1 Pocket\n';
const DATE = '260303';

interface Organisation {
  readonly abbreviation: string;
  readonly id: string;
  readonly api: Api;
}

async function enrol(admin: Api, abbreviation: string, id: string, details: object): Promise<Organisation> {
  const { secret } = await admin.call<{ secret: string }>('PUT', `/devices/organisations/${abbreviation}`, {
    id,
    ...details,
  });
  return { abbreviation, id, api: new Api(admin.url, secret) };
}

const show = (title: string, text: string): void =>
  console.log(`  ${title}\n${text.trimEnd().replace(/^/gm, '      ')}`);

async function showFile({ api }: Organisation, path: string): Promise<void> {
  show(path, await (await api.request('GET', `/devices/files/${path}`)).text());
}

/** Everything that is printed of the registry's side is read back from it. */
async function tell(admin: Api): Promise<string> {
  const moveTo = (time?: string): Promise<unknown> =>
    admin.call('POST', '/sandbox/clock', { to: time && `2026-03-03T${time}:00Z` });
  const north = await enrol(admin, 'XXNO', '001/PLMN/000100', { kind: 'cno' });
  const south = await enrol(admin, 'XXSO', '001/PLMN/000200', {
    kind: 'cno',
    profile: { format: 2, schedule: ['12:00', '18:00'] },
  });
  const insurer = await enrol(admin, 'XXIN', '001/PLMN/990100', { kind: 'contributor' });
  await importTacs(admin, { name: 'tacs.csv', bytes: Buffer.from(TACS) });

  async function upload(sender: Organisation, stem: string, ...records: string[]): Promise<void> {
    const { abbreviation, id, api } = sender;
    const [heading, path] = [`${stem}.UPD>${id}>${DATE}>01`, `PRIVATE/${abbreviation}/UPLOAD/${stem}`];
    const body = [`10>${heading}`, ...records, `90>${heading}>${records.length}`, ''].join('\n');
    show(`${path}.UPD`, body);
    await api.fetch(`/devices/files/${path}.UPD`, {
      method: 'PUT',
      headers: { authorization: `Bearer ${api.secret}` },
      body,
    });
    await moveTo();
    await showFile(sender, `${path}.LOG`);
  }

  async function askCore(): Promise<void> {
    const { status } = await south.api.call<{ status: string }>(
      'GET',
      `/n5g-eir-eic/v1/equipment-status?pei=imei-${IMEI}`,
    );
    console.log(`  The 5G core of XXSO asks about ${IMEI}: ${status}`);
  }

  console.log('A handset is stolen. The operators XXNO and XXSO and the insurer XXIN share a registry.\n');
  await askCore();
  console.log('\n09:00  Its operator flags it. A second record has a digit too few.');
  await upload(north, 'XXN00001', `55>${IMEI}>>B>I>0011>Stolen on a train>Police`, '55>0012345600002>>B>I>0011');
  await askCore();
  console.log('\n10:30  The insurer flags it too, and hears that it is not the first.');
  await moveTo('10:30');
  await upload(insurer, 'XXI00001', `55>${IMEI}>>B>I>0011>Claim 4471`);
  console.log("\n12:00  The other operator's download is cut, by its schedule.");
  await moveTo('12:00');
  await showFile(south, `PRIVATE/XXSO/DOWNLOAD/LXXSO${DATE}01.LST`);
  console.log("\n15:00  It is found. Its operator removes its own flag, and the insurer's still stands.");
  await moveTo('15:00');
  await upload(north, 'XXN00002', `55>${IMEI}>>B>R>0014`);
  await askCore();
  console.log('\n16:00  The insurer removes its flag, by JSON.');
  await moveTo('16:00');
  await insurer.api.call('POST', '/devices/flags', { records: [{ imei: IMEI, action: 'R', reason: '0014' }] });
  await askCore();
  console.log('\n18:00  The next download counts the instances down to none.');
  await moveTo('18:00');
  await showFile(south, `PRIVATE/XXSO/DOWNLOAD/LXXSO${DATE}02.LST`);
  return [
    '',
    "To see the handset's history as XXSO:",
    `  curl -H 'Authorization: Bearer ${south.api.secret}' '${admin.url}/devices/imeis/${IMEI}?history=true'`,
    `The administrator's token is ${admin.secret}`,
  ].join('\n');
}

export const devicesDemo: Demo = { start: '2026-03-03T09:00:00Z', tell };

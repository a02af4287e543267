import { expect, it, onTestFinished } from 'vitest';
import { Client, until } from '../../support/client.ts';
import { portico } from '../../support/command.ts';
import { ddfNode, ddfOf } from '../../support/ddf.ts';
import type { Home } from '../../support/home.ts';
import { saved } from '../../support/registry.ts';

// TS 35.207, test set 1.
export const K = '465b5ce8b199b49faa5f0a2ee238a6bc';
const OP = 'cdc202d5123e20f62b6d676ac72cb318';
export const imsiAt = (index: number) => String(214_070_000_000_000 + index);

export const listOf = (count: number) =>
  [
    'imsi,msisdn,k,op,values.plan',
    ...Array.from({ length: count }, (_, at) => `${imsiAt(at)},+${34_600_000_000 + at},${K},${OP},p${at}`),
    '',
  ].join('\n');

/** By the routes that the command uses. Gives the request and the job's address. */
export async function orderImport(admin: Client, csv: string) {
  const { upload, url } = await admin.ok('POST', '/spdc/subscribers/uploads', { bytes: Buffer.byteLength(csv) });
  await fetch(new URL(url, admin.url), { method: 'PUT', body: csv });
  const { headers } = await admin.call('POST', '/spdc/subscribers/imports', { upload });
  return { upload, location: headers.get('location') };
}

export const endOf = (admin: Client, location: string) =>
  until(() => admin.get(location).then((job) => job.state !== 'running' && job), 'the import');

async function startImporter(home: Home) {
  const running = await home.startHub();
  onTestFinished(() => running.close());
  const env = { PORTICO_URL: running.url, PORTICO_TOKEN: running.adminToken };
  const command = (...args: string[]) => portico(['spdc', ...args], env);
  const importing = async (csv: string, ...args: string[]) =>
    command('import-subscribers', await saved('subscribers.csv', csv), ...args);
  return { running, admin: new Client(running.url, running.adminToken), command, importing };
}

/** @param leftIn what is stored below the uploads' folder, in any version */
export function subscriberImport(home: Home, leftIn: (running) => Promise<unknown[]>) {
  it('imports subscribers by command, nothing of a faulty file, and keeps no file', async () => {
    const { running, admin, importing } = await startImporter(home);
    const statusOf = async (index) => (await admin.call('GET', `/spdc/subscribers/${imsiAt(index)}`)).status;
    await admin.ok('PUT', '/spdc/subscribers/desk', { msisdn: '+34699999999' });

    const misshapen = await importing(`${listOf(2)}${imsiAt(2)},${K},${OP}\n`);
    expect(misshapen).toMatchObject({ code: 1, stderr: expect.stringMatching(/nothing has changed\.\nLine 4: /) });
    const taken = await importing(`${listOf(2)}${imsiAt(2)},0034699999999\n`);
    expect(taken.stderr).toContain('Line 4: msisdn belongs to the subscriber desk.');
    expect(await statusOf(0)).toBe(404);

    // More writes than one transaction takes.
    const { code, stdout } = await importing(listOf(60));
    expect([code, stdout]).toEqual([0, expect.stringContaining('read: 60. New: 60, changed: 0, as before: 0.')]);
    expect(await admin.get(`/spdc/subscribers/${imsiAt(59)}`)).toMatchObject({
      msisdn: '+34600000059',
      values: { plan: 'p59' },
      hasSimKeys: true,
    });
    const told = misshapen.stderr + JSON.stringify(await admin.get('/spdc/journal/staff'));
    expect(told).toContain('import-subscribers');
    expect(told).not.toMatch(/465b5c|cdc202/);
    expect(await leftIn(running)).toEqual([]);
  });
}

export function importOptions(home: Home) {
  it('counts in a dry run, changes only what a row says, and keeps to its tenant', async () => {
    const { admin, importing } = await startImporter(home);
    const update = `IMSI;State;ICCID;values.plan\n${imsiAt(0)};Barred;1;\n${imsiAt(1)};;2;p1\n${imsiAt(2)};;3;\n`;
    expect((await importing(listOf(2), '--tenant', 'north')).stderr).toContain('There is no tenant north');
    await admin.ok('PUT', '/spdc/tenants/north', { hosts: ['north.example.org'] });
    await importing(listOf(2), '--tenant', 'north');
    const first = () => admin.get(`/spdc/subscribers/${imsiAt(0)}?tenant=north`);

    expect((await importing(update, '--tenant', 'north', '--dry-run')).stdout).toMatch(
      /Columns ignored: ICCID\.\n.*: plan\.\n.*New: 1, changed: 1, as before: 1\.\nThis was a dry run/,
    );
    expect(await first()).toMatchObject({ state: 'active' });
    await importing(update, '--tenant', 'north');
    expect(await first()).toMatchObject({
      state: 'barred',
      msisdn: '+34600000000',
      values: { plan: 'p0' },
      hasSimKeys: true,
    });
    expect((await admin.call('GET', `/spdc/subscribers/${imsiAt(0)}`)).status).toBe(404);
    expect((await importing(`imsi,msisdn\n${imsiAt(0)},4520123456\n`, '--international')).code).toBe(0);
  });

  it("spells a value's name as the templates do, and names those that none uses", async () => {
    const { admin, importing } = await startImporter(home);
    const template =
      '<characteristic type="APPLICATION"><parm name="Plan" value="{{ values.ratePlan|none}}"/></characteristic>';
    await admin.ok('PUT', '/spdc/apps/ap2002', template);
    const { stdout } = await importing(`IMSI,VALUES.RATEPLAN,VALUES.QUOTA\n${imsiAt(0)},gold,5\n`);
    expect(stdout).toContain('Values that no template uses yet: QUOTA.');
    expect((await admin.get(`/spdc/subscribers/${imsiAt(0)}`)).values).toEqual({ ratePlan: 'gold', QUOTA: '5' });
  });

  it('starts one job for an upload, and none without a file or the right', async () => {
    const { admin } = await startImporter(home);
    const { upload, location } = await orderImport(admin, listOf(1));
    const job = await endOf(admin, location);
    expect(job).toMatchObject({ state: 'done', result: { added: 1 } });
    expect(await admin.ok('POST', '/spdc/subscribers/imports', { upload })).toEqual(job);

    const statusOf = async (client, route, body) =>
      (await client.call('POST', `/spdc/subscribers/${route}`, body)).status;
    expect(await statusOf(admin, 'imports', { upload: crypto.randomUUID() })).toBe(400);
    expect(await statusOf(admin, 'imports?tenant=nobody', { upload })).toBe(404);
    expect(await statusOf(admin, 'uploads', { bytes: 200_000_001 })).toBe(413);
    expect(await statusOf(new Client(admin.url), 'uploads', { bytes: 1 })).toBe(401);
  });
}

export function descriptionImport(home: Home) {
  it('makes a template of a description, which then serves a subscriber', async () => {
    const { admin, command, importing } = await startImporter(home);
    const content = ddfNode('Users', 'node', 'One', ddfNode('', 'node', 'OneOrMore', ddfNode('Uri', 'chr')));
    const ddf = await saved('voice.ddf', ddfOf(content));
    const values = (data) => saved('values.json', Buffer.from(`\ufeff${JSON.stringify(data)}`, 'utf16le'));
    const route = '/spdc/apps/urn:example:mo:voice:1.0';

    expect((await command('import-ddf', ddf, await values({ Users: [{}] }))).stderr).toContain('data.Users[0].Uri is');
    expect((await command('import-ddf', ddf, ddf)).stderr).toContain('voice.ddf cannot be used as a file of JSON');
    expect((await command('import-ddf', ddf, await values({ Users: [{ Uri: '{{nobody}}' }] }))).code).toBe(1);
    expect((await admin.call('GET', route)).status).toBe(404);

    const { stdout } = await command('import-ddf', ddf, await values({ Users: [{ Uri: 'tel:{{msisdn}};a="ñ&"' }] }));
    expect(stdout).toBe(`<characteristic type="APPLICATION">
  <parm name="AppID" value="urn:example:mo:voice:1.0"/>
  <characteristic type="Voice">
    <characteristic type="Users">
      <characteristic type="NODE">
        <parm name="Uri" value="tel:{{msisdn}};a=&quot;ñ&amp;&quot;"/>
      </characteristic>
    </characteristic>
  </characteristic>
</characteristic>
`);
    expect(await admin.get(route)).toBe(stdout);
    await importing(listOf(1));
    expect(await admin.get(`/spdc/subscribers/${imsiAt(0)}/preview`)).toContain('value="tel:+34600000000;a=');

    const nameless = await saved('nameless.ddf', ddfOf('', { identifier: '' }));
    expect((await command('import-ddf', nameless)).stderr).toContain('--app');
    expect((await command('import-ddf', nameless, '--app', 'urn:given')).stdout).toContain('value="urn:given"');
  });
}

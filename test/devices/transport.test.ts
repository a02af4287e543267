import { once } from 'node:events';
import { mkdir, writeFile } from 'node:fs/promises';
import { connect } from 'node:http2';
import { connect as connectTcp } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { manifest } from '../../functions/manifest.ts';
import { serve } from '../../server/serve.ts';
import { Client } from '../support/client.ts';
import { temporaryDirectory } from '../support/command.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { logIn } from '../support/sftp.ts';
import { recordsOf, uploadFile } from '../support/registry.ts';
import { expectLargeFileApplied, LARGE_FILE, openRegistry, transportSuite } from './transport-suite.ts';

const ID = '234/PLMN/001500';

transportSuite(embeddedHome);

it('carries a large file through in steps', async () => {
  const registry = await openRegistry(embeddedHome);
  await registry.sendByLink('LARGE.UPD', LARGE_FILE);
  await registry.processed(1);
  await expectLargeFileApplied(registry);
});

it('takes at its start a file that was stored and not yet taken', async () => {
  const options = { data: await temporaryDirectory(), port: 0, clock: 0, logLevel: 'error' } as const;
  const first = await serve(options);
  await new Client(first.url, first.adminToken).ok('PUT', '/devices/organisations/GBVF', { id: ID, kind: 'cno' });
  await first.close();
  const folder = join(options.data, 'files/devices/PRIVATE/GBVF/UPLOAD');
  await mkdir(folder, { recursive: true });
  await writeFile(join(folder, '.DS_Store'), '');
  await writeFile(join(folder, 'A.UPD'), uploadFile('A.UPD', ID, ['55>35209900000001>>B>I>0011']));

  const hub = await serve(options);
  const admin = new Client(hub.url, hub.adminToken);
  try {
    await admin.ok('POST', '/sandbox/clock', {});
    expect(await admin.get('/devices/files/PRIVATE/GBVF/UPLOAD/')).toEqual({ files: ['A.LOG'] });
    expect(recordsOf(await admin.get('/devices/files/PRIVATE/GBVF/UPLOAD/A.LOG'))[0]).toMatch(/^40>A.UPD>/);
  } finally {
    await hub.close();
  }
});

it('lists an upload that waits, and lets it be neither renamed nor removed', async () => {
  const services = manifest.map((service) => ({
    ...service,
    functions: service.functions.filter(({ trigger }) => trigger !== 'queue'),
  }));
  const { hub, cno, uploads } = await openRegistry({
    ...embeddedHome,
    startHub: (options) => embeddedHome.startHub({ ...options, services }),
  });
  const sftp = await logIn((await hub.listeners()).sftpPort, { username: 'GBVF', password: cno.secret });
  const folder = '/PRIVATE/GBVF/UPLOAD';
  await sftp.writeFile(`${folder}/A.UPD`, LARGE_FILE);
  for (const name of ['a.UPD', 'A.tmp'])
    await expect(sftp.rename(`${folder}/A.UPD`, `${folder}/${name}`)).rejects.toThrow('accepted');
  await expect(sftp.unlink(`${folder}/A.UPD`)).rejects.toThrow('accepted');
  expect([await sftp.names(folder), (await uploads()).length]).toEqual([['A.UPD'], 1]);
});

it('speaks HTTP/2 with prior knowledge on the port that speaks HTTP/1.1', async () => {
  const { hub, cno } = await openRegistry(embeddedHome);
  const session = connect(hub.url);
  onTestFinished(() => void session.destroy());
  async function ask(path: string, body?: object) {
    const stream = session.request({
      ':path': path,
      ':method': body ? 'POST' : 'GET',
      authorization: `Bearer ${cno.secret}`,
    });
    if (body) stream.end(JSON.stringify(body));
    const [headers] = await once(stream, 'response');
    return [headers[':status'], headers['content-type'], JSON.parse(await text(stream))];
  }
  const check = (pei: string) => ask(`/n5g-eir-eic/v1/equipment-status?pei=${pei}&supi=imsi-214011001388741`);
  await ask('/devices/flags', { records: [{ imei: '35209900176148', action: 'I', reason: '0011' }] });
  expect(await Promise.all(['imeisv-3520990017614801', 'imei-352099001761490', 'mac-00'].map(check))).toMatchObject([
    [200, 'application/json', { status: 'BLACKLISTED' }],
    [200, 'application/json', { status: 'WHITELISTED' }],
    [400, 'application/problem+json', { status: 400 }],
  ]);

  // A first byte alone does not tell the two apart.
  const socket = connectTcp(Number(new URL(hub.url).port), '127.0.0.1').setNoDelay();
  socket.write('P');
  await sleep(20);
  socket.write('OST /devices/flags HTTP/1.1\r\nHost: hub\r\nConnection: close\r\n\r\n');
  expect(await text(socket)).toMatch(/^HTTP\/1.1 401/);
});

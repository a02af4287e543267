import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { backUp } from '../../server/backup/back-up.ts';
import { restore } from '../../server/backup/restore.ts';
import { serve } from '../../server/serve.ts';
import { Client } from '../support/client.ts';
import { temporaryDirectory } from '../support/command.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { logIn } from '../support/sftp.ts';
import { sftpSuite } from './suite.ts';

sftpSuite(embeddedHome);

async function hostKeyOf(data: string) {
  const hub = await serve({ data, port: 0, logLevel: 'error' });
  return new Client(hub.url).get('/sftp/host-key').finally(() => hub.close());
}

it('the host key outlasts a restart and a restore, and data that has none is backed up and gets one', async () => {
  const top = await temporaryDirectory();
  const data = join(top, 'data');
  const key = await hostKeyOf(data);
  expect(await hostKeyOf(data)).toEqual(key);
  await backUp(data, join(top, 'backup'));
  await restore(join(top, 'backup'), join(top, 'restored'));
  expect(await hostKeyOf(join(top, 'restored'))).toEqual(key);

  await rm(join(data, 'secrets/host-key'));
  await backUp(data, join(top, 'without'));
  expect(await hostKeyOf(data)).not.toEqual(key);
});

it('a hub closes at once, though a client is in the middle of an upload', async () => {
  const hub = await embeddedHome.startHub();
  const details = { id: '234/PLMN/001500', kind: 'cno' };
  const { secret } = await new Client(hub.url, hub.adminToken).ok('PUT', '/devices/organisations/GBVF', details);
  const sftp = await logIn(hub.sftpPort, { username: 'GBVF', password: secret });
  const handle = await sftp.open('/PRIVATE/GBVF/UPLOAD/A.UPD', 'w');
  const dropped = new Promise((resolve) => sftp.ssh.once('close', resolve));
  await sftp.writeAt(handle, 0, Buffer.from('10>'));

  const start = Date.now();
  await Promise.all([hub.close(), dropped]);

  expect(Date.now() - start).toBeLessThan(3000);
});

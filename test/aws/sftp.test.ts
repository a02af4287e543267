import { randomBytes } from 'node:crypto';
import { expect, it } from 'vitest';
import { startSftpHub } from '../sftp/hub.ts';
import { sftpSuite } from '../sftp/suite.ts';
import { logIn } from '../support/sftp.ts';
import { mexicoAndDevices } from './homes.ts';

const MB = 1024 * 1024;

sftpSuite(mexicoAndDevices);

it('a download from S3 starts anywhere, and fails rather than go on in a file that has replaced it', async () => {
  const { hub, port, logins } = await startSftpHub(mexicoAndDevices);
  const [path, content] = ['/PUBLIC/FULL/FORMAT1/BLACK.FUL', randomBytes(6 * MB)];
  await hub.platform.files.write(`devices${path}`, content);
  // OpenSSH's first choice, for which the bundle carries WebAssembly.
  const sftp = await logIn(port, { ...logins.GBVF, algorithms: { cipher: ['chacha20-poly1305@openssh.com'] } });
  const handle = await sftp.open(path, 'r');
  expect(await sftp.readAt(handle, 5 * MB - 10, 20)).toEqual(content.subarray(5 * MB - 10, 5 * MB + 10));

  await hub.platform.files.write(`devices${path}`, randomBytes(6 * MB));

  await expect(sftp.readAt(handle, 0, 20)).rejects.toThrow('was replaced or removed');
});

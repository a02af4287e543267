import { once } from 'node:events';
import { parseArgs } from 'node:util';
import { awsPlatform } from '../shared/platform/aws/aws-platform.ts';
import { readEnvironment } from '../shared/platform/aws/environment.ts';
import { checkDataSet } from '../shared/platform/data-set.ts';
import type { Listening } from '../shared/platform/listeners.ts';
import { listenForSftp } from './sftp/listener.ts';

/** Runs the TCP listeners on AWS until ECS stops the task. The image's entry point is one call of this. */
export async function runContainer(services: readonly Listening[]): Promise<void> {
  const { values } = parseArgs({
    options: { host: { type: 'string', default: '127.0.0.1' }, 'sftp-port': { type: 'string', default: '0' } },
  });
  const platform = awsPlatform(readEnvironment(process.env), { lasting: true });
  await checkDataSet(platform.store, platform.sandbox);
  const sftp = await listenForSftp(platform, services, { host: values.host, port: Number(values['sftp-port']) });
  const stopped = once(process, 'SIGTERM');
  platform.log.info('Ready', { sftpPort: sftp.port });
  await stopped;
  await sftp.close();
}

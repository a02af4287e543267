import { once } from 'node:events';
import { parseArgs } from 'node:util';
import { awsPlatform } from '../shared/platform/aws/aws-platform.ts';
import { readEnvironment } from '../shared/platform/aws/environment.ts';
import { checkDataSet } from '../shared/platform/data-set.ts';
import { sftpServices, type Listening } from '../shared/platform/listeners.ts';
import { listenForLinks } from './link/listener.ts';
import { listenForSftp } from './sftp/listener.ts';
import { listenForSite } from './site/listener.ts';

const port = { type: 'string', default: '0' } as const;

/** Runs the TCP listeners on AWS until ECS stops the task. The image's entry point is one call of this. */
export async function runContainer(services: readonly Listening[]): Promise<void> {
  const { values } = parseArgs({
    options: {
      host: { type: 'string', default: '127.0.0.1' },
      'sftp-port': port,
      'https-port': port,
      'http-port': port,
      'se-port': port,
      'pl-port': port,
    },
  });
  const platform = awsPlatform(readEnvironment(process.env), { lasting: true });
  await checkDataSet(platform.store, platform.sandbox);
  const { host } = values;
  const sftp =
    sftpServices(services).length > 0
      ? await listenForSftp(platform, services, { host, port: Number(values['sftp-port']) })
      : undefined;
  const site = await listenForSite(platform, services, 'site', {
    host,
    port: Number(values['https-port']),
    plainPort: Number(values['http-port']),
  });
  const links = await listenForLinks(platform, services, { host, port: Number(values['se-port']) });
  const mutual = await listenForSite(platform, services, 'mutualSite', { host, port: Number(values['pl-port']) });
  const stopped = once(process, 'SIGTERM');
  platform.log.info('Ready', {
    sftpPort: sftp?.port,
    httpsPort: site?.port,
    httpPort: site?.plainPort,
    sePort: links?.port,
    plPort: mutual?.port,
  });
  await stopped;
  await Promise.all([sftp?.close(), site?.close(), links?.close(), mutual?.close()]);
}

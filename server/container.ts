import { once } from 'node:events';
import { parseArgs } from 'node:util';
import { awsPlatform } from '../shared/platform/aws/aws-platform.ts';
import { readEnvironment } from '../shared/platform/aws/environment.ts';
import { checkDataSet } from '../shared/platform/data-set.ts';
import type { Listening } from '../shared/platform/listeners.ts';
import type { Platform } from '../shared/platform/platform.ts';
import { flagOfPort, MAIL_PORT_NAMES } from './endpoint.ts';
import { listenForLinks } from './link/listener.ts';
import type { MailListeners, MailOptions } from './mail/listeners.ts';
import { listenForSftp } from './sftp/listener.ts';
import { listenForSite } from './site/listener.ts';

const OPTIONS = [
  'host',
  'sftp-port',
  'https-port',
  'http-port',
  'se-port',
  'pl-port',
  ...MAIL_PORT_NAMES.map(flagOfPort),
];

/**
 * Runs the TCP listeners whose ports it is given, on AWS, until ECS stops the task. The image's entry point is one call
 * of this.
 */
export async function runContainer(
  services: readonly Listening[],
  listenForMail?: (platform: Platform, options: MailOptions) => Promise<MailListeners>,
): Promise<void> {
  const { values } = parseArgs({
    options: Object.fromEntries(OPTIONS.map((name) => [name, { type: 'string' } as const])),
  });
  const platform = awsPlatform(readEnvironment(process.env), { lasting: true });
  await checkDataSet(platform.store, platform.sandbox);
  const host = values.host ?? '127.0.0.1';
  const portOf = (flag: string): number | undefined => (values[flag] === undefined ? undefined : Number(values[flag]));
  const ifAsked = async <T>(
    flag: string,
    listen: (at: { host: string; port: number }) => Promise<T> | undefined,
  ): Promise<T | undefined> => (values[flag] === undefined ? undefined : listen({ host, port: portOf(flag)! }));
  const sftp = await ifAsked('sftp-port', (at) => listenForSftp(platform, services, at));
  const site = await ifAsked('https-port', (at) =>
    listenForSite(platform, services, 'site', { ...at, plainPort: portOf('http-port') }),
  );
  const links = await ifAsked('se-port', (at) => listenForLinks(platform, services, at));
  const mutual = await ifAsked('pl-port', (at) => listenForSite(platform, services, 'mutualSite', at));
  const ports = Object.fromEntries(MAIL_PORT_NAMES.map((name) => [name, portOf(flagOfPort(name))]));
  const mail = await ifAsked('smtp-port', () => listenForMail?.(platform, { host, ports }));
  const stopped = once(process, 'SIGTERM');
  platform.log.info('Ready', {
    sftpPort: sftp?.port,
    httpsPort: site?.port,
    httpPort: site?.plainPort,
    sePort: links?.port,
    plPort: mutual?.port,
    ...mail?.ports,
  });
  await stopped;
  await Promise.all([sftp?.close(), site?.close(), links?.close(), mutual?.close(), mail?.close()]);
}

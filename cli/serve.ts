import { readFile } from 'node:fs/promises';
import { USUAL_MAIL_PORTS, type MailPorts } from '../server/endpoint.ts';
import { serve } from '../server/serve.ts';
import { loadServices } from '../server/services.ts';
import { Problem } from '../shared/platform/http/problem.ts';
import type { LogLevel } from '../shared/platform/log.ts';
import type { Platform } from '../shared/platform/platform.ts';
import type { Instant } from '../shared/platform/time/instant.ts';
import type { Identity } from '../shared/platform/tls/certificates.ts';
import { checkTls } from '../shared/platform/tls/check-tls.ts';
import { declareOutage } from '../shared/porting/mx/reference/outages.ts';
import { CommandError } from './api.ts';
import { serveUntilStopped } from './until-stopped.ts';

export const SFTP_PORT = 2222;
export const SPDC_PORT = 8443;
export const SPDC_PLAIN_PORT = 8480;
export const SE_PORT = 6391;
export const PL_PORT = 8448;

export interface ServeFlags extends MailPorts {
  readonly services?: readonly string[];
  readonly data: string;
  readonly port: number;
  readonly sftpPort?: number;
  readonly spdcPort?: number;
  readonly spdcPlainPort?: number;
  readonly sePort?: number;
  readonly plPort?: number;
  readonly spdcCert?: string;
  readonly spdcKey?: string;
  readonly host: string;
  readonly clock?: Instant;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly outageSince?: Instant;
  readonly logLevel: LogLevel;
}

/** Reads the files of `--NAME-cert` and `--NAME-key`. */
async function readIdentity(name: string, certFile?: string, keyFile?: string): Promise<Identity | undefined> {
  if (certFile === undefined && keyFile === undefined) return undefined;
  if (certFile === undefined || keyFile === undefined)
    throw new CommandError(`Give --${name}-cert and --${name}-key together.`);
  const identity = { cert: await readFile(certFile, 'utf8'), key: await readFile(keyFile, 'utf8') };
  try {
    checkTls(`--${name}-cert with --${name}-key`, identity);
  } catch (error) {
    throw new CommandError((error as Problem).message);
  }
  return identity;
}

export async function serveCommand(flags: ServeFlags): Promise<void> {
  const { tlsCert, tlsKey, spdcCert, spdcKey, outageSince, ...options } = flags;
  const tls = await readIdentity('tls', tlsCert, tlsKey);
  const spdcTls = await readIdentity('spdc', spdcCert, spdcKey);
  // A log that cannot be written, as on a full disk, must not end the hub.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  const prepare = async (platform: Platform): Promise<void> => {
    if (outageSince === undefined) return;
    const outage = { from: outageSince, until: await platform.clock.now() };
    await declareOutage(platform, outage, { actor: 'admin' }, 'The hub was down.').catch((error: Error) => {
      throw error instanceof Problem
        ? new CommandError('--outage-since must be in the past, by 30 days at most.')
        : error;
    });
  };
  const usual =
    options.port === 0
      ? {}
      : {
          sftpPort: SFTP_PORT,
          spdcPort: SPDC_PORT,
          spdcPlainPort: SPDC_PLAIN_PORT,
          sePort: SE_PORT,
          plPort: PL_PORT,
          ...USUAL_MAIL_PORTS,
        };
  const services = await loadServices(flags.services);
  await serveUntilStopped(await serve({ ...usual, ...options, services, tls, spdcTls, prepare }));
}

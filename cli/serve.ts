import { readFile } from 'node:fs/promises';
import { serve, type Hub } from '../server/serve.ts';
import { Problem } from '../shared/platform/http/problem.ts';
import type { LogLevel } from '../shared/platform/log.ts';
import type { Platform } from '../shared/platform/platform.ts';
import type { Instant } from '../shared/platform/time/instant.ts';
import { declareOutage } from '../shared/porting/mx/reference/outages.ts';
import { CommandError } from './api.ts';

export const SFTP_PORT = 2222;

export interface ServeFlags {
  readonly data: string;
  readonly port: number;
  readonly sftpPort?: number;
  readonly host: string;
  readonly clock?: Instant;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly outageSince?: Instant;
  readonly logLevel: LogLevel;
}

export async function serveCommand({ tlsCert, tlsKey, outageSince, ...options }: ServeFlags): Promise<void> {
  if ((tlsCert === undefined) !== (tlsKey === undefined))
    throw new CommandError('Give --tls-cert and --tls-key together.');
  const tls = tlsCert && tlsKey ? { cert: await readFile(tlsCert), key: await readFile(tlsKey) } : undefined;
  // A log that cannot be written, as on a full disk, must not end the hub.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  const prepare = async (platform: Platform): Promise<void> => {
    if (outageSince === undefined) return;
    const outage = { from: outageSince, until: await platform.clock.now() };
    await declareOutage(platform, outage, 'admin', 'The hub was down.').catch((error: Error) => {
      throw error instanceof Problem
        ? new CommandError('--outage-since must be in the past, by 30 days at most.')
        : error;
    });
  };
  const sftpPort = options.sftpPort ?? (options.port === 0 ? 0 : SFTP_PORT);
  await serveUntilStopped(await serve({ ...options, sftpPort, tls, prepare }));
}

/** Closes the hub at the first Ctrl-C or SIGTERM. A second one ends the process at once, which loses nothing. */
export async function serveUntilStopped(hub: Hub): Promise<void> {
  await new Promise<void>((resolve) => {
    const stop = (): void => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      resolve();
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
  await hub.close();
}

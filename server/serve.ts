import { once } from 'node:events';
import { rm } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { isIPv6, type AddressInfo } from 'node:net';
import { manifest } from '../functions/manifest.ts';
import { LINK_PREFIX } from '../shared/platform/embedded/directory-files.ts';
import { writeDurably } from '../shared/platform/embedded/durable-file.ts';
import { createLog, type LogLevel } from '../shared/platform/log.ts';
import { deployed, type Service } from '../shared/platform/manifest.ts';
import type { Platform } from '../shared/platform/platform.ts';
import type { Instant } from '../shared/platform/time/instant.ts';
import { openDataDirectory } from './data-directory.ts';
import { endpointFile, type Endpoint } from './endpoint.ts';
import { serveFileLink } from './file-links.ts';
import { startFunctions, type RunningFunctions } from './functions.ts';
import { httpGateway } from './http-gateway.ts';
import { addHttp2, ALPN_PROTOCOLS } from './http2.ts';
import { listenForSftp, type SftpListener } from './sftp/listener.ts';

export interface ServeOptions {
  readonly data: string;
  /** 0 takes a free port. */
  readonly port: number;
  /** @default a free port */
  readonly sftpPort?: number;
  /** @default loopback */
  readonly host?: string;
  /** Makes a new data set a sandbox whose clock stands at this instant. */
  readonly clock?: Instant;
  readonly tls?: { readonly cert: Buffer; readonly key: Buffer };
  readonly logLevel?: LogLevel;
  readonly services?: readonly Service[];
  /** Runs once the data is open, before any timer or request. */
  readonly prepare?: (platform: Platform) => Promise<void>;
}

export interface Hub extends Endpoint {
  readonly sandbox: boolean;
  close(): Promise<void>;
}

// Longer than clients keep an idle connection, so that they close it first and never write to a closing one.
const KEEP_ALIVE_MS = 65_000;
const CLOSE_GRACE_MS = 5000;

/** Starts the embedded home, and resolves when it is ready. */
export async function serve(options: ServeOptions): Promise<Hub> {
  const { data, host = '127.0.0.1', tls } = options;
  const log = createLog(options.logLevel ?? 'info');
  const server = tls ? createTlsServer({ ...tls, ALPNProtocols: ALPN_PROTOCOLS }) : createServer();
  const closeHttp2 = addHttp2(server);
  const platform = await openDataDirectory(data, log, options.clock);
  let functions: RunningFunctions | undefined;
  let sftp: SftpListener | undefined;

  async function close(): Promise<void> {
    await rm(endpointFile(data), { force: true });
    await sftp?.close();
    const impatience = setTimeout(() => (server.closeAllConnections(), closeHttp2(true)), CLOSE_GRACE_MS);
    closeHttp2(false);
    await new Promise((resolve) => server.close(resolve));
    clearTimeout(impatience);
    await functions?.stop();
    await platform.store.close();
  }

  try {
    // One left by a crash would send clients to a port that is no longer ours.
    await rm(endpointFile(data), { force: true });
    await options.prepare?.(platform);
    functions = await startFunctions(platform, deployed(options.services ?? manifest, platform.sandbox));
    const { bindings, arrivals } = functions;
    const gateway = httpGateway(bindings, log);
    server.keepAliveTimeout = KEEP_ALIVE_MS;
    server.on('request', (request: IncomingMessage, response: ServerResponse) => {
      const isLink = request.url?.startsWith(LINK_PREFIX);
      (isLink ? serveFileLink(platform, arrivals, request, response) : gateway(request, response)).catch(
        (error: unknown) => {
          log.warn('A transfer broke off', { error });
          response.destroy();
        },
      );
    });
    await once(server.listen(options.port, host), 'listening');
    sftp = await listenForSftp(platform, options.services ?? manifest, { host, port: options.sftpPort ?? 0 });

    const url = `${tls ? 'https' : 'http'}://${reachable(host)}:${(server.address() as AddressInfo).port}`;
    const endpoint: Endpoint = { url, adminToken: await platform.secrets.get('admin-token'), sftpPort: sftp.port };
    await writeDurably(endpointFile(data), `${JSON.stringify(endpoint, null, 2)}\n`);
    log.info('Ready', { url, sftpPort: sftp.port, data, sandbox: platform.sandbox });
    return { ...endpoint, sandbox: platform.sandbox, close };
  } catch (error) {
    await close();
    throw error;
  }
}

function reachable(host: string): string {
  if (host === '0.0.0.0' || host === '::') return '127.0.0.1';
  return isIPv6(host) ? `[${host}]` : host;
}

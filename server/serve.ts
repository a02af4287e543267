import { once } from 'node:events';
import { rm } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { isIPv6, type AddressInfo } from 'node:net';
import { LINK_PREFIX } from '../shared/platform/embedded/directory-files.ts';
import { writeDurably } from '../shared/platform/embedded/durable-file.ts';
import { mailAccess } from '../shared/platform/listeners.ts';
import { createLog, type LogLevel } from '../shared/platform/log.ts';
import { deployed, type Service } from '../shared/platform/manifest.ts';
import type { Platform } from '../shared/platform/platform.ts';
import type { Instant } from '../shared/platform/time/instant.ts';
import type { Identity } from '../shared/platform/tls/certificates.ts';
import { openDataDirectory } from './data-directory.ts';
import { caFile, endpointFile, MAIL_PORT_NAMES, seCaFile, type Endpoint, type MailPorts } from './endpoint.ts';
import { serveFileLink } from './file-links.ts';
import { startFunctions, type RunningFunctions } from './functions.ts';
import { CLOSE_GRACE_MS, httpGateway, KEEP_ALIVE_MS } from './http-gateway.ts';
import { addHttp2, ALPN_PROTOCOLS } from './http2.ts';
import { listenForLinks, type LinkListener } from './link/listener.ts';
import type { MailListeners } from './mail/listeners.ts';
import { openPages } from './pages.ts';
import { loadServices } from './services.ts';
import { listenForSftp, type SftpListener } from './sftp/listener.ts';
import { listenForSite, type SiteListener } from './site/listener.ts';

/** Each mail port is by default a free one. */
export interface ServeOptions extends MailPorts {
  readonly data: string;
  /** 0 takes a free port. */
  readonly port: number;
  /** @default a free port */
  readonly sftpPort?: number;
  /** The handset configuration server's, for HTTPS and for plain HTTP. @default free ports */
  readonly spdcPort?: number;
  readonly spdcPlainPort?: number;
  /** @default one from the hub's own authority */
  readonly spdcTls?: Identity;
  /** Sweden's frames over TLS, with the certificate of `tls` if there is one. @default a free port */
  readonly sePort?: number;
  /** Poland's web service, over mutual TLS. @default a free port */
  readonly plPort?: number;
  /** @default loopback */
  readonly host?: string;
  /** Makes a new data set a sandbox whose clock stands at this instant. */
  readonly clock?: Instant;
  readonly tls?: Identity;
  readonly logLevel?: LogLevel;
  readonly services?: readonly Service[];
  /** Runs once the data is open, before any timer or request. */
  readonly prepare?: (platform: Platform) => Promise<void>;
}

export interface Hub extends Endpoint {
  readonly sandbox: boolean;
  close(): Promise<void>;
}

/** Starts the embedded home, and resolves when it is ready. */
export async function serve(options: ServeOptions): Promise<Hub> {
  const { data, host = '127.0.0.1', tls, spdcPort = 0, spdcPlainPort = 0 } = options;
  const services = options.services ?? (await loadServices());
  const log = createLog(options.logLevel ?? 'info');
  const server = tls ? createTlsServer({ ...tls, ALPNProtocols: ALPN_PROTOCOLS }) : createServer();
  const closeHttp2 = addHttp2(server);
  const platform = await openDataDirectory(data, log, options.clock);
  let functions: RunningFunctions | undefined;
  let sftp: SftpListener | undefined;
  let site: SiteListener | undefined;
  let mutual: SiteListener | undefined;
  let links: LinkListener | undefined;
  let mail: MailListeners | undefined;

  async function close(): Promise<void> {
    await rm(endpointFile(data), { force: true });
    await Promise.all([sftp?.close(), site?.close(), links?.close(), mutual?.close(), mail?.close()]);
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
    functions = await startFunctions(platform, deployed(services, platform.sandbox));
    const { bindings, arrivals } = functions;
    const gateway = httpGateway(bindings, log);
    const pages = await openPages();
    server.keepAliveTimeout = KEEP_ALIVE_MS;
    server.on('request', (request: IncomingMessage, response: ServerResponse) => {
      const isLink = request.url?.startsWith(LINK_PREFIX);
      const answering = isLink
        ? serveFileLink(platform, arrivals, request, response)
        : (pages(request, response) ?? gateway(request, response));
      answering.catch((error: unknown) => {
        log.warn('A transfer broke off', { error });
        response.destroy();
      });
    });
    await once(server.listen(options.port, host), 'listening');
    sftp = await listenForSftp(platform, services, { host, port: options.sftpPort ?? 0 });
    const siteOptions = { host, port: spdcPort, plainPort: spdcPlainPort, identity: options.spdcTls };
    site = await listenForSite(platform, services, 'site', siteOptions);
    links = await listenForLinks(platform, services, { host, port: options.sePort ?? 0, identity: tls });
    if (links) await writeDurably(seCaFile(data), links.ca);
    mutual = await listenForSite(platform, services, 'mutualSite', { host, port: options.plPort ?? 0 });
    const forMail = mailAccess(services);
    if (forMail) {
      const { listenForMail } = await import('./mail/listeners.ts');
      const ports = Object.fromEntries(MAIL_PORT_NAMES.map((name) => [name, options[name] ?? 0]));
      mail = await listenForMail(platform, forMail, { host, ports, identity: tls });
    }
    const authorities = [site, mail].flatMap((listener) => (listener ? [`${listener.ca.trimEnd()}\n`] : []));
    if (authorities.length > 0) await writeDurably(caFile(data), authorities.join(''));

    const url = `${tls ? 'https' : 'http'}://${reachable(host)}:${(server.address() as AddressInfo).port}`;
    const endpoint: Endpoint = {
      url,
      adminToken: await platform.secrets.get('admin-token'),
      sftpPort: sftp.port,
      ...(site && {
        spdcUrl: `https://${reachable(host)}:${site.port}`,
        spdcPlainUrl: `http://${reachable(host)}:${site.plainPort}`,
      }),
      ...(authorities.length > 0 && { caFile: caFile(data) }),
      ...mail?.ports,
      ...(links && { sePort: links.port, seCaFile: seCaFile(data) }),
      ...(mutual && { plUrl: `https://${reachable(host)}:${mutual.port}` }),
    };
    await writeDurably(endpointFile(data), `${JSON.stringify(endpoint, null, 2)}\n`);
    log.info('Ready', { url, sftpPort: sftp.port, spdcUrl: endpoint.spdcUrl, data, sandbox: platform.sandbox });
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

import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import type { AddressInfo, Socket } from 'node:net';
import { restrict } from '../../shared/platform/access.ts';
import { siteAccess, siteService, type Listening, type SiteKind } from '../../shared/platform/listeners.ts';
import type { Platform } from '../../shared/platform/platform.ts';
import type { Identity } from '../../shared/platform/tls/certificates.ts';
import { Certificates } from '../certificates.ts';
import { CLOSE_GRACE_MS, KEEP_ALIVE_MS } from '../http-gateway.ts';
import { exchange } from './exchange.ts';

export interface SiteOptions {
  readonly host: string;
  readonly port: number;
  /** Without it, there is no plain HTTP. */
  readonly plainPort?: number;
  /** The operator's own certificate. */
  readonly identity?: Identity;
}

export interface SiteListener {
  readonly port: number;
  readonly plainPort?: number;
  /** The certificate of the hub's authority, in PEM. */
  readonly ca: string;
  close(): Promise<void>;
}

// A handset on a poor link is slow, but a request is small.
const PATIENCE = { headersTimeout: 30_000, requestTimeout: 30_000, keepAliveTimeout: KEEP_ALIVE_MS };

/** Serves a service's site, in either home. Undefined if no service has one. */
export async function listenForSite(
  whole: Platform,
  services: readonly Listening[],
  kind: SiteKind,
  { host, port, plainPort, identity }: SiteOptions,
): Promise<SiteListener | undefined> {
  const service = siteService(services, kind);
  if (!service) return undefined;
  const platform = restrict(whole, siteAccess(services, kind));
  const { log } = platform;
  const site = await service.site.open(platform);
  const certificates = new Certificates(platform, service.name, site, host, identity, kind === 'mutualSite');

  const handle = (request: IncomingMessage, response: ServerResponse): void =>
    void exchange(site, request, response).catch((error: unknown) => {
      if (request.complete) log.error('A request failed', { listener: service.name, error });
      response.destroy();
    });
  const tls = { ...(await certificates.options()), handshakeTimeout: 30_000 };
  const secure = createTlsServer({ ...PATIENCE, ...tls }, handle);
  const plain = createServer(PATIENCE, handle);
  const stopRenewing = certificates.keepRenewed(secure);

  // One that is still in its handshake is not yet known to the HTTP server.
  const sockets = new Set<Socket>();
  const servers: Server[] = [secure, plain];
  for (const server of servers)
    server.on('connection', (socket: Socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));

  async function close(): Promise<void> {
    stopRenewing();
    const impatience = setTimeout(() => sockets.forEach((socket) => socket.destroy()), CLOSE_GRACE_MS);
    await Promise.all(servers.map((server) => new Promise((resolve) => server.close(resolve))));
    clearTimeout(impatience);
    await site.close?.();
  }

  const listen = async (server: Server, wanted: number): Promise<number> => {
    await once(server.listen(wanted, host), 'listening');
    return (server.address() as AddressInfo).port;
  };
  try {
    const ports = {
      port: await listen(secure, port),
      plainPort: plainPort === undefined ? undefined : await listen(plain, plainPort),
    };
    return { ...ports, ca: certificates.ca, close };
  } catch (error) {
    await close();
    throw error;
  }
}

import { once } from 'node:events';
import type { AddressInfo, Socket } from 'node:net';
import { createServer, type TLSSocket } from 'node:tls';
import { restrict } from '../../shared/platform/access.ts';
import { isSecretOf } from '../../shared/platform/credentials.ts';
import { linkAccess, linkService, type Listening } from '../../shared/platform/listeners.ts';
import type { Platform } from '../../shared/platform/platform.ts';
import { MINUTE } from '../../shared/platform/time/instant.ts';
import type { Identity } from '../../shared/platform/tls/certificates.ts';
import { Certificates } from '../certificates.ts';
import { Seats } from '../seats.ts';
import { LIMITS, type Limits } from './limits.ts';
import { chunksOf, logIn } from './login.ts';
import { MailTurn } from './mail-turn.ts';
import { Session } from './session.ts';

export interface LinkOptions {
  readonly host: string;
  /** 0 takes a free port. */
  readonly port: number;
  /** The operator's own certificate. */
  readonly identity?: Identity;
  readonly limits?: Partial<Limits>;
}

export interface LinkListener {
  readonly port: number;
  /** The certificate of the service's authority, in PEM. */
  readonly ca: string;
  /** Drops every connection, and waits for any frame that is being decided. */
  close(): Promise<void>;
}

/** Serves a service's frames over TLS, in either home. Undefined if no service has a link. */
export async function listenForLinks(
  whole: Platform,
  services: readonly Listening[],
  options: LinkOptions,
): Promise<LinkListener | undefined> {
  const served = linkService(services);
  if (!served) return undefined;
  const { name: service } = served;
  const platform = restrict(whole, linkAccess(services));
  const { store, log } = platform;
  const limits = { ...LIMITS, ...options.limits };
  const link = served.link.open(platform);
  const [strangers, parties] = [new Seats(limits.strangersAnAddress), new Seats(limits.connectionsAParty)];
  const sessions = new Map<Session, string>();
  const ring = (rung: readonly string[]): void =>
    sessions.forEach((party, session) => rung.includes(party) && session.ring());

  async function converse(socket: TLSSocket): Promise<void> {
    const address = socket.remoteAddress ?? '';
    const impatience = setTimeout(() => socket.destroy(), limits.loginMs);
    socket.on('error', () => undefined).on('close', () => clearTimeout(impatience));
    const refuse = (reason: string): void => {
      log.info('A link was refused', { listener: service, address, reason });
      socket.end(`ERROR ${reason}\r\n`, () => socket.destroy());
    };
    const enter = strangers.take(address);
    if (!enter) return refuse('Too many connections from your address have yet to log in.');
    const login = await logIn(store, service, chunksOf(socket), limits.loginBytes).finally(enter);
    if (typeof login === 'string') return refuse(login);
    const { party, secret, receipts, rest } = login;
    const leave = parties.take(party);
    if (!leave) return refuse(`You have ${limits.connectionsAParty} connections, which is the most.`);
    clearTimeout(impatience);
    log.info('A link was opened', { listener: service, party, address, receipts });
    socket.write('OK\r\n');
    const turn = new MailTurn(platform, service, party, limits);
    const isStillAdmitted = (): Promise<boolean> => isSecretOf(store, service, party, secret);
    const session = new Session(socket, { party, receipts, link, turn, limits, isStillAdmitted, ring });
    sessions.set(session, party);
    await session.run(rest).finally(() => (sessions.delete(session), leave()));
  }

  const conversations = new Set<Promise<void>>();
  const certificates = new Certificates(platform, service, {}, options.host, options.identity);
  // The load balancer forgets a connection that is silent for 350 seconds.
  const tcp = { allowHalfOpen: true, noDelay: true, keepAlive: true, keepAliveInitialDelay: MINUTE };
  const server = createServer(
    { ...(await certificates.options()), ...tcp, handshakeTimeout: limits.loginMs },
    (socket) => {
      const conversation = converse(socket)
        .catch((error: unknown) => (log.error('A link failed', { listener: service, error }), void socket.destroy()))
        .finally(() => conversations.delete(conversation));
      conversations.add(conversation);
    },
  );
  server.maxConnections = limits.connections;
  const sockets = new Set<Socket>();
  server.on('connection', (socket: Socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));
  server.on('tlsClientError', (_error, socket) => socket.destroy());
  await once(server.listen(options.port, options.host), 'listening');
  const stopRenewing = certificates.keepRenewed(server);

  return {
    port: (server.address() as AddressInfo).port,
    ca: certificates.ca,
    async close() {
      stopRenewing();
      server.close();
      for (const socket of sockets) socket.destroy();
      await Promise.all(conversations);
    },
  };
}

import { once, setMaxListeners } from 'node:events';
import { createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { DOCOMO, STANDARD } from '../../shared/mail/imap/profiles.ts';
import { MAIL } from '../../shared/mail/service.ts';
import { readSettings } from '../../shared/mail/settings.ts';
import { restrict, type Access } from '../../shared/platform/access.ts';
import { lineOf } from '../../shared/platform/line-of.ts';
import type { Platform } from '../../shared/platform/platform.ts';
import { MINUTE, SECOND } from '../../shared/platform/time/instant.ts';
import { authorityOf } from '../../shared/platform/tls/authority.ts';
import type { Identity } from '../../shared/platform/tls/certificates.ts';
import { MAIL_PORT_NAMES, type MailPorts } from '../endpoint.ts';
import type { Visit } from './client.ts';
import { imapFarewell, serveImap } from './imap/converse.ts';
import { LIMITS, type Limits } from './limits.ts';
import { Office } from './office.ts';
import { pop3Farewell, servePop3 } from './pop3.ts';
import { serveSmtp, smtpFarewell } from './smtp.ts';
import { MailTls, type TlsKind } from './tls.ts';

interface Protocol {
  /** For a port whose connections start with TLS. */
  readonly tls?: TlsKind;
  readonly serve: (visit: Visit) => Promise<void>;
  readonly farewell: (reason: string) => string;
}

const smtp: Protocol = { serve: serveSmtp, farewell: smtpFarewell };
const imap: Protocol = { serve: (visit) => serveImap(visit, STANDARD), farewell: imapFarewell(STANDARD) };
const pop3: Protocol = { serve: servePop3, farewell: pop3Farewell };

const PROTOCOLS: Record<keyof MailPorts, Protocol> = {
  smtpPort: smtp,
  smtpsPort: { ...smtp, tls: 'standard' },
  imapPort: imap,
  imapsPort: { ...imap, tls: 'standard' },
  pop3Port: pop3,
  pop3sPort: { ...pop3, tls: 'standard' },
  docomoPort: { tls: 'docomo', serve: (visit) => serveImap(visit, DOCOMO), farewell: imapFarewell(DOCOMO) },
};

const CLOSE_GRACE_MS = 5 * SECOND;
// Past the limit on connections, so many may be told why they are turned away. Others are just dropped.
const TURNED_AWAY = 100;

export interface MailOptions {
  readonly host: string;
  /** Only these are opened. 0 takes a free one. */
  readonly ports: MailPorts;
  /** The operator's own certificate. */
  readonly identity?: Identity;
  readonly limits?: Partial<Limits>;
}

export interface MailListeners {
  readonly ports: MailPorts;
  /** The certificate of the service's authority, in PEM. */
  readonly ca: string;
  /** Lets each command that is under way finish, and says goodbye. */
  close(): Promise<void>;
}

/** Serves SMTP, IMAP and POP3, in either home. */
export async function listenForMail(whole: Platform, access: Access, options: MailOptions): Promise<MailListeners> {
  const platform = restrict(whole, access);
  const limits = { ...LIMITS, ...options.limits };
  const { cert: ca } = await authorityOf(platform, MAIL);
  const office = new Office(platform, limits, new MailTls(platform, options.host, options.identity));
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  const [servers, visits] = [[] as Server[], new Map<Promise<void>, Socket>()];

  async function receive(plain: Socket, { tls, serve, farewell }: Protocol): Promise<void> {
    const address = plain.remoteAddress ?? '';
    const settings = await readSettings(platform.store);
    const seat = office.seats.take('connections', settings.connections);
    const asStranger = seat && office.seats.take(`stranger ${lineOf(address)}`, limits.strangersAnAddress);
    const atTheDoor = asStranger ? undefined : office.seats.take('turned away', TURNED_AWAY);
    try {
      if (!asStranger && !atTheDoor) return void plain.destroy();
      const socket = tls ? await office.tls.secure(plain, tls, limits.handshakeMs) : plain;
      if (!socket) return;
      if (asStranger)
        return await serve({ office, settings, socket, address, onLogin: asStranger, closing: closing.signal });
      socket.end(farewell('There are too many connections. Try again later.'), () => socket.destroy());
    } finally {
      for (const leave of [seat, asStranger, atTheDoor]) leave?.();
    }
  }

  async function close(): Promise<void> {
    for (const server of servers) server.close();
    closing.abort();
    const impatience = setTimeout(() => visits.forEach((socket) => socket.destroy()), CLOSE_GRACE_MS);
    await Promise.all(visits.keys());
    clearTimeout(impatience);
    office.silences.close();
  }

  const ports: { -readonly [Name in keyof MailPorts]: number } = {};
  // The load balancer forgets a connection that is silent for 350 seconds.
  const tcp = { allowHalfOpen: true, noDelay: true, keepAlive: true, keepAliveInitialDelay: MINUTE };
  try {
    for (const name of MAIL_PORT_NAMES.filter((one) => options.ports[one] !== undefined)) {
      const server = createServer(tcp, (socket) => {
        socket.on('error', () => undefined);
        const visit = receive(socket, PROTOCOLS[name])
          .catch((error: unknown) => (platform.log.error('A mail connection failed', { error }), void socket.destroy()))
          .finally(() => visits.delete(visit));
        visits.set(visit, socket);
      });
      servers.push(server);
      await once(server.listen(options.ports[name], options.host), 'listening');
      ports[name] = (server.address() as AddressInfo).port;
    }
  } catch (error) {
    await close();
    throw error;
  }
  return { ports, ca, close };
}

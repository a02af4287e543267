import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import ssh2, { type ServerConfig } from 'ssh2';
import { restrict } from '../../shared/platform/access.ts';
import { loginAccess, type Listening } from '../../shared/platform/listeners.ts';
import type { Platform } from '../../shared/platform/platform.ts';
import { hostKeyOf } from '../../shared/platform/ssh/host-key.ts';
import { Connection } from './connection.ts';
import { LIMITS, type Limits } from './limits.ts';
import { loginTo } from './login.ts';
import { Occupancy } from './occupancy.ts';

export interface SftpOptions {
  readonly host: string;
  /** 0 takes a free port. */
  readonly port: number;
  readonly limits?: Partial<Limits>;
}

export interface SftpListener {
  readonly port: number;
  /** Drops every connection, and waits for any file that is being stored. */
  close(): Promise<void>;
}

/** Serves each service's tree to its parties. */
export async function listenForSftp(
  platform: Platform,
  services: readonly Listening[],
  options: SftpOptions,
): Promise<SftpListener> {
  const { log } = platform;
  const limits = { ...LIMITS, ...options.limits };
  const listener = { login: loginTo(platform, services), occupancy: new Occupancy(limits), limits, log };
  const { privateKey } = await hostKeyOf(restrict(platform, loginAccess(services)).secrets);
  const config: ServerConfig = {
    hostKeys: [privateKey],
    ident: 'Portico',
    // ssh2 compresses on the thread that also serves the embedded home's routes.
    algorithms: { compress: ['none'] },
  };

  const connections = new Set<Connection>();
  const server = createServer({ noDelay: true }, (socket) => {
    const connection = new Connection(socket, listener);
    connections.add(connection);
    void connection.ended.then(() => connections.delete(connection));
    // A server for each socket, since ssh2 does not tell which socket a connection is on. It listens on nothing.
    if (!socket.destroyed) new ssh2.Server(config, (ssh) => connection.speak(ssh)).injectSocket(socket);
  });
  server.maxConnections = limits.connections;
  await once(server.listen(options.port, options.host), 'listening');
  server.on('error', (error) => log.error('The SFTP listener could not take a connection', { error }));

  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      server.close();
      for (const connection of connections) connection.close();
      await Promise.all([...connections].map(({ ended }) => ended));
    },
  };
}

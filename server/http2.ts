import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import { createServer, type Http2Session } from 'node:http2';
import type { Socket } from 'node:net';
import { Server as TlsServer, type TLSSocket } from 'node:tls';

export const ALPN_PROTOCOLS = ['h2', 'http/1.1'];

const PREFACE = 'PRI';
const SILENCE_MS = 60_000;
const MOST_STREAMS = 256;

/**
 * Lets a server's port speak HTTP/2 too, as a 5G core does: by ALPN over TLS, and otherwise with prior knowledge.
 * @returns ends those connections, gently or at once
 */
export function addHttp2(server: Server): (atOnce: boolean) => void {
  const [sessions, silent] = [new Set<Http2Session>(), new Set<Socket>()];
  const http2 = createServer({ settings: { maxConcurrentStreams: MOST_STREAMS } }, (request, response) => {
    request.headers.host ??= request.authority;
    // Its compatibility API is made to stand in for these.
    server.emit('request', request as unknown as IncomingMessage, response as unknown as ServerResponse);
  });
  http2.on('session', (session) => {
    sessions.add(session.on('close', () => sessions.delete(session)));
    session.setTimeout(10 * SILENCE_MS, () => session.close());
  });

  const event = server instanceof TlsServer ? 'secureConnection' : 'connection';
  const http1 = server.listeners(event).at(-1) as (this: Server, socket: Socket) => void;
  const handOver = (socket: Socket, isHttp2: boolean): void =>
    void (isHttp2 ? http2.emit('connection', socket) : http1.call(server, socket));

  function sniff(socket: Socket): void {
    let seen = Buffer.alloc(0);
    const drop = (): void => void (silent.delete(socket), socket.destroy());
    const look = (bytes: Buffer): void => {
      if ((seen = Buffer.concat([seen, bytes])).length < PREFACE.length) return;
      silent.delete(socket);
      socket.pause().setTimeout(0).off('data', look).off('error', drop).off('end', drop).off('timeout', drop);
      socket.unshift(seen);
      const isHttp2 = seen.toString('latin1', 0, PREFACE.length) === PREFACE;
      handOver(socket, isHttp2);
      if (!isHttp2) socket.resume();
    };
    silent.add(socket.setTimeout(SILENCE_MS).on('data', look).on('error', drop).on('end', drop).on('timeout', drop));
  }

  server.off(event, http1);
  server.on(
    event,
    event === 'connection' ? sniff : (socket: TLSSocket) => handOver(socket, socket.alpnProtocol === 'h2'),
  );
  return (atOnce) => {
    for (const socket of silent) socket.destroy();
    for (const session of sessions) session[atOnce ? 'destroy' : 'close']();
  };
}

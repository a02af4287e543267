import type { IncomingMessage, ServerResponse } from 'node:http';
import type { TLSSocket } from 'node:tls';
import type { Site, SiteAnswer } from '../../shared/platform/site.ts';
import { drain, endOfTurn } from '../http-gateway.ts';

const NO_BODY = Buffer.alloc(0);
const AUTHORITY = /^([\w-]{1,63}(?:\.[\w-]{1,63}){0,20}|\[[\da-f:.]{2,45}\])\.?(:\d{1,5})?$/;

const refusal = (status: number, body: string): SiteAnswer => ({
  status,
  headers: { 'content-type': 'text/plain; charset=utf-8', 'cache-control': 'no-store' },
  body: `${body}\n`,
});

/** Undefined for one that is too large. */
function readBody(request: IncomingMessage, most: number): Promise<Buffer | undefined> {
  return new Promise((resolve, reject) => {
    if (Number(request.headers['content-length']) > most) return resolve(undefined);
    const chunks: Buffer[] = [];
    let bytes = 0;
    request.on('data', (chunk: Buffer) => {
      if ((bytes += chunk.length) > most) resolve(undefined);
      else chunks.push(chunk);
    });
    request.on('end', () => resolve(Buffer.concat(chunks))).on('error', reject);
  });
}

async function answerOf(site: Site, request: IncomingMessage): Promise<SiteAnswer> {
  const { method = 'GET', url = '/', headers, socket } = request;
  const [, host, port = ''] = AUTHORITY.exec(headers.host?.toLowerCase() ?? '') ?? [];
  if (host === undefined) return refusal(400, 'The Host header is missing, or is no host name.');
  const body = method === 'POST' ? await readBody(request, site.maxBodyBytes) : NO_BODY;
  if (!body) {
    drain(request);
    return refusal(413, `A body may take ${site.maxBodyBytes} bytes.`);
  }
  await endOfTurn();
  // A gateway that acts as a proxy may leave the scheme and host in the target.
  const target = url.startsWith('/') ? url : url.replace(/^https?:\/\/[^/?]*/i, '');
  const mark = target.indexOf('?');
  return site.answer({
    method,
    host,
    authority: host + port,
    path: (mark < 0 ? target : target.slice(0, mark)) || '/',
    query: mark < 0 ? '' : target.slice(mark + 1),
    headers,
    body,
    address: socket.remoteAddress?.replace(/^::ffff:(?=\d+\.)/, '') ?? '',
    tls: 'encrypted' in socket ? (socket as TLSSocket) : undefined,
  });
}

/** Hands one request to the site, and sends its answer. */
export async function exchange(site: Site, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { status, headers, body = '' } = await answerOf(site, request);
  response.writeHead(status, { 'content-length': Buffer.byteLength(body), ...headers }).end(body);
}

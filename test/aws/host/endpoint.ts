import { EventEmitter, once } from 'node:events';
import { Agent, createServer, request as send, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { standIns } from './clients.ts';
import { needsOf, needsOfAnswer } from './iam/needs.ts';
import type { Role } from './iam/role.ts';
import { readSdkRequest, type SdkRequest } from './sdk-request.ts';
import { TableReads, type Reply } from './table-reads.ts';
import type { Json } from './template.ts';

/** A request that was allowed, with the stand-in's answer. */
export interface SdkCall extends SdkRequest {
  readonly status: number;
  readonly answer: Buffer;
  /** Of an object that it wrote. */
  readonly version?: string;
}

// `stream/consumers` goes through a Blob, which costs more than all the rest of a call.
const bytesOf = (message: IncomingMessage) =>
  new Promise<Buffer>((resolve, reject) => {
    const chunks: Buffer[] = [];
    message.on('data', (chunk) => chunks.push(chunk)).on('error', reject);
    message.on('end', () => resolve(Buffer.concat(chunks)));
  });

/** The only AWS that a hub's functions know of. It holds each request to its signer's role, and passes it on. */
export async function startEndpoint() {
  const roles = new Map<string, Role>();
  const denials = new Set<string>();
  const calls = new EventEmitter<{
    request: [SdkRequest, delay: (until: Promise<void>) => void];
    call: [SdkCall];
    invocation: [event: Json];
  }>();
  const table = new TableReads();
  const agent = new Agent({ keepAlive: true, timeout: 10_000 });

  /** Whether the check passes. A failure is kept, since a function might swallow its error. */
  function judge(check: () => void) {
    try {
      return (check(), true);
    } catch (error) {
      if (!denials.has(error.message)) console.error(error.message);
      return (denials.add(error.message), false);
    }
  }

  async function serve(request: IncomingMessage, response: ServerResponse) {
    const body = await bytesOf(request);
    // A browser's question before it uses a link. Nobody signs it.
    if (request.method === 'OPTIONS') {
      const [reply] = await once(
        send(standIns.moto, { method: 'OPTIONS', path: request.url, headers: request.headers }).end(),
        'response',
      );
      return reply.pipe(response.writeHead(reply.statusCode, reply.headers));
    }
    const asked = readSdkRequest(request, body);
    const role = roles.get(asked.signer);
    const permitted = judge(() => {
      if (!role) throw new Error(`No function of this hub signed ${asked.operation}.`);
      role.demand(needsOf(asked));
    });
    if (!permitted) return deny(asked, response);

    const delays: Promise<void>[] = [];
    calls.emit('request', asked, (until) => delays.push(until));
    await Promise.all(delays);

    const { method, url: path } = request;
    const { expect: _expect, ...headers } = request.headers;
    async function ask(standIn: string): Promise<Reply> {
      const [reply] = await once(send(standIn, { method, path, headers, agent }).end(body), 'response');
      return { status: reply.statusCode, headers: reply.headers, answer: await bytesOf(reply) };
    }
    const reply = asked.operation.startsWith('dynamodb:')
      ? await table.answer(asked, () => ask(standIns.dynamoDb))
      : await ask(standIns.moto);
    const { status, answer } = reply;
    // No grant is missing here: the caller must find out by a listing, which is judged in its turn.
    if (!role.allows(needsOfAnswer(asked, status))) return deny(asked, response);
    calls.emit('call', { ...asked, status, answer, version: reply.headers['x-amz-version-id'] });
    const { connection: _connection, ...kept } = reply.headers;
    response.writeHead(status, kept).end(answer);
  }

  const server = createServer({ keepAliveTimeout: 0 }, (request, response) =>
    serve(request, response).catch(() => response.destroy()),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    /** By function. */
    roles,
    denials,
    calls,
    table,
    async close() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      agent.destroy();
      await closed;
    },
  };
}

export type Endpoint = Awaited<ReturnType<typeof startEndpoint>>;

function deny({ operation }: SdkRequest, response: ServerResponse) {
  const error = '<Error><Code>AccessDenied</Code></Error>';
  if (operation.startsWith('s3:')) response.writeHead(403).end(error);
  else if (operation.startsWith('sns:')) response.writeHead(403).end(`<ErrorResponse>${error}</ErrorResponse>`);
  else response.writeHead(400).end(JSON.stringify({ __type: 'AccessDeniedException', message: operation }));
}

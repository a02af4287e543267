import { isUtf8 } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Context } from 'aws-lambda';
import { Problem } from '../shared/platform/http/problem.ts';
import {
  MAX_EVENT_BYTES,
  problemAnswer,
  ROUTE_MS,
  type HttpAnswer,
  type HttpEvent,
} from '../shared/platform/http/route.ts';
import type { Log } from '../shared/platform/log.ts';
import { createRouter, type Binding, type Match } from '../shared/platform/http/router.ts';

// Longer than clients keep an idle connection, so that they close it first and never write to a closing one.
export const KEEP_ALIVE_MS = 65_000;
export const CLOSE_GRACE_MS = 5000;
// What a refused upload may still send before its connection is cut. Reading on lets the client see the answer.
const MAX_DRAIN_BYTES = 64 * 1024 * 1024;
const TEXT = /^(text\/|application\/(.+\+)?(json|xml|javascript))/i;

/** Does for the embedded home what API Gateway and Lambda do: the same event, the same handler, the same limits. */
export function httpGateway(
  bindings: readonly Binding[],
  log: Log,
): (request: IncomingMessage, response: ServerResponse) => Promise<void> {
  const route = createRouter(bindings);
  return async (request, response) => {
    let match: Match | undefined;
    try {
      const [path = '', query = ''] = splitOnce(request.url ?? '/', '?');
      match = route(request.method ?? 'GET', path);
      if (!match) throw new Problem(404, 'There is no such route.');
      const body = await readBody(request);
      await endOfTurn();
      send(response, await invoke(match, eventOf(request, match, path, query, body)));
    } catch (error) {
      if (request.destroyed && !request.complete) return;
      if (!(error instanceof Problem)) log.error('A request failed', { route: match?.route.key, error });
      const problem = error instanceof Problem ? error : new Problem(500, 'The hub failed. The log has the cause.');
      drain(request);
      send(response, (match?.route.refuse ?? problemAnswer)(problem));
    }
  };
}

let turn: Promise<void> | undefined;

/**
 * Holds the requests that arrive in one turn of the event loop until all have been read. They then take each step
 * together, with no system call in between to cool the processor's caches. A lone request waits for nothing.
 */
export const endOfTurn = (): Promise<void> =>
  (turn ??= new Promise((resolve) => setImmediate(() => resolve((turn = undefined)))));

const tooLarge = (): Problem =>
  new Problem(413, `A request may take ${MAX_EVENT_BYTES} bytes once encoded, and this one is larger.`);

function readBody(request: IncomingMessage): Promise<Buffer | undefined> {
  const { 'content-length': length, 'transfer-encoding': chunked } = request.headers;
  // HTTP/2 need not announce a body.
  const isUnannounced = request.httpVersionMajor === 2 && length === undefined && request.method !== 'GET';
  if (!chunked && !Number(length) && !isUnannounced) return Promise.resolve(undefined);
  if (Number(length) > MAX_EVENT_BYTES) return Promise.reject(tooLarge());
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let bytes = 0;
    request.on('data', (chunk: Buffer) => {
      if ((bytes += chunk.length) > MAX_EVENT_BYTES) reject(tooLarge());
      else chunks.push(chunk);
    });
    request.on('end', () => resolve(Buffer.concat(chunks))).on('error', reject);
  });
}

export function drain(request: IncomingMessage): void {
  let bytes = 0;
  request.on('data', (chunk: Buffer) => {
    if ((bytes += chunk.length) > MAX_DRAIN_BYTES) request.destroy();
  });
}

function eventOf(
  request: IncomingMessage,
  match: Match,
  path: string,
  query: string,
  bytes: Buffer | undefined,
): HttpEvent {
  const headers = request.headers as Record<string, string>;
  const isBase64Encoded = bytes !== undefined && !(TEXT.test(headers['content-type'] ?? '') && isUtf8(bytes));
  const routeKey = match.route.key;
  const event = {
    version: '2.0',
    routeKey,
    rawPath: path,
    rawQueryString: query,
    headers,
    queryStringParameters: query === '' ? undefined : parametersOf(query),
    pathParameters: match.pathParameters,
    body: bytes?.toString(isBase64Encoded ? 'base64' : 'utf8'),
    isBase64Encoded,
    requestContext: {
      routeKey,
      stage: '$default',
      requestId: randomUUID(),
      domainName: headers.host ?? '',
      timeEpoch: Date.now(),
      http: {
        method: request.method ?? 'GET',
        path,
        protocol: `HTTP/${request.httpVersion}`,
        sourceIp: request.socket.remoteAddress ?? '',
        userAgent: headers['user-agent'] ?? '',
      },
    },
  } as HttpEvent;
  headers['x-forwarded-proto'] ??= 'encrypted' in request.socket ? 'https' : 'http';
  if (isOversized(event)) throw tooLarge();
  return event;
}

/** API Gateway joins the values of a repeated parameter with commas. */
function parametersOf(query: string): Record<string, string> {
  const joined = new Map<string, string>();
  for (const [name, value] of new URLSearchParams(query))
    joined.set(name, joined.has(name) ? `${joined.get(name)},${value}` : value);
  return Object.fromEntries(joined);
}

// A character takes six bytes at most in JSON, so a short body needs no measuring.
const isOversized = (message: { body?: string }): boolean =>
  (message.body?.length ?? 0) > MAX_EVENT_BYTES / 7 && Buffer.byteLength(JSON.stringify(message)) > MAX_EVENT_BYTES;

async function invoke({ route, handler }: Match, event: HttpEvent): Promise<HttpAnswer> {
  const endsAt = route.outlastsRequest ? Infinity : Date.now() + ROUTE_MS;
  const context = { awsRequestId: event.requestContext.requestId, getRemainingTimeInMillis: () => endsAt - Date.now() };
  let timer: NodeJS.Timeout | undefined;
  const answer = await new Promise<HttpAnswer>((resolve, reject) => {
    const late = (): void => reject(new Problem(503, 'The request ran out of time. It is safe to send it again.'));
    if (!route.outlastsRequest) timer = setTimeout(late, ROUTE_MS);
    handler(event, context as Context).then(resolve, reject);
  }).finally(() => clearTimeout(timer));
  if (isOversized(answer)) throw new Error(`The answer is past Lambda's ${MAX_EVENT_BYTES} bytes.`);
  return answer;
}

export function send(
  response: ServerResponse,
  { statusCode = 200, headers, body = '', isBase64Encoded }: HttpAnswer,
): void {
  const content = isBase64Encoded ? Buffer.from(body, 'base64') : body;
  response.writeHead(statusCode, {
    'content-length': Buffer.byteLength(content),
    ...(headers as Record<string, string>),
  });
  response.end(content);
}

function splitOnce(text: string, separator: string): string[] {
  const index = text.indexOf(separator);
  return index < 0 ? [text] : [text.slice(0, index), text.slice(index + 1)];
}

import createFetchClient, { defaultPathSerializer, type Client as FetchClient } from 'openapi-fetch';
import type { paths } from './api-types.ts';

export type { paths } from './api-types.ts';
export type { AnswerOf, BodyOf, Route } from './routes.ts';
export { ProblemError, unwrap, type Problem } from './problem.ts';

/** An answer is read as JSON. For a file or for XML, give `parseAs`. */
export type Client = FetchClient<paths, 'application/json' | 'application/problem+json'>;

export interface ClientOptions {
  /** The hub's address. */
  readonly url: string;
  /** The administrator's token, a party's secret, or a session's token. */
  readonly secret?: string;
  /** Sends each request: the place for a proxy, an authority of your own, or a time-out. @default the global `fetch` */
  readonly fetch?: (request: Request) => Promise<Response>;
}

const isBytes = (body: unknown): boolean => body instanceof Blob || body instanceof Uint8Array;

/**
 * Every JSON route, typed by the OpenAPI document.
 * @example
 * const hub = createClient({ url, secret });
 * const { ida } = await unwrap(hub.GET('/mx/numbers/{number}', { params: { path: { number: '5550001234' } } }));
 */
export function createClient({ url, secret, fetch }: ClientOptions): Client {
  const client: Client = createFetchClient({
    baseUrl: url,
    fetch,
    headers: secret ? { authorization: `Bearer ${secret}` } : {},
    // No JSON body is a bare string, so a string is a document.
    bodySerializer: (body: unknown) => (typeof body === 'string' || isBytes(body) ? body : JSON.stringify(body)),
    // A `{path}` is a file's, and keeps its slashes.
    pathSerializer(route, values) {
      const filled = defaultPathSerializer(route, values);
      return route.endsWith('{path}') ? filled.replaceAll('%2F', '/') : filled;
    },
  });
  return client;
}

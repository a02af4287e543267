import type { APIGatewayProxyEventV2, APIGatewayProxyStructuredResultV2, Context } from 'aws-lambda';
import type * as z from 'zod';
import type { RoutesFunction, Service } from '../manifest.ts';
import type { Platform } from '../platform.ts';
import type { LimitedRole } from '../staff/members.ts';
import type { Problem } from './problem.ts';

/** Lambda's limit on an encoded event or answer, and API Gateway's on a route's time. Both homes keep them. */
export const MAX_EVENT_BYTES = 6 * 1024 * 1024;
export const ROUTE_MS = 29_000;
/** What a page or a file may take in an answer, leaving room for its encoding. */
export const MAX_ANSWER_BYTES = 4 * 1024 * 1024;

export type HttpEvent = APIGatewayProxyEventV2;
export type HttpAnswer = APIGatewayProxyStructuredResultV2;
export type HttpHandler = (event: HttpEvent, context: Context) => Promise<HttpAnswer>;

/** Who may call a route. `parties` names the service whose parties may, or several. */
export type Audience =
  'anyone' | 'any-secret' | 'admin' | { readonly parties: string | readonly string[]; readonly admin: boolean };

export interface RouteDescription {
  /** As API Gateway writes it: `GET /mx/ports/{PortID}`, or `$default` for any request that no other route takes. */
  readonly key: string;
  readonly summary: string;
  readonly who: Audience;
  /** The roles that may call it as the administrator does. */
  readonly also?: readonly LimitedRole[];
  readonly params?: z.ZodObject;
  readonly query?: z.ZodObject;
  readonly body?: z.ZodType;
  /** By each value of the path's one parameter, where one route stands for several. Each is described as its own. */
  readonly variants?: Readonly<Record<string, Pick<RouteDescription, 'summary' | 'body'>>>;
  /** The media type of a body that is not JSON. The route reads it from its event. */
  readonly takes?: string;
  /** The schema of a JSON answer, or the media type of any other. */
  readonly answer: z.ZodType | string;
  /** Media types that it may answer with instead. */
  readonly otherAnswers?: readonly string[];
  /** Statuses of success, if not just 200. */
  readonly statuses?: readonly number[];
  /** Left out of the OpenAPI document. */
  readonly unlisted?: boolean;
  /** Answers 202 when its time runs out, so the embedded home may give it all the time that it needs. */
  readonly outlastsRequest?: boolean;
  /** How the route words a refusal, if not as a problem document. */
  readonly refuse?: (problem: Problem) => HttpAnswer;
}

export type Admission = Pick<RouteDescription, 'who' | 'also'>;

export interface Route extends RouteDescription {
  handler(platform: Platform, services: readonly Service[]): HttpHandler;
}

/** One handler for all of a function's routes. */
export function routesHandler(platform: Platform, declared: RoutesFunction, services: readonly Service[]): HttpHandler {
  const handlers = new Map(declared.routes.map((route) => [route.key, route.handler(platform, services)]));
  return async (event, context) => {
    const handler = handlers.get(event.routeKey);
    if (!handler) throw new Error(`${declared.name} has no route ${event.routeKey}.`);
    return handler(event, context);
  };
}

export const bodyOf = (event: HttpEvent): Buffer =>
  Buffer.from(event.body ?? '', event.isBase64Encoded ? 'base64' : 'utf8');

export const jsonAnswer = (statusCode: number, value: unknown, headers?: Record<string, string>): HttpAnswer => ({
  statusCode,
  headers: { 'content-type': 'application/json', 'cache-control': 'no-store', ...headers },
  body: JSON.stringify(value),
});

export const problemAnswer = (problem: Problem): HttpAnswer =>
  jsonAnswer(problem.status, problem, {
    'content-type': 'application/problem+json',
    ...(problem.status === 401 && { 'www-authenticate': 'Bearer' }),
    ...(problem.status === 429 && { 'retry-after': String(problem.members.retryAfter) }),
    ...(problem.status === 503 && { 'retry-after': '1' }),
  });

import middy from '@middy/core';
import type { Context } from 'aws-lambda';
import type * as z from 'zod';
import type { Caller } from '../credentials.ts';
import type { Service } from '../manifest.ts';
import type { Platform } from '../platform.ts';
import { answerErrors, authenticate, limitBody, parseJson } from './middleware.ts';
import { validated } from './problem.ts';
import {
  jsonAnswer,
  problemAnswer,
  type Admission,
  type Audience,
  type HttpAnswer,
  type HttpEvent,
  type Route,
  type RouteDescription,
} from './route.ts';

const DEFAULT_MAX_BODY_BYTES = 256 * 1024;

type Parsed<S> = S extends z.ZodType ? z.output<S> : undefined;
type CallerOf<W extends Audience> = W extends 'anyone'
  ? undefined
  : W extends { admin: false }
    ? Extract<Caller, { role: 'party' }>
    : Caller;

export interface JsonRequest<D extends RouteDescription> {
  readonly caller: CallerOf<D['who']>;
  readonly params: Parsed<D['params']>;
  readonly query: Parsed<D['query']>;
  readonly body: Parsed<D['body']>;
  readonly event: HttpEvent;
  readonly context: Context;
}

/** An answer other than 200 with JSON. */
export class Answer {
  readonly http: HttpAnswer;

  constructor(http: HttpAnswer) {
    this.http = http;
  }
}

type Result<D extends RouteDescription> = Answer | (D['answer'] extends z.ZodType ? z.input<D['answer']> : never);

export type JsonEvent = HttpEvent & { caller?: Caller; json?: unknown; text?: string };

/** What every JSON route does before its own work, in this order. */
export const jsonMiddleware = (
  platform: Platform,
  admission: Admission,
  maxBodyBytes = DEFAULT_MAX_BODY_BYTES,
  isJson = true,
): middy.MiddyfiedHandler<JsonEvent, HttpAnswer> =>
  middy<JsonEvent, HttpAnswer>({ timeoutEarlyInMillis: 0 })
    .use(answerErrors(platform.log, problemAnswer))
    .use(authenticate(platform, admission))
    .use(limitBody(maxBodyBytes))
    .use(isJson ? [parseJson()] : []);

/** Declares a route by its schemas, which check its input and describe it in the OpenAPI document. */
export function jsonRoute<const D extends RouteDescription & { maxBodyBytes?: number }>(
  description: D,
  create: (platform: Platform, services: readonly Service[]) => (request: JsonRequest<D>) => Promise<Result<D>>,
): Route {
  const { params, query, body } = description;
  return {
    ...description,
    handler(platform, services) {
      const handle = create(platform, services);
      return jsonMiddleware(platform, description, description.maxBodyBytes, !description.takes).handler(
        async (event, context) => {
          const request = {
            caller: event.caller,
            params: params && validated(params, event.pathParameters ?? {}, 'The path'),
            query: query && validated(query, event.queryStringParameters ?? {}, 'The query'),
            body: body && validated(body, event.json, 'The body'),
            event,
            context,
          };
          const result = await handle(request as JsonRequest<D>);
          return result instanceof Answer ? result.http : jsonAnswer(200, result);
        },
      );
    },
  };
}

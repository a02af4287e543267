import type { Schema } from '../../json-schema.ts';
import { useHub, useService } from '../shell/hub.ts';
import type { Method } from './routes.ts';

export type { Schema };

type Content = Record<string, { schema?: Schema }>;

export interface Operation {
  readonly summary?: string;
  readonly parameters?: readonly { name: string; in: string; required: boolean; schema: Schema }[];
  readonly requestBody?: { content: Content };
  readonly responses?: Record<string, { content?: Content }>;
}

export interface OpenApi {
  readonly paths: Readonly<Record<string, Partial<Record<Method, Operation>>>>;
}

/** @param route such as `PUT /{country}/holidays` */
export function operationOf({ paths }: OpenApi, route: string, country: string): Operation | undefined {
  const [method = '', path = ''] = route.replace('{country}', country).split(' ');
  return paths[path]?.[method.toLowerCase() as Method];
}

export const useOperation = (route: string): Operation | undefined =>
  operationOf(useHub().openApi, route, useService());

/** The schema of a route's JSON body, or an empty one if the hub has no such route. */
export const useBodySchema = (route: string): Schema =>
  useOperation(route)?.requestBody?.content['application/json']?.schema ?? {};

export const useAnswerSchema = (route: string): Schema =>
  useOperation(route)?.responses?.['200']?.content?.['application/json']?.schema ?? {};

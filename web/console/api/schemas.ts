import { useHub, useService } from '../shell/hub.ts';
import type { Method } from './routes.ts';

/** The part of JSON Schema that the hub's OpenAPI document uses. */
export interface Schema {
  readonly type?: string;
  readonly description?: string;
  readonly default?: unknown;
  readonly const?: unknown;
  readonly enum?: readonly (string | number)[];
  readonly format?: string;
  readonly pattern?: string;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly items?: Schema;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: Schema | boolean;
  readonly oneOf?: readonly Schema[];
  readonly anyOf?: readonly Schema[];
}

export interface Operation {
  readonly summary?: string;
  readonly parameters?: readonly { name: string; in: string; required: boolean; schema: Schema }[];
  readonly requestBody?: { content: Record<string, { schema?: Schema }> };
}

export interface OpenApi {
  readonly paths: Readonly<Record<string, Partial<Record<Method, Operation>>>>;
}

/** @param route such as `PUT /{country}/holidays` */
export function operationOf({ paths }: OpenApi, route: string, country: string): Operation | undefined {
  const [method = '', path = ''] = route.replace('{country}', country).split(' ');
  return paths[path]?.[method.toLowerCase() as Method];
}

/** The schema of a route's JSON body, or an empty one if the hub has no such route. */
export const useBodySchema = (route: string): Schema =>
  operationOf(useHub().openApi, route, useService())?.requestBody?.content['application/json']?.schema ?? {};

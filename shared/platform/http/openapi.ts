import { STATUS_CODES } from 'node:http';
import { z } from 'zod';
import type { Admission, RouteDescription } from './route.ts';

const problemSchema = z.object({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  detail: z.string(),
  field: z.string().optional(),
  errors: z.array(z.object({ field: z.string(), cause: z.string() })).optional(),
});

function jsonSchemaOf(schema: z.ZodType, io: 'input' | 'output'): z.core.JSONSchema.BaseSchema {
  const { $schema, ...rest } = z.toJSONSchema(schema, { io, unrepresentable: 'any' });
  return rest;
}

function parametersOf(schema: z.ZodObject | undefined, place: 'path' | 'query'): object[] {
  const { properties = {}, required = [] } = schema ? jsonSchemaOf(schema, 'input') : {};
  return Object.entries(properties).map(([name, schema]) => ({
    name,
    in: place,
    required: required.includes(name),
    schema,
  }));
}

function audienceOf({ who, also = [] }: Admission): string {
  const main =
    typeof who === 'string'
      ? [{ anyone: 'anyone', 'any-secret': 'anyone who has a secret', admin: 'the administrator' }[who]]
      : [`a party of ${who.parties}`, ...(who.admin ? ['the administrator'] : [])];
  return [...main, ...also.map((role) => `a ${role}`)].join(', or ');
}

function operationOf(route: RouteDescription, path: string): object {
  const { answer, body } = route;
  const content =
    typeof answer === 'string' ? { [answer]: {} } : { 'application/json': { schema: jsonSchemaOf(answer, 'output') } };
  return {
    operationId: route.key.toLowerCase().replace(/\W+/g, '-').replace(/-$/, ''),
    summary: route.summary,
    description: `For ${audienceOf(route)}.`,
    tags: [path.split('/')[1]],
    security: route.who === 'anyone' ? [] : [{ secret: [] }],
    parameters: [...parametersOf(route.params, 'path'), ...parametersOf(route.query, 'query')],
    ...(body && { requestBody: { content: { 'application/json': { schema: jsonSchemaOf(body, 'input') } } } }),
    ...(route.takes && { requestBody: { content: { [route.takes]: {} } } }),
    responses: {
      ...Object.fromEntries(
        (route.statuses ?? [200]).map((status) => [status, { description: STATUS_CODES[status], content }]),
      ),
      default: { $ref: '#/components/responses/Problem' },
    },
  };
}

/** The OpenAPI 3.1 document of these routes, from the schemas that check them. */
export function openApiOf(routes: readonly RouteDescription[]): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes.filter(({ unlisted }) => !unlisted)) {
    const [method = '', path = ''] = route.key.replace('+}', '}').split(' ');
    (paths[path] ??= {})[method.toLowerCase()] = operationOf(route, path);
  }
  return {
    openapi: '3.1.0',
    info: { title: 'Portico', version: '1' },
    paths,
    components: {
      securitySchemes: { secret: { type: 'http', scheme: 'bearer' } },
      responses: {
        Problem: {
          description: 'An RFC 9457 problem document',
          content: { 'application/problem+json': { schema: jsonSchemaOf(problemSchema, 'output') } },
        },
      },
    },
  };
}

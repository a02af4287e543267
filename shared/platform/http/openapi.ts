import { STATUS_CODES } from 'node:http';
import * as z from 'zod';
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
      : [`a party of ${[who.parties].flat().join(' or ')}`, ...(who.admin ? ['the administrator'] : [])];
  return [...main, ...also.map((role) => `a ${role}`)].join(', or ');
}

const JSON_TYPE = 'application/json';
const LOCATION = { Location: { required: true, schema: { type: 'string' } } };

const documentOf = (mediaType: string): object => ({
  [mediaType]: { schema: { type: 'string', ...(!/^text\/|xml$|pem-file$/.test(mediaType) && { format: 'binary' }) } },
});

function requestBodyOf({ body, takes }: RouteDescription): object | undefined {
  if (takes) return { required: true, content: documentOf(takes) };
  // No body counts as an empty object.
  return (
    body && { required: !body.safeParse({}).success, content: { [JSON_TYPE]: { schema: jsonSchemaOf(body, 'input') } } }
  );
}

function responseOf({ answer, otherAnswers = [], statuses }: RouteDescription, status: number): object {
  if (status === 302) return { description: 'A large file is fetched from the file store', headers: LOCATION };
  const usual =
    typeof answer === 'string' ? documentOf(answer) : { [JSON_TYPE]: { schema: jsonSchemaOf(answer, 'output') } };
  if (status !== 202)
    return {
      description: STATUS_CODES[status],
      content: Object.assign(usual, ...otherAnswers.map(documentOf)) as object,
    };
  // Beside a 200, it stands for an answer that is not whole yet.
  const isEarly = statuses?.includes(200) && answer instanceof z.ZodObject;
  return {
    description: 'The work goes on. Poll the Location',
    headers: LOCATION,
    content: isEarly ? { [JSON_TYPE]: { schema: jsonSchemaOf(answer.partial(), 'output') } } : usual,
  };
}

function operationOf(route: RouteDescription, path: string): object {
  return {
    operationId: route.key.toLowerCase().replace(/\W+/g, '-').replace(/-$/, ''),
    summary: route.summary,
    description: `For ${audienceOf(route)}.`,
    tags: [path.split('/')[1]],
    security: route.who === 'anyone' ? [] : [{ secret: [] }],
    parameters: [...parametersOf(route.params, 'path'), ...parametersOf(route.query, 'query')],
    requestBody: requestBodyOf(route),
    responses: {
      ...Object.fromEntries((route.statuses ?? [200]).map((status) => [status, responseOf(route, status)])),
      default: { $ref: '#/components/responses/Problem' },
    },
  };
}

const spelledOut = (route: RouteDescription): RouteDescription[] =>
  route.variants
    ? Object.entries(route.variants).map(([value, own]) => ({
        ...route,
        ...own,
        key: route.key.replace(/{\w+}/, value),
      }))
    : [route];

/** The OpenAPI 3.1 document of these routes, from the schemas that check them. */
export function openApiOf(routes: readonly RouteDescription[]): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes.filter(({ unlisted }) => !unlisted).flatMap(spelledOut)) {
    const [method = '', path = ''] = route.key.replace('+}', '}').split(' ');
    (paths[path] ??= {})[method.toLowerCase()] = operationOf(route, path);
  }
  return {
    openapi: '3.1.0',
    info: { title: 'Portico', version: '1', summary: 'An open clearinghouse for telephone operators' },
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

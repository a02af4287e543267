import type { Schema } from '../json-schema.ts';

export type { Schema };

export type Content = Readonly<Record<string, { readonly schema?: Schema }>>;

interface Answer {
  readonly $ref?: string;
  readonly description?: string;
  readonly content?: Content;
}

interface Operation {
  readonly operationId: string;
  readonly summary: string;
  /** Who may call it. */
  readonly description: string;
  readonly tags: readonly string[];
  readonly security: readonly object[];
  readonly parameters: readonly { name: string; in: string; required: boolean; schema: Schema }[];
  readonly requestBody?: { readonly required: boolean; readonly content: Content };
  readonly responses: Readonly<Record<string, Answer>>;
}

export interface OpenApi {
  readonly paths: Readonly<Record<string, Readonly<Record<string, Operation>>>>;
  readonly components: { readonly responses: Readonly<Record<string, Answer>> };
}

export interface Route extends Operation {
  readonly method: string;
  readonly path: string;
  readonly group: string;
  /** All that a search looks through, in lower case. */
  readonly words: string;
}

// In the order shown. A tag that is not here is a group of its own, after these.
const GROUPS: Readonly<Record<string, readonly string[]>> = {
  Mexico: ['mx', 'api'],
  Portugal: ['pt'],
  Sweden: ['se'],
  Poland: ['pl'],
  'United Kingdom': ['uk'],
  Germany: ['de'],
  'Device registry': ['devices', 'n5g-eir-eic'],
  'Handset configuration': ['spdc'],
  Mail: ['mail'],
  Sandbox: ['sandbox'],
  'Staff and sessions': ['session', 'staff'],
  'The hub': ['health', 'openapi.json', 'platform', 'sftp', 'tasks'],
};
const TITLES = Object.keys(GROUPS);
const rankOf = ({ group }: Route): number => (TITLES.includes(group) ? TITLES.indexOf(group) : TITLES.length);

export const variantsOf = (schema: Schema): readonly Schema[] | undefined => schema.oneOf ?? schema.anyOf;

function fieldsIn(schema: Schema | undefined): string[] {
  if (!schema) return [];
  const inner = [schema.items, ...Object.values(schema.properties ?? {}), ...(variantsOf(schema) ?? [])];
  return [...Object.keys(schema.properties ?? {}), ...inner.flatMap(fieldsIn)];
}

export function routesIn({ paths, components }: OpenApi): Route[] {
  const resolved = (answer: Answer): Answer => components.responses[answer.$ref?.split('/').at(-1) ?? ''] ?? answer;
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]): Route => {
      const { tags, summary, parameters, requestBody, responses } = operation;
      const group = TITLES.find((title) => GROUPS[title]!.includes(tags[0]!)) ?? tags[0]!;
      const fields = [requestBody, ...Object.values(responses)]
        .flatMap((part) => Object.values(part?.content ?? {}))
        .flatMap(({ schema }) => fieldsIn(schema));
      return {
        ...operation,
        method: method.toUpperCase(),
        path,
        group,
        responses: Object.fromEntries(Object.entries(responses).map(([status, one]) => [status, resolved(one)])),
        words: [method, path, group, summary, ...parameters.map(({ name }) => name), ...fields].join(' ').toLowerCase(),
      };
    }),
  );
  return routes.sort((a, b) => rankOf(a) - rankOf(b) || a.path.localeCompare(b.path, 'en'));
}

export function matching(routes: readonly Route[], search: string): Route[] {
  const wanted = search.toLowerCase().split(/\s+/);
  return routes.filter(({ words }) => wanted.every((word) => words.includes(word)));
}

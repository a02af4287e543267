import { variantsOf, type Route, type Schema } from './routes.ts';

/** The least that the schema asks for. A text that the reader must choose is the field's name, in angle brackets. */
function sampleOf(schema: Schema, name: string): unknown {
  const known = schema.const ?? schema.examples?.[0] ?? schema.default ?? schema.enum?.[0];
  const [variant] = variantsOf(schema) ?? [];
  if (known !== undefined) return known;
  if (variant) return sampleOf(variant, name);
  if (schema.type === 'object')
    return Object.fromEntries(
      (schema.required ?? []).map((key) => [key, sampleOf(schema.properties?.[key] ?? {}, key)]),
    );
  if (schema.type === 'array') return [sampleOf(schema.items ?? {}, name)];
  if (schema.type === 'integer' || schema.type === 'number') return Math.max(schema.minimum ?? 1, 1);
  return schema.type === 'boolean' ? true : `<${name}>`;
}

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

export function curlOf({ method, path, security, parameters, requestBody, responses }: Route, origin: string): string {
  const query = parameters.filter((one) => one.in === 'query' && one.required).map(({ name }) => `${name}=<${name}>`);
  const url = origin + path.replace(/\{(\w+)\}/g, '<$1>') + (query.length > 0 ? `?${query.join('&')}` : '');
  const lines = [
    ['curl', method !== 'GET' && `-X ${method}`, '302' in responses && '-L', quoted(url)].filter(Boolean).join(' '),
  ];
  if (security.length > 0) lines.push('-H "Authorization: Bearer $PORTICO_TOKEN"');
  for (const [type, { schema = {} }] of Object.entries(requestBody?.content ?? {}).slice(0, 1)) {
    const json = JSON.stringify(sampleOf(schema, 'body'), null, 2).replaceAll('\n', '\n  ');
    lines.push(
      `-H 'Content-Type: ${type}'`,
      type === 'application/json' ? `-d ${quoted(json)}` : '--data-binary @FILE',
    );
  }
  return lines.join(' \\\n  ');
}

import type { ReactNode } from 'react';
import { variantsOf, type Schema } from './routes.ts';

// A longer pattern, such as an instant's, tells a reader less than its format does.
const LONGEST_PATTERN = 60;

function typeOf(schema: Schema): string {
  const variants = variantsOf(schema);
  if (variants) return [...new Set(variants.map(typeOf))].join(' or ');
  if (schema.items) return `array of ${typeOf(schema.items)}`;
  if (typeof schema.additionalProperties === 'object' && !schema.properties)
    return `map of ${typeOf(schema.additionalProperties)}`;
  return [schema.type ?? 'any'].flat().join(' or ') + (schema.format ? ` (${schema.format})` : '');
}

function bounds(least: number | undefined, most: number | undefined, unit = ''): string | undefined {
  // An integer's own limits are no rule of the route.
  const [from, to] = [least, most].map((n) =>
    n === undefined || Math.abs(n) > 2 ** 52 ? undefined : n.toLocaleString('en'),
  );
  if (!from) return to && `up to ${to}${unit}`;
  return (to ? (from === to ? to : `${from} to ${to}`) : `at least ${from}`) + unit;
}

/** The schema itself, and those of its items, values and variants. */
function partsOf(schema: Schema): Schema[] {
  const values = typeof schema.additionalProperties === 'object' ? [schema.additionalProperties] : [];
  const inner = [...(schema.items ? [schema.items] : values), ...(variantsOf(schema) ?? []), ...(schema.allOf ?? [])];
  return [schema, ...inner.flatMap(partsOf)];
}

function Rules({ schema }: { schema: Schema }): ReactNode {
  const parts = partsOf(schema);
  const values = parts.flatMap<unknown>((part) => part.enum ?? (part.const === undefined ? [] : [part.const]));
  const limits = parts.flatMap((part) => [
    bounds(part.minItems, part.maxItems, ' items'),
    bounds(part.minLength, part.maxLength, ' characters'),
    bounds(part.minimum, part.maximum),
  ]);
  const patterns = parts.flatMap(({ pattern }) => (pattern && pattern.length <= LONGEST_PATTERN ? [pattern] : []));
  const json = (list: readonly unknown[]): string[] => list.map((value) => JSON.stringify(value));
  const coded = {
    [values.length > 1 ? 'one of' : 'always']: json(values),
    matches: [...new Set(patterns)],
    default: json(schema.default === undefined ? [] : [schema.default]),
    example: json(parts.flatMap(({ examples = [] }) => examples)),
  };
  return (
    <div className="rules">
      {[...new Set(limits)].map((limit) => limit && <span key={limit}>{limit}</span>)}
      {Object.entries(coded)
        .filter(([, codes]) => codes.length > 0)
        .map(([name, codes]) => (
          <span key={name}>
            {name}
            {codes.map((code, index) => (
              <code key={index}>{code}</code>
            ))}
          </span>
        ))}
    </div>
  );
}

interface FieldProps {
  readonly name: string;
  readonly schema: Schema;
  readonly required: boolean;
  /** A parameter's place. */
  readonly place?: string;
}

export function Field({ name, schema, required, place }: FieldProps): ReactNode {
  const description = partsOf(schema).find((part) => part.description)?.description;
  return (
    <li>
      <div className="row">
        <code className="name">{name}</code>
        <span className="muted">
          {typeOf(schema)}
          {place && `, in the ${place}`}
        </span>
        {required && <span className="required">required</span>}
      </div>
      {description && <p>{description}</p>}
      <Rules schema={schema} />
      <Fields schema={schema} nested open={required} />
    </li>
  );
}

/** The fields of each object that the schema may be, or hold. */
function Fields({ schema, nested, open }: { schema: Schema; nested?: boolean; open?: boolean }): ReactNode {
  const objects = partsOf(schema).filter(({ properties = {} }) => Object.keys(properties).length > 0);
  return objects.map(({ properties = {}, required = [] }, index) => {
    const entries = Object.entries(properties);
    const list = (
      <ul key={index} className="fields">
        {entries.map(([name, field]) => (
          <Field key={name} name={name} schema={field} required={required.includes(name)} />
        ))}
      </ul>
    );
    if (!nested && objects.length === 1) return list;
    const count = entries.length === 1 ? '1 field' : `${entries.length} fields`;
    return (
      <details key={index} open={open && objects.length === 1}>
        <summary>{objects.length > 1 ? `Form ${index + 1} of ${objects.length}: ${count}` : count}</summary>
        {list}
      </details>
    );
  });
}

export function Body({ type, schema = {} }: { type: string; schema?: Schema }): ReactNode {
  const isEmpty = schema.properties && Object.keys(schema.properties).length === 0;
  return (
    <div>
      <p className="muted">
        <code>{type}</code>
        {type.endsWith('json') && `: ${isEmpty ? 'an empty object' : typeOf(schema)}`}
        {schema.description && `. ${schema.description}`}
      </p>
      <Fields schema={schema} />
    </div>
  );
}

import type { Schema } from '../api/schemas.ts';

export type Values = Readonly<Record<string, unknown>>;

export const variantsOf = (schema: Schema): readonly Schema[] | undefined => schema.oneOf ?? schema.anyOf;

/** The property whose constant tells a union's variants apart. */
export const tagOf = (variants: readonly Schema[]): string | undefined =>
  Object.keys(variants[0]?.properties ?? {}).find((key) =>
    variants.every((one) => one.properties?.[key]?.const !== undefined),
  );

export function variantFor(variants: readonly Schema[], value: unknown): Schema {
  const tag = tagOf(variants);
  return (
    variants.find((one) => tag && one.properties![tag]!.const === (value as Values | undefined)?.[tag]) ?? variants[0]!
  );
}

/** What a form starts from: the given value without what the schema does not know, and the schema's defaults. */
export function initialValue(schema: Schema, given?: unknown, required = true): unknown {
  const value = schema.const ?? given ?? schema.default;
  if (value === undefined && !required) return undefined;
  const variants = variantsOf(schema);
  if (variants) return initialValue(variantFor(variants, value), value);
  const { properties, items } = schema;
  if (properties)
    return Object.fromEntries(
      Object.entries(properties).map(([key, property]) => [
        key,
        initialValue(property, (value as Values | undefined)?.[key], schema.required?.includes(key) ?? false),
      ]),
    );
  if (items) {
    const blank = items.properties ? Array.from({ length: schema.minItems ?? 0 }) : [];
    return ((value as unknown[] | undefined) ?? blank).map((item) => initialValue(items, item));
  }
  return value ?? (schema.type === 'boolean' ? false : undefined);
}

/** `gateways.default.url`, then `default.url`, then `url`. Positions in lists do not count. */
export function lookUp<T>(table: Readonly<Record<string, T>> | undefined, name: string): T | undefined {
  const steps = name.replace(/\[\d+\]/g, '').split('.');
  const key = steps.map((_, index) => steps.slice(index).join('.')).find((one) => table && Object.hasOwn(table, one));
  return key === undefined ? undefined : table?.[key];
}

/** `retrySeconds` as `Retry seconds`, for a field that has no words of its own. */
export const humanize = (key: string): string =>
  key
    .replace(/([a-z])([A-Z])(?=[a-z])/g, (_, before: string, capital: string) => `${before} ${capital.toLowerCase()}`)
    .replace(/^./, (first) => first.toUpperCase());

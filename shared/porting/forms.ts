import { z } from 'zod';
import type { Field, Form, FormField } from './presentation.ts';

/** What a country says of a message's form, beyond the message's schema and its fields' usual labels. */
export interface FormSpec extends Pick<Form, 'action' | 'help' | 'grave' | 'answers'> {
  /** These come first, in this order. */
  readonly fields?: Readonly<Record<string, Partial<FormField>>>;
  /** Optional fields that the hub already knows, and that are not asked for unless `fields` names them. */
  readonly known?: readonly string[];
  readonly documents?: Form['documents'];
}

/** A form with every field of the schema, and the schema's own limits. */
export function formOf(
  schema: z.ZodObject,
  { fields: own = {}, known = [], documents = [], ...form }: FormSpec,
  usual: Readonly<Record<string, Field>>,
): Omit<Form, 'dryRun'> {
  const { properties = {}, required = [] } = z.toJSONSchema(schema, { io: 'input' });
  const fields = [...new Set([...Object.keys(own), ...Object.keys(properties)])].map((name): FormField => {
    const [property, field] = [properties[name], usual[name]];
    if (typeof property !== 'object' || !field) throw new Error(`${name} needs a place in the schema, and a label.`);
    return {
      name,
      ...field,
      required: required.includes(name),
      pattern: property.pattern,
      maxLength: property.maxLength,
      ...(own[name] ?? (known.includes(name) && { kind: 'derived' })),
    };
  });
  return { ...form, fields, documents };
}

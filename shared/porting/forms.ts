import * as z from 'zod';
import { say, type Field, type Form, type FormField, type Label } from './presentation.ts';

/** What a country says of a message's form, beyond the message's schema and its fields' usual labels. */
export interface FormSpec extends Pick<Form, 'action' | 'help' | 'grave' | 'answers'> {
  /** These come first, in this order. */
  readonly fields?: Readonly<Record<string, Partial<FormField>>>;
  /** Optional fields that the hub already knows, and that are not asked for unless `fields` names them. */
  readonly known?: readonly string[];
  readonly documents?: Form['documents'];
}

export const field = (kind: Field['kind'], es: string, en: string, help?: Label): Field => ({
  kind,
  label: say(es, en),
  help,
});

export const choicesOf = (labels: Readonly<Record<string, Label>>): NonNullable<Field['choices']> =>
  Object.entries(labels).map(([value, label]) => ({ value, label }));

export const choice = (es: string, en: string, labels: Readonly<Record<string, Label>>, help?: Label): Field => ({
  ...field('choice', es, en, help),
  choices: choicesOf(labels),
});

/** Fields whose values the hub's draft gives. */
export const drafted = (...names: string[]): Record<string, Partial<FormField>> =>
  Object.fromEntries(names.map((name) => [name, { kind: 'case-id' }]));

/** A form with every field of the schema, and the schema's own limits. */
export function formOf(
  schema: z.ZodObject,
  { fields: own = {}, known = [], documents = [], ...form }: FormSpec,
  usual: Readonly<Record<string, Field>>,
): Omit<Form, 'dryRun'> {
  const { properties = {}, required = [] } = z.toJSONSchema(schema, { io: 'input' });
  const fields = [...new Set([...Object.keys(own), ...Object.keys(properties)])].map((name): FormField => {
    const [property, labelled] = [properties[name], usual[name]];
    if (typeof property !== 'object' || !labelled) throw new Error(`${name} needs a place in the schema, and a label.`);
    return {
      name,
      ...labelled,
      required: required.includes(name),
      pattern: property.pattern,
      maxLength: property.maxLength,
      ...(own[name] ?? (known.includes(name) && { kind: 'derived' })),
    };
  });
  return { ...form, fields, documents };
}

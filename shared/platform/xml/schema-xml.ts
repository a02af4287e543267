import * as z from 'zod';
import type { XmlElement } from './read-xml.ts';
import { writeXml, XML_DECLARATION, type XmlValue } from './write-xml.ts';

// A message's schema is objects, arrays and strings. An object's fields are its child elements, in order, and an
// array is an element that repeats. That one schema reads and writes both the XML and the JSON form.

/** Fields that JSON may give as numbers. Identifiers may not, because a number loses their leading zeros. */
export const numericFields = z.registry();

const required = (schema: z.ZodType): z.ZodType =>
  schema instanceof z.ZodOptional ? (schema.unwrap() as z.ZodType) : schema;
const fieldsOf = (schema: z.ZodObject): [string, z.ZodType][] => Object.entries<z.ZodType>(schema.shape);
const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** An element as its JSON form: text, or children by name, with an array where a name repeats. */
export function valueOf({ children, text }: XmlElement): unknown {
  if (children.length === 0) return text.trim();
  const byName = new Map<string, unknown[]>();
  for (const child of children) {
    if (!byName.get(child.name)?.push(valueOf(child))) byName.set(child.name, [valueOf(child)]);
  }
  return Object.fromEntries([...byName].map(([name, values]) => [name, values.length === 1 ? values[0] : values]));
}

/**
 * Brings the ways of writing one value to the schema's own: an empty field is an absent one, one item stands for
 * a list of one, and a list may skip the name of its items. Fields that the schema lacks are named in `ignored`.
 */
export function conform(wanted: z.ZodType, value: unknown, ignored: Set<string>): unknown {
  const schema = required(wanted);
  if (value === undefined || value === null || value === '') return undefined;
  if (schema instanceof z.ZodArray) {
    return (Array.isArray(value) ? value : [value]).map((item) => conform(schema.element as z.ZodType, item, ignored));
  }
  if (!(schema instanceof z.ZodObject)) {
    return typeof value === 'number' && numericFields.has(schema) ? String(value) : value;
  }
  const fields = fieldsOf(schema);
  const [only] = fields;
  const isList = fields.length === 1 && only !== undefined && required(only[1]) instanceof z.ZodArray;
  const record =
    isList && Array.isArray(value) && !value.some((item) => isRecord(item) && only[0] in item)
      ? { [only[0]]: value }
      : value;
  if (!isRecord(record)) return value;
  for (const name of Object.keys(record)) if (!Object.hasOwn(schema.shape, name)) ignored.add(name);
  const conformed = fields.map(([name, field]) => [name, conform(field, record[name], ignored)]);
  return Object.fromEntries(conformed.filter(([, field]) => field !== undefined));
}

/** The value with its fields in the schema's order, and no others. */
export function inOrder(wanted: z.ZodType, value: unknown): XmlValue {
  const schema = required(wanted);
  if (value === undefined) return undefined;
  if (schema instanceof z.ZodArray)
    return (value as unknown[]).map((item) => inOrder(schema.element as z.ZodType, item));
  if (!(schema instanceof z.ZodObject)) return value as string;
  return Object.fromEntries(
    fieldsOf(schema).map(([name, field]) => [name, inOrder(field, (value as Record<string, unknown>)[name])]),
  );
}

/** The XSD declaration of an element. */
export function xsdElement(name: string, wanted: z.ZodType): Record<string, XmlValue> {
  const schema = required(wanted);
  const declared = { '@name': name, '@minOccurs': schema === wanted ? undefined : '0' };
  if (schema instanceof z.ZodArray) {
    return { ...declared, '@maxOccurs': 'unbounded', ...xsdType(schema.element as z.ZodType, false) };
  }
  return { ...declared, ...xsdType(schema, schema !== wanted) };
}

function xsdType(schema: z.ZodType, optional: boolean): Record<string, XmlValue> {
  if (schema instanceof z.ZodObject) {
    const elements = fieldsOf(schema).map(([name, field]) => xsdElement(name, field));
    return {
      'xs:complexType': { 'xs:sequence': { '@minOccurs': optional ? '0' : undefined, 'xs:element': elements } },
    };
  }
  const { pattern, maxLength, enum: values } = z.toJSONSchema(schema);
  const restriction = {
    '@base': 'xs:string',
    'xs:maxLength': maxLength === undefined ? undefined : { '@value': String(maxLength) },
    // An XSD pattern is always anchored, and its \d takes the digits of every script.
    'xs:pattern': pattern && { '@value': pattern.replace(/^\^|\$$/g, '').replaceAll('\\d', '[0-9]') },
    'xs:enumeration': values?.map((value) => ({ '@value': String(value) })),
  };
  return { 'xs:simpleType': { 'xs:restriction': restriction } };
}

export const xsdDocument = (root: XmlValue): string =>
  XML_DECLARATION + writeXml('xs:schema', { '@xmlns:xs': 'http://www.w3.org/2001/XMLSchema', 'xs:element': root });

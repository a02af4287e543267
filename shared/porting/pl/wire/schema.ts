import * as z from 'zod';
import { NOT_XML_CHARACTER } from '../../../platform/xml/write-xml.ts';
import { MOST_IN_PACKAGE, type InboundType } from './messages.ts';
import { EVENTS, EXCHANGES, type Child, type Shape, type Value } from './shapes.ts';

function build(value: Value): z.ZodType<string> {
  switch (value.kind) {
    case 'pattern':
      return z.string().regex(new RegExp(`^${value.pattern}$`), value.must);
    case 'choice':
      return z.enum(value.values, `must be ${value.values.join(' or ')}`);
    case 'boolean':
      return z.enum(['true', 'false'], 'must be true or false');
    case 'date':
      return z.iso.date('must be a day, as YYYY-MM-DD').refine((day) => day >= '0001', 'must not be in the year 0');
    case 'int':
      return z
        .string()
        .regex(/^(0|-?[1-9]\d{0,9})$/, { error: 'must be a whole number', abort: true })
        .refine((text) => Number(text) === (Number(text) | 0), 'must fit in 32 bits');
    case 'text':
      return z
        .string()
        .min(value.least, 'must not be empty')
        .max(value.most, `must have at most ${value.most} characters`)
        .refine((text) => !NOT_XML_CHARACTER.test(text), 'must have no control characters');
  }
}

const built = new Map<Value, z.ZodType<string>>();

/** A value in its one plain spelling. XML allows a few more, which its reader brings to this one. */
export function valueSchema(value: Value): z.ZodType<string> {
  if (!built.has(value)) built.set(value, build(value));
  return built.get(value)!;
}

function childSchema({ type, isOptional, isRepeated }: Child): z.ZodType {
  const one = type.kind === 'shape' ? objectSchema(type) : valueSchema(type);
  return isRepeated ? z.array(one).min(1).max(MOST_IN_PACKAGE) : isOptional ? one.optional() : one;
}

const objectSchema = ({ attributes, children }: Shape): z.ZodObject =>
  z.strictObject({
    ...Object.fromEntries(Object.entries(attributes).map(([name, value]) => [name, valueSchema(value)])),
    ...Object.fromEntries(children.map((child) => [child.name, childSchema(child)])),
  });

const schemas = new Map<string, z.ZodObject>();

/** A message as JSON: the XML's names, and every value a string. */
export function schemaOf(type: InboundType | 'X01' | 'X02'): z.ZodObject {
  if (!schemas.has(type)) schemas.set(type, objectSchema({ ...EVENTS, ...EXCHANGES }[type]));
  return schemas.get(type)!;
}

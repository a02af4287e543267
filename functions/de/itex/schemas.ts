import * as z from 'zod';
import { faultOf, type Field } from '../../../shared/porting/de/itex/wire/fields.ts';
import { RECORD_TYPES } from '../../../shared/porting/de/itex/wire/record-types.ts';
import { SEGMENTS, type Draft, type Message, type Segment } from '../../../shared/porting/de/itex/wire/segments.ts';

/** Whether a field is mandatory depends on what the node fills in, so the record's own checks say that. */
export const fieldSchema = (field: Field): z.ZodString =>
  z
    .string()
    .superRefine((value, context) => {
      const message = value && faultOf(field, value);
      if (message) context.addIssue({ code: 'custom', message });
    })
    .meta(field.isDate ? { format: 'date' } : field.values ? { enum: [...field.values] } : { maxLength: field.length });

const valuesSchema = ({ fields }: Pick<Segment, 'fields'>): z.ZodObject =>
  z.strictObject(
    Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, fieldSchema(field).optional()])),
  );

const shapeOf = (segments: readonly Segment[]): Record<string, z.ZodType> =>
  Object.fromEntries(
    segments.map((segment) => {
      const values = valuesSchema(segment);
      return [segment.name, (segment.repeats ? z.array(values) : values).optional().meta({ description: segment.tag })];
    }),
  );

/** The segments that an operator gives for these messages. The node writes B001 and B016. */
export function givenShape(...messages: Message[]): Record<string, z.ZodType> {
  const used = RECORD_TYPES.filter(({ message }) => messages.includes(message))
    .flatMap(({ slots }) => slots)
    .flatMap(({ segments }) => segments);
  return shapeOf(SEGMENTS.filter((one) => used.includes(one) && one.name !== 'order' && one.name !== 'bracket'));
}

export const contentSchema = z.object(shapeOf(SEGMENTS)) as z.ZodType<Draft, Draft>;

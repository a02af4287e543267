import * as z from 'zod';
import { MOBILE_REQUEST, namesIn, TO_HUB, type InboundType, type Table } from './messages.ts';
import { PARAMETERS, type Format } from './parameters.ts';

/** Describes a message's JSON form, for the API's reference and the console. `checkMessage` is what judges it. */
export function schemaOf(type: InboundType): z.ZodObject {
  const columns: Table[] = type === '001' ? [TO_HUB[type], MOBILE_REQUEST] : [TO_HUB[type]];
  const properties = [...new Set(columns.flatMap(namesIn))].map((name) => {
    const { length, pattern, expected }: Format = PARAMETERS[name];
    const text = z.string().max(length).meta({ description: expected });
    const value = pattern ? text.regex(pattern) : text;
    return [name, columns.every((table) => table[name] === 'M') ? value : value.optional()] as const;
  });
  return z.object(Object.fromEntries(properties));
}

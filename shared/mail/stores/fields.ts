import { toUnicode } from '../mime/charsets.ts';
import { fieldsIn, valueOf, type FieldRange } from '../mime/lines.ts';
import { latin1 } from './line-ends.ts';

/** The start of a header field (RFC 5322 3.6.8 and 4.5). */
export const FIELD = /^[!-9;-~]+[ \t]*:/;

/** The first field of that name, as unfolded wire text. @param name in lower case */
export function fieldOf(bytes: Buffer, name: string): string | undefined {
  for (const field of fieldsIn(bytes)) if (field.name === name) return valueOf(bytes, field);
  return undefined;
}

/** The fields up to the first line that is none, where most programs take the body to start. */
export function leadingFields(bytes: Buffer): FieldRange[] {
  const fields: FieldRange[] = [];
  for (const field of fieldsIn(bytes)) {
    if (!FIELD.test(bytes.toString('latin1', field.start, field.value))) break;
    fields.push(field);
  }
  return fields;
}

/** @param fields in order */
export function withoutFields(bytes: Buffer, fields: readonly FieldRange[]): Buffer {
  if (fields.length === 0) return bytes;
  const kept = fields.map(({ start }, at) => bytes.subarray(fields[at - 1]?.end ?? 0, start));
  return Buffer.concat([...kept, bytes.subarray(fields.at(-1)!.end)]);
}

/** The envelope's sender as final delivery recorded it (RFC 5321 4.4). */
export function returnPathOf(bytes: Buffer): string | undefined {
  const field = fieldOf(bytes, 'return-path')?.trim();
  const path = field && (/^<(.*)>/.exec(field)?.[1] ?? field);
  return path === undefined || path.length > 254 ? undefined : toUnicode(latin1(path));
}

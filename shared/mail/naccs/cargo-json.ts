import * as z from 'zod';
import type { Files } from '../../platform/files.ts';
import { mapInParallel } from '../../platform/batches.ts';
import { bytesGiven, enclosureSchema, type Enclosure } from '../edi/enclosures.ts';
import { MAX_FILES } from './codec/mail.ts';

export const fieldsSchema = z
  .record(z.string(), z.unknown())
  .meta({ description: 'By the names in the layout. A blank field is left out' });
export const givenFiles = z.array(enclosureSchema).max(MAX_FILES).default([]);

export const readGivenFiles = (store: Files, given: z.output<typeof givenFiles>): Promise<Enclosure[]> =>
  mapInParallel([...given.entries()], 1, async ([at, file]) => ({
    name: file.name,
    type: file.type,
    bytes: await bytesGiven(store, file, `files[${at}]`),
  }));

/** What a message that has come holds, at either end. */
export const cargoFields = {
  form: z.enum(['edi', 'xml', 'edifact']),
  fields: fieldsSchema.optional(),
  xml: z.string().optional(),
  edifact: z.string().optional().meta({ description: 'The interchange, with a character for each byte' }),
  files: z.array(
    z.object({
      name: z.string(),
      type: z.string(),
      size: z.int(),
      content: z.string().optional().meta({ description: 'In Base64' }),
    }),
  ),
};

/** What a route's answer has room for. Beyond it a document or a file has to be fetched by itself. */
export const INLINE_BYTES = 400 * 1024;

export function shownFiles(files: readonly Enclosure[], roomBytes: number): z.input<typeof cargoFields.files> {
  const fits = files.reduce((sum, { bytes }) => sum + bytes.length, 0) <= roomBytes;
  return files.map(({ name, type, bytes }) => ({
    name,
    type,
    size: bytes.length,
    content: fits ? bytes.toString('base64') : undefined,
  }));
}

/** File 0 is the message itself. */
export const fileAt = (text: string, files: readonly Enclosure[], number: number): Enclosure | undefined =>
  number === 0 ? { name: 'message.txt', type: 'text/plain', bytes: Buffer.from(text, 'latin1') } : files[number - 1];

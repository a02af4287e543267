import libmime from 'libmime';
import * as z from 'zod';
import { badField } from '../../platform/http/problem.ts';
import type { Files } from '../../platform/files.ts';
import { base64Lines } from '../mime/transfer.ts';
import { TRANSIT } from '../stores/hub/carriage.ts';

/** A file that travels with an EDI message. */
export interface Enclosure {
  readonly name: string;
  readonly type: string;
  readonly bytes: Buffer;
}

/** Apart from what imports and exports leave in the same folder. */
export const EDI_UPLOADS = `${TRANSIT}edi-`;

/** Bytes as a route takes them: one of the two. */
export const bytesFields = {
  content: z.base64('must be Base64, with no line breaks').optional(),
  upload: z.uuid().optional().meta({ description: 'From POST /mail/edi/uploads, in place of content' }),
};

export const enclosureSchema = z.strictObject({
  name: z
    .string()
    .min(1)
    .max(200)
    .regex(/^[^\p{Cc}\p{Cs}/\\]*$/u, 'must have no control character and no slash'),
  type: z
    .string()
    .regex(
      /^(?!multipart\/|message\/)[\w.+-]{1,60}\/[\w.+-]{1,100}$/i,
      "must be a file's media type, such as application/pdf",
    )
    .default('application/octet-stream'),
  ...bytesFields,
});

/** An upload stays for a day, so a request that names it can be sent again. @param field for a refusal */
export async function bytesGiven(
  files: Files,
  { content, upload }: { content?: string; upload?: string },
  field: string,
): Promise<Buffer> {
  if ((content === undefined) === (upload === undefined))
    throw badField(field, 'must have content or upload, and not both');
  const bytes = upload === undefined ? Buffer.from(content!, 'base64') : await files.read(EDI_UPLOADS + upload);
  if (!bytes) throw badField(`${field}.upload`, 'has no file. PUT it to its link first');
  return bytes;
}

/** A whole MIME part, in ASCII. A name that is not plain is encoded (RFC 2231), so it cannot end its header. */
export function enclosurePart({ name, type, bytes }: Enclosure): string {
  const field = (value: string, parameter: string): string =>
    /^[\w .,+()=-]{1,200}$/.test(name)
      ? `${value}; ${parameter}="${name}"`
      : [
          value,
          ...libmime
            .buildHeaderParam(parameter, name, 60)
            .map(({ key, value }) => `${key}=${key.endsWith('*') ? value : `"${value.replace(/["\\]/g, '\\$&')}"`}`),
        ].join(';\r\n ');
  return [
    `Content-Type: ${field(type, 'name')}`,
    'Content-Transfer-Encoding: base64',
    `Content-Disposition: ${field('attachment', 'filename')}`,
    '',
    base64Lines(bytes),
  ].join('\r\n');
}

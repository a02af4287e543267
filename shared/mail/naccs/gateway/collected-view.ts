import * as z from 'zod';
import type { Platform } from '../../../platform/platform.ts';
import type { Store } from '../../../platform/store/store.ts';
import { isoUtc } from '../../../platform/time/instant.ts';
import { readContent } from '../../contents.ts';
import { cargoFields, INLINE_BYTES, shownFiles } from '../cargo-json.ts';
import { CodecError } from '../codec/errors.ts';
import { fromEuc } from '../codec/euc-jp.ts';
import { readFields } from '../codec/fields.ts';
import { readResultMail, type Cargo } from '../codec/mail.ts';
import { cutToLength, linesOf, plainLines, readHeader, RESULT } from '../codec/message.ts';
import { findLayout } from '../layouts.ts';
import type { Collected } from './inbox.ts';

const text = z.string().optional();
export const collectedSchema = z.object({
  number: z.int(),
  collectedAt: z.string(),
  request: z
    .string()
    .optional()
    .meta({ description: 'The id of the request that it answers. None if it came unasked' }),
  ...{ output: text, type: text, routing: text, subject: text, procedure: text, userCode: text, address: text },
  ...{ tag: text, reference: text, continuation: text, split: text, last: z.boolean().optional() },
  receivedAt: text.meta({ description: "When the centre got the request, as yyyymmddhhmm in Japan's time" }),
  ...cargoFields,
  lines: z
    .array(z.string())
    .optional()
    .meta({ description: 'In place of fields, if its output code has no layout or it does not fit that' }),
  fault: text.meta({ description: 'Why it could not be read. Its bytes are file 0' }),
});
type Shown = z.input<typeof collectedSchema>;

async function contentOf(store: Store, { form, text }: Cargo, output = ''): Promise<Partial<Shown>> {
  let lines: string[] | undefined;
  try {
    if (form !== 'edi')
      return text.length > INLINE_BYTES ? {} : form === 'xml' ? { xml: fromEuc(text, 'xml', true) } : { edifact: text };
    const [message, layout] = [cutToLength(text), await findLayout(store, 'results', output)];
    lines = plainLines(message);
    return layout ? { fields: readFields(layout, linesOf(message), false) } : { lines };
  } catch (error) {
    if (error instanceof CodecError) return { fault: error.message, lines };
    throw error;
  }
}

export const cargoCollected = async (platform: Platform, { mail }: Collected): Promise<Cargo> =>
  readResultMail(await readContent(platform, mail));

export async function showCollected(platform: Platform, collected: Collected): Promise<Shown> {
  const [{ number, collectedAt, request }, cargo] = [collected, await cargoCollected(platform, collected)];
  const header = cargo.form === 'edi' ? readHeader(RESULT, cargo.text) : undefined;
  return {
    ...{ number, collectedAt: isoUtc(collectedAt), request, ...header, last: header && header.last === 'E' },
    ...{ form: cargo.form, files: shownFiles(cargo.files.slice(0, 100), INLINE_BYTES) },
    ...(await contentOf(platform.store, cargo, header?.output)),
  };
}

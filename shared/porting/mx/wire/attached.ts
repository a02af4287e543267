import * as z from 'zod';
import type { AttachedFile } from '../../../platform/attachments.ts';
import { Problem } from '../../../platform/http/problem.ts';

export const MAX_ATTACHED_BYTES = 4 * 1024 * 1024;

/** A document as it came. `names` are whatever its carrier called it. */
export interface Enclosure {
  readonly names: readonly string[];
  readonly content: Buffer;
}

/** How JSON carries documents, beside the message's own fields. */
export const jsonAttachments = z
  .array(
    z.strictObject({
      FileName: z.string().max(200),
      Content: z.string().regex(/^[\w+/\s-]*(?:={1,2}\s*)?$/, 'must be Base64'),
    }),
  )
  .max(10);

/** Anything that is not named as a picture is taken for a PDF. */
const contentTypeOf = (name: string): string =>
  /\.jpe?g$/i.test(name) ? 'image/jpeg' : /\.gif$/i.test(name) ? 'image/gif' : 'application/pdf';

/** Gives each document its name in the message: the one that it bears itself if all do, and else the one in its place. */
export function named(enclosures: readonly Enclosure[], fileNames: readonly string[]): AttachedFile[] {
  const bytes = enclosures.reduce((sum, { content }) => sum + content.length, 0);
  if (bytes > MAX_ATTACHED_BYTES)
    throw new Problem(413, `The attachments have ${bytes} bytes, and a message's may have ${MAX_ATTACHED_BYTES}.`);
  const byName = fileNames.flatMap((name) => enclosures.find(({ names }) => names.includes(name)) ?? []);
  return (new Set(byName).size === enclosures.length ? byName : enclosures).map(({ content }, index) => {
    const name = fileNames[index] ?? `unnamed-${index + 1}`;
    return { name, contentType: contentTypeOf(name), content };
  });
}

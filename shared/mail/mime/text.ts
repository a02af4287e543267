import { toUnicode } from './charsets.ts';
import { decodeText } from './headers.ts';
import { fieldsIn, valueOf } from './lines.ts';
import type { Part } from './outline.ts';
import { contentType, parameterOf, transferEncoding } from './parameters.ts';
import { fromBase64, fromQuotedPrintable } from './transfer.ts';

/** A leaf's body without its transfer encoding. An unknown encoding is left on. */
export function decodedBody(bytes: Buffer, part: Part): Buffer {
  const body = bytes.subarray(part.body, part.end);
  const encoding = transferEncoding(part.encoding).toLowerCase();
  if (encoding === 'base64') return fromBase64(body.toString('latin1'));
  return encoding === 'quoted-printable' ? fromQuotedPrintable(body) : body;
}

/** Such as `text/plain`, in lower case. */
export const mediaTypeOf = (part: Part): string =>
  part.message ? 'message/rfc822' : contentType(part.type ?? '').label.toLowerCase() || 'text/plain';

export const charsetOf = (part: Part): string | undefined => parameterOf(contentType(part.type ?? ''), 'charset');

/** A leaf's body in Unicode. */
export const textOf = (bytes: Buffer, part: Part): string => toUnicode(decodedBody(bytes, part), charsetOf(part));

const partsOf = (part: Part): Part[] => [
  part,
  ...(part.message ? [part.message] : (part.parts ?? [])).flatMap(partsOf),
];
const isLeaf = (part: Part): boolean => !part.parts && !part.message;

/** The parts that hold no others, in order, those of enclosed messages too. */
export const leavesOf = (root: Part): Part[] => partsOf(root).filter(isLeaf);

/** SEARCH's BODY looks in `body`, which is the text parts. Its TEXT also looks in `header`, which is every part's. */
export function searchableText(bytes: Buffer, root: Part): { header: string; body: string } {
  let [header, body] = ['', ''];
  for (const part of partsOf(root)) {
    for (const field of fieldsIn(bytes, part.start, part.body))
      header += `${field.name && `${field.name}: `}${decodeText(valueOf(bytes, field))}\n`;
    if (isLeaf(part) && /^(text|message)(\/|$)/.test(mediaTypeOf(part))) body += `${textOf(bytes, part)}\n`;
  }
  return { header, body };
}

import { toUnicode } from './charsets.ts';
import { decodeText } from './headers.ts';
import type { Part } from './outline.ts';
import { contentDisposition, contentType, parameterOf, percentDecoded, type Labelled } from './parameters.ts';

function decodedParameter(field: Labelled, name: string): string | undefined {
  const [, charset, encoded] = /^([^']*)'[^']*'(.*)$/s.exec(parameterOf(field, `${name}*`) ?? '') ?? [];
  if (encoded) return toUnicode(Buffer.from(percentDecoded(encoded), 'latin1'), charset);
  const plain = parameterOf(field, name);
  return plain && decodeText(plain);
}

/** In Unicode, by RFC 2231 or as mail programs really encode it. It is the sender's text, and no path. */
export const attachmentName = ({ disposition = '', type = '' }: Part): string | undefined =>
  decodedParameter(contentDisposition(disposition), 'filename') ?? decodedParameter(contentType(type), 'name');

import { createHash } from 'node:crypto';
import { encodingOf } from '../mime/charsets.ts';
import { breakBefore, fieldsIn } from '../mime/lines.ts';
import { outlineOf, type Part } from '../mime/outline.ts';
import { contentDisposition, contentType, parameterOf, percentDecoded, transferEncoding } from '../mime/parameters.ts';
import { charsetOf, decodedBody, leavesOf, mediaTypeOf } from '../mime/text.ts';
import { converted, convertedField, withConvertedFileName, written } from './fields.ts';

const SHOWN_FIELDS = new Set(['subject', 'from', 'sender', 'reply-to', 'to', 'cc', 'bcc']);
const READABLE_ENCODING = /^(|7bit|8bit|binary|base64|quoted-printable)$/i;

interface Source {
  readonly bytes: Buffer;
  /** What a header's unlabelled 8-bit text is in. */
  readonly rawCharset?: string;
}

/**
 * A message as docomo's host for iPhones shows it (IMAP interface specification 3.3.19.2.1): with Unicode's emoji, and
 * with the pictures that its HTML shows under multipart/related. It is the same Buffer if nothing changes.
 */
export function iphoneView(bytes: Buffer): Buffer {
  const root = outlineOf(bytes);
  const isShiftJis = leavesOf(root).some((leaf) => encodingOf(charsetOf(leaf) ?? '') === 'shift_jis');
  const view = viewOf({ bytes, rawCharset: isShiftJis ? 'shift_jis' : undefined }, root);
  return view === undefined ? bytes : Buffer.from(view, 'latin1');
}

/** A part as wire text, or undefined if it stays as it is. */
function viewOf(source: Source, part: Part, isInline = false): string | undefined {
  const fields = new Map<string, string>();
  const [type, disposition] = [contentType(part.type ?? 'text/plain'), contentDisposition(part.disposition ?? '')];
  const shownType = withConvertedFileName(type, source.rawCharset);
  const shownDisposition = withConvertedFileName(disposition, source.rawCharset);
  if (shownType !== type) fields.set('Content-Type', written(shownType));
  if (isInline) fields.set('Content-Disposition', written({ ...shownDisposition, label: 'inline' }));
  else if (shownDisposition !== disposition) fields.set('Content-Disposition', written(shownDisposition));

  let body;
  if (part.message) body = viewOf(source, part.message);
  else if (part.parts) body = multipartBody(source, part, part.parts);
  else if (disposition.label.toLowerCase() !== 'attachment' && (body = textBody(source, part))) {
    const others = shownType.parameters.filter(([name]) => name.toLowerCase() !== 'charset');
    fields.set('Content-Type', written({ label: mediaTypeOf(part), parameters: [['charset', 'UTF-8'], ...others] }));
    fields.set('Content-Transfer-Encoding', 'base64');
    if (part.envelope) fields.set('MIME-Version', '1.0');
  }

  const header = headerOf(source, part, fields);
  if (header === undefined && body === undefined) return undefined;
  return (header ?? slice(source, part.start, part.body)) + (body ?? slice(source, part.body, part.end));
}

const slice = ({ bytes }: Source, start: number, end: number): string => bytes.toString('latin1', start, end);

function headerOf(source: Source, part: Part, replacements: Map<string, string>): string | undefined {
  const replaced = new Set([...replacements.keys()].map((name) => name.toLowerCase()));
  let [header, isChanged] = ['', replaced.size > 0];
  for (const { name, start, end } of fieldsIn(source.bytes, part.start, part.body)) {
    if (replaced.has(name)) continue;
    const field = slice(source, start, end - breakBefore(source.bytes, end));
    const shown = part.envelope && SHOWN_FIELDS.has(name) ? convertedField(field, source.rawCharset) : field;
    isChanged ||= shown !== field;
    header += `${shown}\r\n`;
  }
  for (const [name, value] of replacements) header += `${name}: ${value}\r\n`;
  return isChanged ? `${header}\r\n` : undefined;
}

function textBody({ bytes }: Source, part: Part): string | undefined {
  if (!mediaTypeOf(part).startsWith('text/') || !READABLE_ENCODING.test(transferEncoding(part.encoding)))
    return undefined;
  const text = converted(decodedBody(bytes, part), charsetOf(part));
  return (
    text &&
    Buffer.from(text)
      .toString('base64')
      .replace(/.{1,76}/g, '$&\r\n')
  );
}

function multipartBody(source: Source, multipart: Part, parts: Part[]): string | undefined {
  const type = mediaTypeOf(multipart);
  // A change would break the signature.
  if (type === 'multipart/signed') return undefined;
  const pictures = type === 'multipart/mixed' ? picturesShownBy(source, parts) : new Map<Part, Part[]>();
  const moved = new Set([...pictures.values()].flat());
  const views = new Map(parts.map((part) => [part, viewOf(source, part, moved.has(part))]));
  if ([...views.values()].every((view) => view === undefined)) return undefined;

  const shown = (part: Part): string => views.get(part) ?? slice(source, part.start, part.end);
  const grouped = (part: Part): string => {
    const members = [part, ...(pictures.get(part) ?? [])].map(shown);
    if (members.length === 1) return members[0]!;
    const boundary = `related-${createHash('sha256').update(members.join('')).digest('hex').slice(0, 24)}`;
    const related = written({
      label: 'multipart/related',
      parameters: [
        ['boundary', boundary],
        ['type', mediaTypeOf(part)],
      ],
    });
    return `Content-Type: ${related}\r\n\r\n${joined(boundary, members)}`;
  };
  const boundary = parameterOf(contentType(multipart.type!), 'boundary')!;
  return joined(boundary, parts.filter((part) => !moved.has(part)).map(grouped));
}

const joined = (boundary: string, parts: string[]): string =>
  `${parts.map((part) => `--${boundary}\r\n${part}\r\n`).join('')}--${boundary}--\r\n`;

/** For each part with HTML in it, the pictures beside it that it names by `cid:` (RFC 2392). */
function picturesShownBy({ bytes }: Source, parts: Part[]): Map<Part, Part[]> {
  const pictures = parts.filter((part) => part.id && mediaTypeOf(part).startsWith('image/'));
  const unclaimed = new Map(pictures.map((part) => [part.id!.trim().replace(/^<|>$/g, ''), part]));
  const shownBy = new Map<Part, Part[]>();
  for (const part of parts) {
    if (unclaimed.size === 0 || part.message) continue;
    const pages = leavesOf(part).filter((leaf) => mediaTypeOf(leaf) === 'text/html');
    const html = pages.map((page) => decodedBody(bytes, page).toString('latin1')).join(' ');
    for (const [, link] of html.matchAll(/cid:([^\s"'<>)]+)/gi)) {
      const id = percentDecoded(link!);
      const picture = unclaimed.get(id);
      if (picture) shownBy.set(part, [...(shownBy.get(part) ?? []), picture]);
      unclaimed.delete(id);
    }
  }
  return shownBy;
}

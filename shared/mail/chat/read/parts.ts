import { attachmentName } from '../../mime/file-name.ts';
import type { Part } from '../../mime/outline.ts';
import { contentType, parameterOf } from '../../mime/parameters.ts';
import { decodedBody, mediaTypeOf, textOf } from '../../mime/text.ts';
import type { Upload } from '../vcard.ts';
import { Fields, labelled, labelOf } from './fields.ts';
import { textOfHtml, unflowed } from './text.ts';

/** A message's text is shown up to here. The rest stays in the mail. */
const MAX_SHOWN_TEXT = 100_000;
const MAX_DATA_BYTES = 8 * 1024 * 1024;

/** A part with structured data. */
export interface Data {
  readonly label: string;
  readonly reference?: string;
  readonly json: Readonly<Record<string, unknown>>;
}

/** A mail's parts, by what each is for. */
export interface Parts {
  readonly text: string;
  readonly files: Upload[];
  readonly data: Data[];
  readonly cards: Upload[];
  /** The fields of a read receipt, or of a report on delivery. */
  report?: { readonly type: string; readonly text: string };
}

export const objectOf = (value: unknown): Readonly<Record<string, unknown>> =>
  typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as Record<string, unknown>) : {};

function jsonOf(bytes: Buffer, part: Part): Data['json'] {
  if (part.end - part.body > MAX_DATA_BYTES) return {};
  try {
    return objectOf(JSON.parse(textOf(bytes, part)));
  } catch {
    return {};
  }
}

function wordsOf(bytes: Buffer, part: Part): string {
  const text = textOf(bytes, part)
    .slice(0, 4 * MAX_SHOWN_TEXT)
    .replace(/\r\n/g, '\n');
  if (mediaTypeOf(part) === 'text/html') return textOfHtml(text);
  const is = (name: string, value: string): boolean =>
    parameterOf(contentType(part.type ?? ''), name)?.toLowerCase() === value;
  return is('format', 'flowed') ? unflowed(text, is('delsp', 'yes')) : text;
}

const KINDS = /^(contact|contactinfo|group|groupinfo|poll|pollvote|pollclose)$/;

export function partsOf(bytes: Buffer, root: Part): Parts {
  const found: Parts = { text: '', files: [], data: [], cards: [] };
  const mail = new Fields(bytes, root.start, root.body);
  const markOf = (fields: Fields): ReturnType<typeof labelled> => labelled(fields.first('chat-content'));
  const isPoll = labelled(mail.first('chat-version')).param('content')?.toLowerCase() === 'poll';

  /** Gives its texts, and files away the rest. */
  function visit(part: Part): { text: string; isHtml: boolean }[] {
    const [type, name] = [mediaTypeOf(part), attachmentName(part)];
    let mark = markOf(new Fields(bytes, part.start, part.body));
    // An extension's data has a reverse domain name, and the parts beside it say what it means.
    if (part !== root && /^(ignore|preview)$|\./.test(mark.label)) return [];
    if (part.parts) {
      const texts = part.parts.map(visit).filter((own) => own.length > 0);
      const plain = texts.find((own) => own.every(({ isHtml }) => !isHtml));
      return type === 'multipart/alternative' ? (plain ?? texts[0] ?? []) : texts.flat();
    }
    const isJson = /^(application|text)\/json$/.test(type);
    if (isJson && !mark.label && !(name && labelled(part.disposition).label === 'inline'))
      mark = isPoll ? labelled('poll') : markOf(mail);
    if (isJson && KINDS.test(mark.label))
      found.data.push({ label: mark.label, reference: mark.param('reference'), json: jsonOf(bytes, part) });
    else if (/^message\/(disposition-notification|delivery-status)$/.test(type))
      found.report ??= { type, text: textOf(bytes, part) };
    else if (/^text\/(plain|html)$/.test(type) && !name && labelled(part.disposition).label !== 'attachment')
      return [{ text: wordsOf(bytes, part), isHtml: type === 'text/html' }];
    else {
      const file = { name: labelOf(name ?? '') || 'file', type: labelOf(type, 100), content: decodedBody(bytes, part) };
      const isCard = /^text\/(x-)?vcard$/.test(type) && labelled(part.disposition).label !== 'inline';
      (isCard ? found.cards : found.files).push(file);
    }
    return [];
  }

  const text = visit(root)
    .map((one) => one.text.trimEnd())
    .join('\n\n');
  return { ...found, text: text.slice(0, MAX_SHOWN_TEXT).replace(/^\n+/, '') };
}

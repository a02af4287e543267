import { isUtf8 } from 'node:buffer';
import { encodingOf, toUnicode } from '../mime/charsets.ts';
import { decodeText, ENCODED_WORD } from '../mime/headers.ts';
import { percentDecoded, percentEncoded, type Labelled, type Parameter } from '../mime/parameters.ts';
import { withUnicodeEmoji } from './emoji.ts';

const WORDS = new RegExp(`${ENCODED_WORD.source}(?:\\s*${ENCODED_WORD.source}){0,1000}`, 'gi');

const bytesOf = (wireText: string): Buffer => Buffer.from(wireText, 'latin1');
const wireTextOf = (text: string): string => Buffer.from(text).toString('latin1');

/** The text with Unicode's emoji, if it had any of the carrier's. Other charsets use the same codes for other things. */
export function converted(bytes: Buffer, charset = ''): string | undefined {
  const encoding = encodingOf(charset) ?? (isUtf8(bytes) ? 'utf-8' : undefined);
  if (encoding !== 'utf-8' && encoding !== 'shift_jis') return undefined;
  const text = toUnicode(bytes, encoding);
  const shown = withUnicodeEmoji(text);
  return shown === text ? undefined : shown;
}

/**
 * Converts a field's text where it stands, so that the addresses and punctuation around it stay as they are.
 * @param rawCharset what 8-bit bytes that are not UTF-8 are in
 */
export function convertedField(wireText: string, rawCharset: string | undefined): string {
  const bytes = bytesOf(wireText);
  const raw = converted(bytes, isUtf8(bytes) ? 'utf-8' : rawCharset);
  return (raw === undefined ? wireText : wireTextOf(raw)).replace(WORDS, (words) => {
    const shown = decodeText(words, (run, charset) => converted(run, charset) ?? toUnicode(run, charset));
    if (shown === decodeText(words)) return words;
    // Ten characters keep a word within RFC 2047's 75 bytes.
    const pieces = shown.match(/.{1,10}/gsu)!;
    return pieces.map((piece) => `=?UTF-8?B?${Buffer.from(piece).toString('base64')}?=`).join('\r\n ');
  });
}

export function withConvertedFileName(field: Labelled, rawCharset: string | undefined): Labelled {
  const parameters = field.parameters.map(([name, value]): Parameter => {
    if (/^(file)?name$/i.test(name)) return [name, convertedField(value, rawCharset)];
    return [name, /^(file)?name\*$/i.test(name) ? convertedExtended(value) : value];
  });
  return parameters.every(([, value], at) => value === field.parameters[at]![1]) ? field : { ...field, parameters };
}

/** RFC 2231 4. */
function convertedExtended(value: string): string {
  const [, charset, language, encoded = ''] = /^([^']*)'([^']*)'(.*)$/s.exec(value) ?? [];
  const shown = converted(bytesOf(percentDecoded(encoded)), charset);
  return shown === undefined ? value : `UTF-8'${language}'${percentEncoded(wireTextOf(shown))}`;
}

export function written({ label, parameters }: Labelled): string {
  const shown = ([name, value]: Parameter): string =>
    name.endsWith('*') && /^[\w%'.-]+$/.test(value)
      ? `${name}=${value}`
      : `${name}="${value.replace(/["\\]/g, '\\$&')}"`;
  return [label, ...parameters.map(shown)].join(';\r\n ');
}

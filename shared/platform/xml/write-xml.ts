import type { XmlElement } from './read-xml.ts';

/** What XML 1.0 cannot hold, even escaped. */
export const NOT_XML_CHARACTER = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
const EVERY_SUCH = new RegExp(NOT_XML_CHARACTER, 'gu');

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

const ESCAPES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '&': '&amp;', '"': '&quot;', '\r': '&#13;' };

const NOT_PLAIN = /[^ !#-%'-;=?-~]/;

export const escapeXml = (text: string): string =>
  NOT_PLAIN.test(text)
    ? text.replace(/[<>&"\r]/g, (character) => ESCAPES[character]!).replace(EVERY_SUCH, '\ufffd')
    : text;

/** A reader would turn a tab or a line's end in an attribute into a space. */
export const escapeAttribute = (text: string): string =>
  NOT_PLAIN.test(text) ? escapeXml(text).replaceAll('\n', '&#10;').replaceAll('\t', '&#9;') : text;

/** Text, a repeated element, or children by name. A child named `@name` is an attribute, and undefined is left out. */
export type XmlValue = string | undefined | readonly XmlValue[] | { readonly [name: string]: XmlValue };

/** An element's tags at one place in a document. They are put together once, because a file repeats them by the million. */
class Tags {
  readonly start: string;
  readonly open: string;
  readonly close: string;
  readonly indent: string;
  readonly #children = new Map<string, Tags>();

  constructor(name: string, indent: string) {
    this.start = `${indent}<${name}`;
    this.open = [this.start, '>'].join('');
    this.close = ['</', name, '>\n'].join('');
    this.indent = indent;
  }

  child(name: string): Tags {
    let tags = this.#children.get(name);
    if (!tags) this.#children.set(name, (tags = new Tags(name, `${this.indent}  `)));
    return tags;
  }
}

/** One element a line, and never a self-closing tag: some readers of the daily files need both. */
export const writeXml = (name: string, value: XmlValue, indent = ''): string => written(new Tags(name, indent), value);

/** As `writeXml`, for an element that is written often. It keeps every name that it meets, so none may come from a user. */
export function xmlWriter(name: string, indent = ''): (value: XmlValue) => string {
  const tags = new Tags(name, indent);
  return (value) => written(tags, value);
}

function written(tags: Tags, value: XmlValue): string {
  if (value === undefined) return '';
  if (typeof value === 'string') return tags.open + escapeXml(value) + tags.close;
  let [attributes, content] = ['', ''];
  if (Array.isArray(value)) {
    for (const item of value as readonly XmlValue[]) content += written(tags, item);
    return content;
  }
  for (const key of Object.keys(value)) {
    const child = (value as Record<string, XmlValue>)[key];
    if (key[0] !== '@') content += written(tags.child(key), child);
    else if (typeof child === 'string') attributes += ` ${key.slice(1)}="${escapeXml(child)}"`;
  }
  return `${attributes ? `${tags.start}${attributes}>` : tags.open}${content && `\n${content}${tags.indent}`}${tags.close}`;
}

/** An element that was read, as text again. */
export function serialise({ name, attributes, children, text }: XmlElement): string {
  const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${escapeXml(value)}"`);
  return `<${name}${written.join('')}>${escapeXml(text.trim())}${children.map(serialise).join('')}</${name}>`;
}

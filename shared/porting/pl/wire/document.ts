import { SaxesParser, type SaxesTagNS } from 'saxes';
import { XmlError } from '../../../platform/xml/read-xml.ts';
import { NOT_XML_CHARACTER } from '../../../platform/xml/write-xml.ts';

// The platform's reader forgets namespaces and comments, and a signature depends on both.

// A full package of E03s has 21,000 elements, and a signature is six levels deep.
const [MOST_NODES, MOST_LEVELS, MOST_ATTRIBUTES] = [60_000, 12, 24];
// A namespace's name is copied wherever its prefix is used.
const LONGEST_ATTRIBUTE = 1000;

export const XMLNS = 'http://www.w3.org/2000/xmlns/';

interface Visitor {
  open(tag: SaxesTagNS, line: number): void;
  close(): void;
  /** Only inside the root, and never empty. */
  text(text: string): void;
  comment?(text: string): void;
  instruction?(target: string, body: string): void;
}

/** Goes through strict XML 1.0 with no DOCTYPE. Throws XmlError. */
export function visit(source: string, visitor: Visitor): void {
  // Trimming also drops a byte order mark.
  const xml = source.trim();
  if (xml === '') throw new XmlError('It is empty.');
  if (NOT_XML_CHARACTER.test(xml)) throw new XmlError('It has a control character, which XML does not allow.');

  const parser = new SaxesParser({ xmlns: true, defaultXMLVersion: '1.0', forceXMLVersion: true });
  let [nodes, level, attributes] = [0, 0, 0];
  const count = (): void => {
    if (++nodes > MOST_NODES) throw new XmlError(`It has more than ${MOST_NODES} elements, attributes and comments.`);
  };
  const text = (content: string): void => {
    if (level > 0 && content !== '') visitor.text(content);
  };
  parser.on('error', ({ message }) => {
    // What follows a second colon is quoted from the document.
    const cause = /^\d+:\d+: ([^:]*?)\.?(:|$)/.exec(message)?.[1] ?? 'something there is not expected';
    throw new XmlError(`It is not well formed at line ${parser.line}, column ${parser.column}: ${cause}.`);
  });
  parser.on('doctype', () => {
    throw new XmlError('It has a DOCTYPE, which is not allowed.');
  });
  parser.on('attribute', ({ value }) => {
    count();
    if (value.length > LONGEST_ATTRIBUTE)
      throw new XmlError(`An attribute has more than ${LONGEST_ATTRIBUTE} characters.`);
    if (++attributes > MOST_ATTRIBUTES) throw new XmlError(`An element has more than ${MOST_ATTRIBUTES} attributes.`);
  });
  parser.on('opentag', (tag) => {
    count();
    attributes = 0;
    if (++level > MOST_LEVELS) throw new XmlError(`It nests deeper than ${MOST_LEVELS} levels.`);
    visitor.open(tag, parser.line);
  });
  parser.on('closetag', () => {
    level--;
    visitor.close();
  });
  parser.on('text', text);
  parser.on('cdata', (content) => {
    count();
    text(content);
  });
  parser.on('comment', (content) => {
    count();
    visitor.comment?.(content);
  });
  parser.on('processinginstruction', ({ target, body }) => {
    count();
    visitor.instruction?.(target, body);
  });
  parser.write(xml).close();
}

/** An element. A comment in the middle of its text does not cut the text short. */
export interface Tree {
  readonly tag: SaxesTagNS;
  readonly line: number;
  readonly children: Tree[];
  text: string;
}

export function readTree(xml: string): Tree {
  const open: Tree[] = [];
  let root: Tree | undefined;
  visit(xml, {
    open(tag, line) {
      const element: Tree = { tag, line, children: [], text: '' };
      open.at(-1)?.children.push(element);
      open.push(element);
    },
    close() {
      root = open.pop();
    },
    text(text) {
      open.at(-1)!.text += text;
    },
  });
  return root!;
}

export const childNamed = (parent: Tree | undefined, name: string): Tree | undefined =>
  parent?.children.find(({ tag }) => tag.local === name);

/** For an error's text, which must stay short whatever was sent. */
export const shortened = (name: string): string => [...name.slice(0, 100)].slice(0, 40).join('');

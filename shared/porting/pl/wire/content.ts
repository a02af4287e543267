import { writeXml, type XmlValue } from '../../../platform/xml/write-xml.ts';
import type { Content } from './messages.ts';
import { BROADCAST, EVENTS, EXCHANGES, EXX_TYPES, type Shape } from './shapes.ts';
import { readValid } from './validate.ts';

// A letter's body is its part of a package. The date, the number and the signature come when it is sent.

const ROOTS: Readonly<Record<string, Shape>> = {
  ...Object.fromEntries(EXX_TYPES.map((type) => [`event-${type}`, EVENTS[type]])),
  ...EXCHANGES,
  broadcast: { ...BROADCAST, attributes: {} },
};

const rootOf = (type: Content['type']): string =>
  type === 'X15' ? 'broadcast' : type in EXCHANGES ? type : `event-${type}`;

/** Only the shape's own fields, in its order. */
function arranged({ attributes, children }: Shape, source: object): XmlValue {
  const fields = source as Record<string, unknown>;
  const value: Record<string, XmlValue> = {};
  for (const name in attributes) value[`@${name}`] = fields[name] as string;
  for (const { name, type } of children)
    value[name] =
      type.kind === 'shape' ? (fields[name] as object[]).map((row) => arranged(type, row)) : (fields[name] as string);
  return value;
}

export function writeContent({ type, fields }: Content): string {
  const root = rootOf(type);
  return writeXml(root, arranged(ROOTS[root]!, fields));
}

export function readContent(body: string): Content {
  const { name, fields } = readValid(body, ROOTS);
  return { type: name === 'broadcast' ? 'X15' : name.replace('event-', ''), fields } as Content;
}

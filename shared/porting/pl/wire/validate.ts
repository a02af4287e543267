import { XmlError } from '../../../platform/xml/read-xml.ts';
import { readTree, shortened, XMLNS, type Tree } from './document.ts';
import { valueSchema } from './schema.ts';
import { DSIG, occurrencesOf, type Shape, type Value } from './shapes.ts';

/** Its message names the place and the cause. It never quotes a value, which could be a name or a PESEL. */
export class SchemaError extends Error {
  override readonly name = 'SchemaError';
}

const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
const NOT_BLANK = /[^ \t\r\n]/;

const fault = ({ tag, line }: Tree, cause: string): SchemaError =>
  new SchemaError(`Line ${line}: <${shortened(tag.name)}> ${cause}.`);

/** Reads a document whose root is one of `roots`, into an object by the XML's names. A last Signature is passed over. */
export function readValid<Name extends string>(
  xml: string,
  roots: Readonly<Record<Name, Shape>>,
): { name: Name; fields: unknown } {
  const root = wellFormed(xml);
  const name = root.tag.local as Name;
  if (!Object.hasOwn(roots, name)) throw fault(root, `cannot be the root. Use ${Object.keys(roots).join(', ')}`);
  if (root.tag.uri !== '') throw fault(root, 'must be in no namespace');
  const last = root.children.at(-1)?.tag;
  if (last?.local === 'Signature' && last.uri === DSIG) root.children.pop();
  return { name, fields: readShape(root, roots[name]) };
}

function wellFormed(xml: string): Tree {
  try {
    return readTree(xml);
  } catch (error) {
    throw error instanceof XmlError ? new SchemaError(error.message, { cause: error }) : error;
  }
}

function readShape(element: Tree, { attributes, children }: Shape): Record<string, unknown> {
  const fields: Record<string, unknown> = {};
  refuseOtherAttributes(element, attributes);
  for (const [name, value] of Object.entries(attributes)) {
    const written = element.tag.attributes[name]?.value;
    if (written === undefined) throw fault(element, `lacks the attribute ${name}`);
    fields[name] = readValue(written, value, element, `has the attribute ${name}, which `);
  }
  if (NOT_BLANK.test(element.text)) throw fault(element, 'must hold only elements, and no text');

  let at = 0;
  for (const child of children) {
    const { least, most } = occurrencesOf(child);
    const found: unknown[] = [];
    while (element.children[at]?.tag.local === child.name) {
      const next = element.children[at++]!;
      if (next.tag.uri !== '') throw fault(next, 'must be in no namespace');
      if (found.length === most) throw fault(next, `may occur at most ${most === 1 ? 'once' : `${most} times`}`);
      found.push(child.type.kind === 'shape' ? readShape(next, child.type) : readText(next, child.type));
    }
    if (found.length < least) {
      const other = element.children[at];
      throw other ? fault(other, `stands where <${child.name}> belongs`) : fault(element, `lacks <${child.name}>`);
    }
    if (found.length > 0) fields[child.name] = child.isRepeated ? found : found[0];
  }
  const extra = element.children[at];
  if (extra) throw fault(extra, `does not belong at this place in <${element.tag.name}>`);
  return fields;
}

function refuseOtherAttributes(element: Tree, known: Shape['attributes']): void {
  for (const name in element.tag.attributes) {
    const { uri, local } = element.tag.attributes[name]!;
    const isHint = uri === XSI && (local === 'schemaLocation' || local === 'noNamespaceSchemaLocation');
    if (uri !== XMLNS && !isHint && !Object.hasOwn(known, name))
      throw fault(element, `cannot have the attribute ${shortened(name)}`);
  }
}

const NO_ATTRIBUTES = {};

function readText(element: Tree, value: Value): string {
  refuseOtherAttributes(element, NO_ATTRIBUTES);
  if (element.children.length > 0) throw fault(element, 'must hold only text');
  return readValue(element.text, value, element, '');
}

function readValue(written: string, value: Value, element: Tree, lead: string): string {
  const { data, error } = valueSchema(value).safeParse(plain(written, value));
  if (error) throw fault(element, lead + error.issues[0]!.message);
  return data;
}

/** XML Schema's other spellings of a date, an integer and a boolean. */
function plain(written: string, { kind }: Value): string {
  if (kind !== 'date' && kind !== 'int' && kind !== 'boolean') return written;
  const text = /^[ \t\r\n]*([^ \t\r\n]+)[ \t\r\n]*$/.exec(written)?.[1] ?? written;
  if (kind === 'date') return text.replace(/(Z|[+-]((0\d|1[0-3]):[0-5]\d|14:00))$/, '');
  if (kind === 'int') return plainInteger(text);
  return text === '1' ? 'true' : text === '0' ? 'false' : text;
}

export const plainInteger = (text: string): string => (/^[+-]?\d+$/.test(text) ? String(Number(text)) : text);

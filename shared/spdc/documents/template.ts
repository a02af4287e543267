import { Problem, shorten } from '../../platform/http/problem.ts';
import { readXml, XmlError, type XmlElement } from '../../platform/xml/read-xml.ts';
import { escapeAttribute } from '../../platform/xml/write-xml.ts';
import { withoutDoctype } from './doctype.ts';
import { PLACEHOLDER_NAMES, placeholderOf, type Facts, type Placeholder } from './placeholders.ts';

export const MAX_TEMPLATE_BYTES = 128 * 1024;

/** Text that is ready to send, or what makes some. Undefined stands for a value that the subscriber lacks. */
type Piece = string | Placeholder;

/** One `<characteristic type="APPLICATION">`, as lines of a document. */
export interface Template {
  readonly appId: string;
  readonly pieces: readonly Piece[];
}

const refuse = (cause: string): Problem => new Problem(400, `The template cannot be used. ${cause}`);

/** A parm that needs a value which is missing is left out whole. Every value is escaped. */
export function render({ pieces }: Template, facts: Facts): string {
  let text = '';
  for (const piece of pieces) text += typeof piece === 'string' ? piece : (piece(facts) ?? '');
  return text;
}

export function compileTemplate(appId: string, xml: string): Template {
  const application = withAppId(appId, applicationOf(xml));
  const pieces: Piece[] = [];
  for (const piece of piecesOf(application, '  ', '')) {
    if (typeof piece === 'string' && typeof pieces.at(-1) === 'string') pieces.push((pieces.pop() as string) + piece);
    else pieces.push(piece);
  }
  return { appId, pieces };
}

function applicationOf(xml: string): XmlElement {
  let root: XmlElement;
  try {
    root = readXml(withoutDoctype(xml));
  } catch (error) {
    throw error instanceof XmlError ? refuse(error.message) : error;
  }
  const application = root.name === 'wap-provisioningdoc' && root.children.length === 1 ? root.children[0]! : root;
  if (application.name !== 'characteristic' || application.attributes.type?.trim() !== 'APPLICATION')
    throw refuse('It must be one <characteristic type="APPLICATION">. The server adds VERS, TOKEN and the rest.');
  return application;
}

function withAppId(appId: string, application: XmlElement): XmlElement {
  const isAppId = ({ name, attributes }: XmlElement): boolean =>
    name === 'parm' && attributes.name?.trim().toLowerCase() === 'appid';
  const stated = application.children.filter(isAppId).map(({ attributes }) => attributes.value?.trim() ?? '');
  const other = stated.find((id) => id.toLowerCase() !== appId.toLowerCase());
  if (other !== undefined) throw refuse(`Its AppID is "${shorten(other)}", but the path says "${appId}".`);
  const parm: XmlElement = { name: 'parm', attributes: { name: 'AppID', value: appId }, children: [], text: '' };
  const children = application.children.map((child) =>
    isAppId(child) ? { ...child, attributes: { ...child.attributes, value: child.attributes.value!.trim() } } : child,
  );
  return { ...application, children: stated.length > 0 ? children : [parm, ...children] };
}

const ATTRIBUTES = new Map([
  ['characteristic', ['type']],
  ['parm', ['name', 'value']],
]);

/** An element's type or name, once it is known to be of the shape that OMA Client Provisioning allows. */
function labelOf({ name, attributes, children, text }: XmlElement, path: string): string {
  const place = `In ${path || 'the root'},`;
  const allowed = ATTRIBUTES.get(name);
  if (!allowed) throw refuse(`${place} <${shorten(name)}> is neither a characteristic nor a parm.`);
  const label = attributes[allowed[0]!]?.trim();
  if (!label) throw refuse(`${place} a ${name} has no ${allowed[0]}.`);
  const subject = `${place} the ${name} "${shorten(label)}"`;
  const stray = Object.keys(attributes).find((attribute) => !allowed.includes(attribute));
  if (stray) throw refuse(`${subject} has the attribute ${shorten(stray)}. It takes only ${allowed.join(' and ')}.`);
  if (label.includes('{{')) throw refuse(`${subject} has a placeholder outside a value.`);
  if (text.trim() !== '') throw refuse(`${subject} holds text. A value goes in a parm's value attribute.`);
  if (name === 'parm' && children.length > 0) throw refuse(`${subject} holds an element.`);
  return label;
}

function piecesOf(element: XmlElement, indent: string, path: string): Piece[] {
  const label = labelOf(element, path);
  const here = path ? `${path}/${shorten(label)}` : label;
  if (element.name === 'parm') return [parmOf(`${indent}<parm name="${escapeAttribute(label)}"`, element, here)];
  return [
    `${indent}<characteristic type="${escapeAttribute(label)}">\n`,
    ...element.children.flatMap((child) => piecesOf(child, `${indent}  `, here)),
    `${indent}</characteristic>\n`,
  ];
}

function parmOf(start: string, { attributes: { value } }: XmlElement, path: string): Piece {
  if (value === undefined) return `${start}/>\n`;
  const line = (text: string): string => `${start} value="${escapeAttribute(text)}"/>\n`;
  const parts = value.split(/\{\{([^{}]*)\}\}/).map((part, index) => partOf(part, index % 2 === 1, path));
  if (parts.length === 1) return line(value);
  return (facts) => {
    let text = '';
    for (const part of parts) {
      const filled = typeof part === 'string' ? part : part(facts);
      if (filled === undefined) return undefined;
      text += filled;
    }
    return line(text);
  };
}

function partOf(text: string, isPlaceholder: boolean, path: string): Piece {
  if (!isPlaceholder) {
    if (text.includes('{{')) throw refuse(`${path} has a {{ that no }} closes.`);
    return text;
  }
  const [name = '', ...fallback] = text.split('|');
  const placeholder = placeholderOf(name.trim());
  if (!placeholder)
    throw refuse(`${path} has {{${shorten(text)}}}. The placeholders are ${PLACEHOLDER_NAMES.join(', ')}.`);
  const otherwise = fallback.length > 0 ? fallback.join('|').trim() : undefined;
  return (facts) => placeholder(facts) ?? otherwise;
}

import { randomBytes } from 'node:crypto';
import { shorten } from '../../../platform/http/problem.ts';
import { XmlError, type XmlElement } from '../../../platform/xml/read-xml.ts';
import { SECTION } from '../numbers.ts';

export const DOWNLOAD_NAMESPACE = 'http://www.uktel.org.uk/wsdl/nd1024/download/v1_1';
export const NOTIFY_NAMESPACE = 'http://www.uktel.org.uk/wsdl/nd1024/notify/v1_1';

/** A message that is XML, but breaks the schema or a rule of section 7. */
export class ValueError extends XmlError {
  /** The element or attribute. */
  readonly part: string;

  constructor(part: string, cause: string) {
    super(`${part} ${cause}.`);
    this.part = part;
  }
}

type Attributed = Pick<XmlElement, 'name' | 'attributes'>;

/** XML Schema's tokens and numbers may have spaces around them. */
export function attributeOf({ name, attributes }: Attributed, attribute: string, form: RegExp, rule: string): string {
  const value = attributes[attribute]?.trim();
  if (value === undefined) throw new ValueError(attribute, `is required in ${name}`);
  if (!form.test(value)) throw new ValueError(attribute, `"${shorten(value)}" ${rule}`);
  return value;
}

/** Annex B writes checkpoints with a leading zero. */
export function wholeNumberOf(element: Attributed, attribute: string, most: number): number {
  const rule = `must be a whole number from 0 to ${most}`;
  const value = attributeOf(element, attribute, /^\+?\d+$/, rule);
  if (Number(value) > most) throw new ValueError(attribute, `"${shorten(value)}" ${rule}`);
  return Number(value);
}

export const checkpointIn = (element: Attributed): number => wholeNumberOf(element, 'Checkpoint', 2 ** 32 - 1);

export const sectionIn = (element: Attributed): string =>
  attributeOf(element, 'Section', SECTION, 'must be five digits, from 01000 to 09999');

export const ID = /^(?=.{0,32}$)[a-z0-9]+-[a-z0-9-]+$/;

export const idIn = (element: Attributed): string =>
  attributeOf(
    element,
    'ID',
    ID,
    "must be the provider's name, a hyphen and more: up to 32 lower-case letters, digits and hyphens",
  );

/** The children of a message's top element, which must be one or more of one name. */
export function listIn(root: XmlElement, name: string, item: string): readonly XmlElement[] {
  if (root.name !== name) throw new ValueError('Body', `must hold a ${name}, and holds ${shorten(root.name)}`);
  const stray = root.children.find((child) => child.name !== item);
  if (stray) throw new ValueError(name, `may hold only ${item} elements, and holds ${shorten(stray.name)}`);
  if (root.children.length === 0) throw new ValueError(name, `must hold at least one ${item}`);
  return root.children;
}

/** Section 7.8. Sixty random bits follow the longest name. */
export const newId = (provider: string): string => `${provider}-${randomBytes(16).toString('hex')}`.slice(0, 32);

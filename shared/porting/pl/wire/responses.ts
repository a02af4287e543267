import { writeXml, XML_DECLARATION } from '../../../platform/xml/write-xml.ts';
import { XmlError } from '../../../platform/xml/read-xml.ts';
import { childNamed, readTree } from './document.ts';

/** What a web service says of a package: Exx section 2.3, and Xnn sections 1.3 and 2.2. It is not signed. */
export interface Response {
  readonly status: 'ACCEPT' | 'REJECT';
  readonly reason: number;
  readonly description: string;
}

type About = { readonly date: string; readonly number: number } | { readonly referenceId: string };

// Only Xnn sets this limit. A response to an X15 looks like one to an Exx package, so all keep to it.
const MOST_CHARACTERS = 256;

export function writeResponse(about: About, { status, reason, description }: Response): string {
  const attributes =
    'referenceId' in about
      ? { '@reference-id': about.referenceId }
      : { '@date': about.date, '@package': String(about.number) };
  const short = [...description].slice(0, MOST_CHARACTERS).join('');
  return XML_DECLARATION + writeXml('response', { ...attributes, status, reason: String(reason), description: short });
}

/** Throws XmlError. An attribute that is empty, as it may be after a failed schema, is left out. */
export function readResponse(xml: string): Response & { date?: string; number?: number; referenceId?: string } {
  const root = readTree(xml);
  const text = (name: string): string => childNamed(root, name)?.text.trim() ?? '';
  const attribute = (name: string): string => root.tag.attributes[name]?.value.trim() ?? '';
  const [status, reason] = [text('status'), text('reason')];
  if (root.tag.local !== 'response') throw new XmlError('Its root must be <response>.');
  if (status !== 'ACCEPT' && status !== 'REJECT') throw new XmlError('Its <status> must be ACCEPT or REJECT.');
  if (!/^\d{1,9}$/.test(reason)) throw new XmlError('Its <reason> must be a whole number.');
  const [date, number, referenceId] = [attribute('date'), attribute('package'), attribute('reference-id')];
  return {
    status,
    reason: Number(reason),
    description: [...text('description').slice(0, 2000)].slice(0, 1000).join(''),
    ...(date && { date }),
    ...(/^-?\d{1,10}$/.test(number) && { number: Number(number) }),
    ...(referenceId && { referenceId }),
  };
}

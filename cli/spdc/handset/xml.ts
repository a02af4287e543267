import { readXml, XmlError, type XmlElement } from '../../../shared/platform/xml/read-xml.ts';
import { HandsetError } from './handset-error.ts';

/** The root of a server's XML, which must have this name. */
export function rootOf(xml: string, name: string): XmlElement {
  try {
    const root = readXml(xml);
    if (root.name !== name) throw new XmlError(`Its root is ${root.name}.`);
    return root;
  } catch (error) {
    if (error instanceof XmlError) throw new HandsetError(`The server's answer is no ${name}. ${error.message}`);
    throw error;
  }
}

export const childrenOf = (parent: XmlElement | undefined, name: string): XmlElement[] =>
  parent?.children.filter((child) => child.name === name) ?? [];

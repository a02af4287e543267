import type { XmlElement } from '../../platform/xml/read-xml.ts';
import { escapeAttribute } from '../../platform/xml/write-xml.ts';

/** One element a line, as an operator would write it, and may go on to edit it. */
export function templateText({ name, attributes, children }: XmlElement, indent = ''): string {
  const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${escapeAttribute(value)}"`);
  const start = `${indent}<${name}${written.join('')}`;
  if (children.length === 0) return `${start}/>\n`;
  return `${start}>\n${children.map((child) => templateText(child, `${indent}  `)).join('')}${indent}</${name}>\n`;
}

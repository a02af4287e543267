import type { Day } from '../../../platform/time/zone.ts';
import { escapeAttribute, XML_DECLARATION } from '../../../platform/xml/write-xml.ts';
import type { Exchange, ExxType, Fields, X15 } from './messages.ts';
import { BROADCAST, EXCHANGES, PACKAGES } from './shapes.ts';
import { readValid } from './validate.ts';

export { SchemaError } from './validate.ts';

// The readers check the schema and not the signature. Give them what `signedContent` returns.

type Numbered<Rows> = { date: Day; package: string } & Rows;

export interface Package {
  readonly type: ExxType;
  readonly date: Day;
  readonly number: number;
  readonly messages: Fields[];
}

export function readPackage(xml: string): Package {
  const { name: type, fields } = readValid(xml, PACKAGES);
  const read = fields as Numbered<Record<`event-${ExxType}`, Fields[]>>;
  return { type, date: read.date, number: Number(read.package), messages: read[`event-${type}`] };
}

export function readExchange(xml: string): Exchange {
  const { name: type, fields } = readValid(xml, EXCHANGES);
  return { type, fields } as Exchange;
}

export function readBroadcast(xml: string): { date: Day; number: number; rows: X15[] } {
  const read = readValid(xml, { broadcast: BROADCAST }).fields as Numbered<{ X15: X15[] }>;
  return { date: read.date, number: Number(read.package), rows: read.X15 };
}

/** Unsigned, from the bodies that `writeContent` gave. */
export function writePackage(type: ExxType | 'X15', date: Day, number: number, bodies: readonly string[]): string {
  const root = type === 'X15' ? 'broadcast' : type;
  const parts = type === 'X15' ? bodies.map((body) => body.replace(/<\/?broadcast>\n?/g, '')) : bodies;
  return `${XML_DECLARATION}<${root} date="${escapeAttribute(date)}" package="${number}">\n${parts.join('')}</${root}>`;
}

import * as z from 'zod';
import { Problem } from '../../../platform/http/problem.ts';
import { childOf, type XmlElement } from '../../../platform/xml/read-xml.ts';
import { inOrder, valueOf, xsdDocument, xsdElement } from '../../../platform/xml/schema-xml.ts';
import { serialise, XML_DECLARATION, xmlWriter } from '../../../platform/xml/write-xml.ts';
import { participantCode, timestamp } from './fields.ts';
import { MESSAGES, type MessageType } from './messages.ts';
import type { Timestamp } from './timestamp.ts';

/** A message without its attachments: room for 10,000 ranges, escaped and indented. */
export const MAX_MESSAGE_BYTES = 3 * 1024 * 1024;

/** A message as it came, before its fields are checked. */
export interface Draft {
  readonly type?: unknown;
  /** The header's `Sender`. The short JSON form has none. */
  readonly sender?: unknown;
  readonly body: unknown;
}

const writeNpcData = xmlWriter('NPCData');

export function writeDocument(type: MessageType, sender: string, now: Timestamp, fields: object): string {
  const { element, body } = MESSAGES[type];
  return (
    XML_DECLARATION +
    writeNpcData({
      MessageHeader: { TransTimestamp: now, Sender: sender, NumOfMessages: '1' },
      NPCMessage: { '@MessageID': type, [element]: inOrder(body, { Timestamp: now, ...fields }) },
    })
  );
}

const unreadable = (cause: string): Problem => new Problem(400, `The message cannot be read. ${cause}`);

export function draftOfXml(root: XmlElement): Draft {
  if (root.name !== 'NPCData') throw unreadable('Its root must be NPCData.');
  const header = childOf(root, 'MessageHeader');
  const sender = childOf(header, 'Sender')?.text.trim();
  if (!sender) throw unreadable('It lacks MessageHeader/Sender.');
  if (Number(childOf(header, 'NumOfMessages')?.text ?? 1) !== 1)
    throw unreadable('NumOfMessages must be 1: each call carries one message.');
  const [wrapper, ...others] = root.children.filter(({ name }) => name === 'NPCMessage');
  const [body, ...moreBodies] = wrapper?.children ?? [];
  if (!wrapper || !body || others.length + moreBodies.length > 0) {
    throw unreadable('It must have one NPCMessage, with one element inside.');
  }
  const type = wrapper.attributes.MessageID?.trim();
  if (!type) throw unreadable('NPCMessage lacks its attribute MessageID.');
  return { type, sender, body: valueOf(body) };
}

export const PIN_NAME = /^(pin|nip)$/i;
export const MASK = '****';

const masked = (element: XmlElement): XmlElement =>
  PIN_NAME.test(element.name)
    ? { ...element, attributes: {}, children: [], text: MASK }
    : { ...element, children: element.children.map(masked) };

/** Written again from what was read, so that no way of spelling the element, and no comment, can keep a PIN. */
export const maskXml = (root: XmlElement): string => serialise(masked(root));

/** The XSD of every message. */
export function messagesXsd(): string {
  const header = z.object({ TransTimestamp: timestamp, Sender: participantCode, NumOfMessages: z.enum(['1']) });
  const bodies = new Map(Object.values(MESSAGES).map(({ element, body }) => [element, body]));
  const wrapper = {
    '@name': 'NPCMessage',
    'xs:complexType': {
      'xs:choice': { 'xs:element': [...bodies].map(([element, body]) => xsdElement(element, body)) },
      'xs:attribute': { ...xsdElement('MessageID', z.enum(Object.keys(MESSAGES))), '@use': 'required' },
    },
  };
  return xsdDocument({
    '@name': 'NPCData',
    'xs:complexType': { 'xs:sequence': { 'xs:element': [xsdElement('MessageHeader', header), wrapper] } },
  });
}

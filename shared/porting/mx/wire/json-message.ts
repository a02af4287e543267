import * as z from 'zod';
import { badField, Problem, validated } from '../../../platform/http/problem.ts';
import { jsonAttachments, type Enclosure } from './attached.ts';
import { MASK, MAX_MESSAGE_BYTES, PIN_NAME, type Draft } from './document.ts';
import type { MessageType } from './messages.ts';

const objectIn = (value: unknown): Record<string, unknown> | undefined =>
  typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as Record<string, unknown>) : undefined;

const enclosed = z.object({ Attachments: jsonAttachments.nullish() });

/** Takes the body's fields alone, or inside as many of the XML's wrappers as the sender kept. */
export function readJsonMessage(
  type: MessageType,
  json: unknown,
  text: string,
): { draft: Draft; enclosures: Enclosure[]; masked: string } {
  if (!objectIn(json)) throw new Problem(400, "The body must be a JSON object of the message's fields.");
  const { Attachments, ...document } = objectIn(json)!;
  const attachments = validated(enclosed, { Attachments }, 'The body').Attachments ?? [];
  const bytes = Buffer.byteLength(text) - attachments.reduce((sum, { Content }) => sum + Content.length, 0);
  if (bytes > MAX_MESSAGE_BYTES)
    throw new Problem(413, `The message has ${bytes} bytes, and may have ${MAX_MESSAGE_BYTES}.`);

  const { MessageHeader, NPCMessage, Sender, TransTimestamp, NumOfMessages, ...rest } =
    objectIn(document.NPCData) ?? document;
  const { MessageID, '@MessageID': attribute, ...content } = objectIn(NPCMessage) ?? rest;
  const stated = MessageID ?? attribute ?? type;
  if (stated !== type && stated !== Number(type)) throw badField('MessageID', `must be ${type} on this route`);
  const [only, ...others] = Object.values(content);
  const body = (others.length === 0 && objectIn(only)?.PortID !== undefined && objectIn(only)) || content;
  // The attachments' own names stand for the list of names, if that is left out.
  const AttachedFiles =
    body.AttachedFiles ?? (attachments.length > 0 ? attachments.map(({ FileName }) => FileName) : undefined);
  return {
    draft: {
      sender: objectIn(MessageHeader)?.Sender ?? Sender,
      body: { ...body, ...(AttachedFiles !== undefined && { AttachedFiles }) },
    },
    enclosures: attachments.map(({ FileName, Content }) => ({
      names: [FileName],
      content: Buffer.from(Content, 'base64'),
    })),
    masked: JSON.stringify(document, (name, value: unknown) => (PIN_NAME.test(name) ? MASK : value)),
  };
}

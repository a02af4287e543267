import { outlineOf, type Part } from '../../mime/outline.ts';
import { contentType, parameterOf } from '../../mime/parameters.ts';
import { decodedBody } from '../../mime/text.ts';

export const MBOX_TYPE = 'application/mbox';

export interface AttachedMbox {
  /** Where its part starts in the message. */
  readonly offset: number;
  /** Any but `default` makes it opaque (RFC 4155 4). */
  readonly format: string;
  readonly bytes: Buffer;
}

const leavesOf = (part: Part): Part[] =>
  part.message ? leavesOf(part.message) : (part.parts?.flatMap(leavesOf) ?? [part]);

/** Each part of a message that is labelled as an mbox, decoded. */
export const attachedMboxes = (message: Buffer): AttachedMbox[] =>
  leavesOf(outlineOf(message)).flatMap((part) => {
    const type = contentType(part.type ?? '');
    if (type.label.toLowerCase() !== MBOX_TYPE) return [];
    const bytes = decodedBody(message, part);
    return { offset: part.start, format: parameterOf(type, 'format')?.toLowerCase() ?? 'default', bytes };
  });

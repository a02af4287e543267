import { isAscii } from 'node:buffer';
import { attachmentName } from '../../mime/file-name.ts';
import { addressesIn, decodeText, headerFields } from '../../mime/headers.ts';
import { outlineOf, type Part } from '../../mime/outline.ts';
import { contentDisposition, contentType, transferEncoding } from '../../mime/parameters.ts';
import { decodedBody, mediaTypeOf, textOf } from '../../mime/text.ts';

export interface Attachment {
  /** Empty if it has none. */
  readonly name: string;
  readonly hasUsableType: boolean;
  /** Decodes it. Undefined for an encoding that check 4 does not allow. */
  read(): Buffer | undefined;
}

export interface ReadMail {
  readonly subject: string;
  readonly from?: string;
  /** Without its brackets, and only if it can be written back as it is. */
  readonly messageId?: string;
  readonly inReplyTo?: string;
  /** A bounce, or another machine's answer (RFC 3834). */
  readonly isAutomatic: boolean;
  readonly isReport: boolean;
  readonly text: string;
  readonly attachments: readonly Attachment[];
}

const MAX_TEXT_BYTES = 64 * 1024;

/** An enclosed message is one attachment, so a bounce that returns a delivery is no delivery. */
const piecesOf = (part: Part): Part[] => part.parts?.flatMap(piecesOf) ?? [part];

const isBody = (part: Part): boolean =>
  /^text\/(plain|html)$/.test(mediaTypeOf(part)) &&
  !attachmentName(part) &&
  contentDisposition(part.disposition ?? '').label.toLowerCase() !== 'attachment';

function attachmentOf(bytes: Buffer, part: Part): Attachment {
  const given = part.encoding?.trim() ?? '';
  // Check 4 spells it "7 bit".
  const encoding = /^(7 bit)?$/i.test(given) ? '7bit' : transferEncoding(given).toLowerCase();
  const isAllowed = (): boolean =>
    ['base64', 'quoted-printable', '7bit'].includes(encoding) && isAscii(bytes.subarray(part.body, part.end));
  return {
    name: attachmentName(part) ?? '',
    hasUsableType: /^(application\/.+|text\/plain)$/i.test(contentType(part.type ?? 'text/plain').label),
    read: () => (isAllowed() ? decodedBody(bytes, part) : undefined),
  };
}

const idIn = (field = ''): string | undefined => /<([!-;=?-~]{1,250})>/.exec(field)?.[1];

/** Takes any bytes. */
export function readMail(bytes: Buffer): ReadMail {
  const root = outlineOf(bytes);
  const [{ subject = '', from = '', messageId, inReplyTo } = {}, pieces] = [root.envelope, piecesOf(root)];
  const body = pieces.find((part) => isBody(part) && mediaTypeOf(part) === 'text/plain');
  const isReport = mediaTypeOf(root) === 'multipart/report';
  const isMarked = headerFields(bytes).some(
    ({ name, value }) =>
      (name === 'auto-submitted' && !/^\s*no\b/i.test(value)) ||
      (name === 'precedence' && /^\s*(bulk|junk|list|auto_reply)\b/i.test(value)),
  );
  return {
    subject: decodeText(subject).normalize().trim(),
    from: addressesIn(from)[0]?.address,
    ...{ messageId: idIn(messageId), inReplyTo: idIn(inReplyTo), isReport, isAutomatic: isReport || isMarked },
    text: body ? textOf(bytes, { ...body, end: Math.min(body.end, body.body + MAX_TEXT_BYTES) }).normalize() : '',
    attachments: pieces.filter((part) => !isBody(part)).map((part) => attachmentOf(bytes, part)),
  };
}

import { unescape } from 'node:querystring';
import { ancestorsOf } from '../../folders/names.ts';
import { isBlankLine, lineAfter } from '../../mime/lines.ts';
import { percentEncoded } from '../../mime/parameters.ts';
import { base64Lines } from '../../mime/transfer.ts';
import { fieldOf, leadingFields } from '../fields.ts';
import { latin1 } from '../line-ends.ts';
import { digestOf } from '../record.ts';

/** A file of a rich message's directory. */
export interface AttachedFile {
  /** Within the directory, with `/` between its levels. */
  readonly path: string;
  readonly bytes: Buffer;
}

// What NeXTSTEP's own programs saved.
const TYPES = new Map(
  Object.entries({
    rtf: 'application/rtf',
    txt: 'text/plain',
    tiff: 'image/tiff',
    gif: 'image/gif',
    jpg: 'image/jpeg',
  }).concat(Object.entries({ eps: 'application/postscript', ps: 'application/postscript', snd: 'audio/basic' })),
);
const WRAPPER = /^multipart\/mixed; boundary="(next-attach-[\da-f]{32})"$/;

/** One name, which can lead nowhere else. */
export const isPlainName = (name: string): boolean =>
  /^[^\0/]+$/.test(name) && name !== '.' && name !== '..' && Buffer.byteLength(name) <= 255;

const boundaryOf = (message: Buffer): string | undefined => WRAPPER.exec(fieldOf(message, 'content-type') ?? '')?.[1];
export const hasAttachments = (message: Buffer): boolean => boundaryOf(message) !== undefined;

function parted(message: Buffer): { own: string; content: string; body: string } {
  const fields = leadingFields(message);
  const end = fields.at(-1)?.end ?? 0;
  const textOf = (isContent: boolean): string =>
    fields
      .filter(({ name }) => /^(content-|mime-version$)/.test(name) === isContent)
      .map((field) => message.toString('latin1', field.start, field.end))
      .join('');
  const body = message.toString('latin1', isBlankLine(message, end) ? lineAfter(message, end) : end);
  return { own: textOf(false), content: textOf(true), body };
}

/** The message's own body becomes the first part of a multipart, byte for byte, and each file another. */
export function withAttachments(message: Buffer, files: readonly AttachedFile[]): Buffer {
  const { own, content, body } = parted(message);
  const boundary = `next-attach-${digestOf(own, content, body)}`;
  const parts = files.map(({ path, bytes }) => {
    const encoded = path.split('/').map((level) => percentEncoded(Buffer.from(level).toString('latin1')));
    const name = encoded.at(-1)!;
    const type = TYPES.get(name.split('.').at(-1)!.toLowerCase()) ?? 'application/octet-stream';
    return [
      `Content-Type: ${type}`,
      `Content-Disposition: attachment; ${name.includes('%') ? `filename*=utf-8''${name}` : `filename="${name}"`}`,
      `Content-Location: ${encoded.join('/')}`,
      'Content-Transfer-Encoding: base64',
      '',
      base64Lines(bytes),
    ].join('\r\n');
  });
  const header = `${own}MIME-Version: 1.0\r\nContent-Type: multipart/mixed; boundary="${boundary}"\r\n\r\n`;
  const all = [`${content}\r\n${body}`, ...parts].map((part) => `--${boundary}\r\n${part}\r\n`);
  return latin1(`${header}${all.join('')}--${boundary}--\r\n`);
}

/** Undoes `withAttachments`. Undefined for any message that it would not have made, byte for byte. */
export function withoutAttachments(wrapped: Buffer): { message: Buffer; files: AttachedFile[] } | undefined {
  const boundary = boundaryOf(wrapped);
  if (!boundary) return undefined;
  const { own, body } = parted(wrapped);
  const [, first = '', ...parts] = `\r\n${body}`.split(`\r\n--${boundary}`).map((part) => part.slice(2));
  const files = parts.slice(0, -1).map((part) => ({
    path: unescape(fieldOf(latin1(part), 'content-location') ?? ''),
    bytes: Buffer.from(part.slice(part.indexOf('\r\n\r\n')), 'base64'),
  }));
  const message = latin1(own + first);
  const paths = new Set(files.map(({ path }) => path));
  const isSafe = (path: string): boolean =>
    path.length < 1000 && path.split('/').every(isPlainName) && !ancestorsOf(path).some((above) => paths.has(above));
  const isOurs =
    paths.size === files.length && [...paths].every(isSafe) && withAttachments(message, files).equals(wrapped);
  return isOurs ? { message, files } : undefined;
}

import type MimeNode from 'nodemailer/lib/mime-node';
import type { Instant } from '../../../platform/time/instant.ts';
import { mailDate } from '../../mail-date.ts';
import type { Upload } from '../vcard.ts';

type Headers = Readonly<Record<string, string | readonly string[] | undefined>>;

/** A part of a mail that is to be written. */
export interface Piece {
  readonly type: string;
  /** With a size it is a file that shows inline, and otherwise an attachment. */
  readonly name?: string;
  readonly size?: number;
  readonly headers?: Headers;
  readonly content?: string | Buffer;
  readonly children?: readonly Piece[];
}

export interface Heading {
  readonly from: string;
  readonly name?: string;
  /** Empty hides the recipients from one another. */
  readonly to: readonly string[];
  readonly date: Instant;
  readonly id: string;
  readonly subject: string;
  /** The conversation's first and latest message. */
  readonly references?: readonly string[];
  readonly replyTo?: string;
  readonly wantsReceipt?: boolean;
}

const LINE = 72;

/** RFC 3676. A line that ends in a space goes on in the next, so the user's own lines may not. */
const flowed = (text: string): string =>
  text
    .split(/\r\n|[\r\n]/)
    .flatMap((line) => {
      const lines = [''];
      for (const word of line.trimEnd().split(/(?<= )/)) {
        const last = lines.at(-1)!;
        if (last.length + word.length > LINE && last.trim() !== '' && last !== '-- ') lines.push(word);
        else lines[lines.length - 1] += word;
      }
      return lines;
    })
    .map((line) => (/^( |>|From )/.test(line) ? ` ${line}` : line))
    .join('\r\n');

export const textPiece = (text: string): Piece => ({
  type: 'text/plain; charset=UTF-8; format=flowed',
  content: `${flowed(text)}\r\n`,
});

/** Words for someone with an ordinary mail program. A chat program shows what they describe instead. */
export const explanation = (text: string): Piece => ({ ...textPiece(text), headers: { 'Chat-Content': 'ignore' } });

export const filePiece = ({ name, type, content }: Upload): Piece => ({
  // Neither of these may be in base64 (RFC 2045, 6.4), and a file must come back as it was.
  type: /^(multipart|message)\//.test(type) ? 'application/octet-stream' : type,
  name,
  size: content.length,
  headers: { 'Content-Transfer-Encoding': 'base64' },
  content,
});

export const jsonPiece = (name: string, chatContent: string, content: string, fields: object): Piece => ({
  type: 'application/json; charset=UTF-8',
  name,
  headers: { 'Chat-Content': chatContent },
  content: JSON.stringify({ ...fields, 'coi-version': 1, content }, null, 1),
});

export const multipart = (subtype: string, children: readonly Piece[]): Piece => ({
  type: `multipart/${subtype}`,
  children,
});

export const withHeaders = (piece: Piece, headers: Headers): Piece => ({
  ...piece,
  headers: { ...piece.headers, ...headers },
});

export const referring = (kind: string, id: string): string => `${kind}; reference="<${id.replace(/["\\]/g, '\\$&')}>"`;

/** The library would take chat's own fields for free text, and encode their quotes. */
const isStructured = (name: string, value: string): boolean =>
  /^(Chat|COI)-/.test(name) && /^[ -~]*$/.test(value) && /"|=\?/.test(value);

async function fill(node: MimeNode, { name, size, headers = {}, content, children = [] }: Piece): Promise<MimeNode> {
  const prepared = (value: string): object => ({ prepared: true, foldLines: true, value });
  for (const [field, values = []] of Object.entries(headers))
    for (const value of [values].flat()) node.addHeader(field, isStructured(field, value) ? prepared(value) : value);
  if (name !== undefined) {
    // Given the name itself, the library would also put it in Content-Type, in a form that RFC 2047 forbids.
    const { buildHeaderValue } = await import('nodemailer/lib/mime-funcs');
    const params = { filename: name.replace(/\p{Cc}/gu, ' '), ...(size !== undefined && { size: `${size}` }) };
    const value = size === undefined ? 'attachment' : 'inline';
    node.addHeader('Content-Disposition', prepared(buildHeaderValue({ value, params })));
  }
  for (const child of children) await fill(node.createChild(child.type), child);
  return content === undefined ? node : node.setContent(content);
}

const SPELLINGS: Readonly<Record<string, string>> = { 'Coi-Token': 'COI-Token', 'Coi-Blocked': 'COI-Blocked' };

/** "COI-specific Message Header Fields". The library encodes and folds each value, so none can begin another header. */
export async function writeMail(heading: Heading, body: Piece): Promise<Buffer> {
  const { from, name, to, date, id, subject, references = [], replyTo, wantsReceipt } = heading;
  const { default: Node } = await import('nodemailer/lib/mime-node');
  const root = new Node(body.type, { newline: 'windows', normalizeHeaderKey: (key) => SPELLINGS[key] ?? key });
  root.setHeader('From', { name, address: from });
  // It must be the same as From, name and all.
  if (wantsReceipt)
    root.setHeader('Disposition-Notification-To', {
      prepared: true,
      foldLines: true,
      value: root.encodeHeaderValue('From', { name, address: from }),
    });
  root.setHeader('To', to.length > 0 ? to.map((address) => ({ address })) : 'undisclosed-recipients:;');
  // Folded after its colon, it would reach Python's users with a space before it.
  root.setHeader('Message-ID', { prepared: true, value: `<${id}>` });
  const headers = {
    Subject: subject,
    Date: mailDate(date),
    References: [...new Set(references)].map((one) => `<${one}>`).join(' ') || undefined,
    'In-Reply-To': replyTo && `<${replyTo}>`,
    'Chat-Version': '1.0',
  };
  return (await fill(root, { ...body, headers: { ...headers, ...body.headers } })).build();
}

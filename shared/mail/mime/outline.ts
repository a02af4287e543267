import { breakBefore, fieldsIn, isBlankLine, LF, lineAfter, valueOf } from './lines.ts';
import { contentType, parameterOf, transferEncoding } from './parameters.ts';

/** A part this deep is not opened, and shows as application/octet-stream. */
const MAX_DEPTH = 100;
/** The last part takes the rest of the message. */
export const MAX_PARTS = 1000;
/** What an outline keeps of one header field, and of all of them. The message itself is never cut. */
export const MAX_FIELD_BYTES = 64 * 1024;
const MAX_KEPT_BYTES = 256 * 1024;
// RFC 2046 5.1.1 allows 70.
const MAX_BOUNDARY = 80;
const DASH = 45;

/** Joins the values of an address field that a header repeats. Of any other envelope field, the last one counts. */
export const NEXT_FIELD = ',\n';

const ENVELOPE_FIELDS = {
  date: 'date',
  subject: 'subject',
  from: 'from',
  sender: 'sender',
  'reply-to': 'replyTo',
  to: 'to',
  cc: 'cc',
  bcc: 'bcc',
  'in-reply-to': 'inReplyTo',
  'message-id': 'messageId',
} as const;
const CONTENT_FIELDS = ['type', 'id', 'description', 'md5', 'disposition', 'language', 'location'] as const;

export type Envelope = Partial<Record<(typeof ENVELOPE_FIELDS)[keyof typeof ENVELOPE_FIELDS], string>>;
type ContentField = (typeof CONTENT_FIELDS)[number] | 'encoding';

const ENVELOPE_KEYS = new Map(Object.entries(ENVELOPE_FIELDS));
const ADDRESS_KEYS = new Set<keyof Envelope>(['from', 'sender', 'replyTo', 'to', 'cc', 'bcc']);
const CONTENT_KEYS = new Map<string, ContentField>(CONTENT_FIELDS.map((key) => [`content-${key}`, key]));
CONTENT_KEYS.set('content-transfer-encoding', 'encoding');

/**
 * A message, or one of its MIME parts. This is a stored format. Header fields are unfolded wire text, not yet parsed:
 * `type` is all of Content-Type, `encoding` is Content-Transfer-Encoding, and so on.
 */
export interface Part extends Partial<Record<ContentField, string>> {
  /** Offsets in the whole message. The header, with its blank line, runs from `start` to `body`. */
  start: number;
  body: number;
  end: number;
  /** The line breaks in the body. */
  lines: number;
  /** Only a message has one: the root, and each `message`. */
  envelope?: Envelope;
  /** Only a multipart has them. There are none if its boundary never appears. */
  parts?: Part[];
  /** What a message/rfc822 holds. */
  message?: Part;
}

/** All that listing a message needs. It takes any bytes, and reads malformed mail as Dovecot does. */
export const outlineOf = (bytes: Buffer): Part => new Outliner(bytes).part(1, { envelope: {} });

/** Of a repeated Content- field the first counts, unless it says too little. */
const givesWay = (key: ContentField, value: string | undefined): boolean =>
  value === undefined ||
  (key === 'encoding' && transferEncoding(value) === '') ||
  (key === 'language' && value === '') ||
  (key === 'disposition' && !value.includes('='));

/** One pass over the lines. */
class Outliner {
  readonly #bytes: Buffer;
  /** Those of the open multiparts, outermost first. */
  readonly #boundaries: Buffer[] = [];
  /** Always the start of a line. */
  #at = 0;
  #line = 0;
  /** A boundary owns the line break before it, unless that lies before this offset. */
  #owned = 0;
  #parts = 0;
  #room = MAX_KEPT_BYTES;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  part(depth: number, { envelope, isDigested }: { envelope?: Envelope; isDigested?: boolean }): Part {
    const part: Part = { start: this.#at, body: 0, end: 0, lines: 0 };
    if (envelope) part.envelope = envelope;
    this.#parts++;
    const isWhole = this.#passHeader();
    const headerEnd = (part.body = this.#at);
    const hasHeader = headerEnd > part.start;
    this.#keepFields(part);
    const firstLine = this.#line;

    const type = part.type === undefined ? undefined : contentType(part.type);
    const label = type?.label.toLowerCase() ?? (isDigested ? 'message/rfc822' : 'text/plain');
    const isMultipart = label.split('/')[0] === 'multipart';
    if (!isMultipart && label !== 'message/rfc822') this.#toBoundary();
    else if (depth >= MAX_DEPTH || this.#isFull || label === 'multipart') {
      part.type = `application/octet-stream${part.type?.replace(/^[^;]*/, '') ?? ''}`;
      this.#toBoundary();
    } else if (isMultipart)
      part.parts = this.#children(isWhole ? parameterOf(type!, 'boundary') : undefined, depth, label);
    else part.message = this.part(depth + 1, { envelope: {} });

    part.end = this.#end;
    part.start = Math.min(part.start, part.end);
    part.body = Math.min(part.body, part.end);
    part.lines = Math.max(0, this.#line - firstLine - (part.end < this.#at ? 1 : 0));
    // Dovecot counts the line break after a header that a boundary cuts short in the parts around it.
    if (hasHeader && part.body < headerEnd) this.#owned = this.#at;
    return part;
  }

  get #isFull(): boolean {
    return this.#parts >= MAX_PARTS || this.#room <= 0;
  }

  /** Where the text before this line ends. */
  get #end(): number {
    const at = this.#at;
    return at === this.#bytes.length ? at : Math.max(this.#owned, at - breakBefore(this.#bytes, at));
  }

  /** Passes a header, and tells whether it ended with a blank line. */
  #passHeader(): boolean {
    while (this.#at < this.#bytes.length && this.#boundaryHere() < 0) {
      const isLast = isBlankLine(this.#bytes, this.#at);
      this.#nextLine();
      if (isLast) return true;
    }
    return false;
  }

  #keepFields(part: Part): void {
    const { envelope } = part;
    const content: Partial<Record<ContentField, string>> = {};
    let isMime = !envelope;
    for (const field of fieldsIn(this.#bytes, part.start, part.body)) {
      const ofContent = CONTENT_KEYS.get(field.name);
      const ofEnvelope = envelope && ENVELOPE_KEYS.get(field.name);
      isMime ||= ofContent === 'type' || field.name === 'mime-version';
      if (this.#room <= 0 || !(ofContent ?? ofEnvelope)) continue;
      const value = valueOf(this.#bytes, field, Math.min(MAX_FIELD_BYTES, this.#room));
      this.#room -= value.length + 1;
      if (ofContent) {
        if (givesWay(ofContent, content[ofContent])) content[ofContent] = value;
      } else if (envelope && ofEnvelope) {
        const earlier = ADDRESS_KEYS.has(ofEnvelope) ? envelope[ofEnvelope] : undefined;
        envelope[ofEnvelope] = earlier === undefined ? value : earlier + NEXT_FIELD + value;
      }
    }
    if (isMime) Object.assign(part, content);
  }

  #children(boundary: string | undefined, depth: number, label: string): Part[] {
    const parts: Part[] = [];
    if (boundary !== undefined) {
      const mark = Buffer.from(boundary.slice(0, MAX_BOUNDARY), 'latin1');
      const own = this.#boundaries.push(mark) - 1;
      for (this.#toBoundary(); this.#boundaryHere() === own;) {
        const after = this.#at + 2 + mark.length;
        this.#nextLine();
        this.#owned = this.#at;
        const isClosing = this.#bytes[after] === DASH && this.#bytes[after + 1] === DASH;
        if (isClosing || this.#bytes[this.#at - 1] !== LF) break;
        parts.push(this.part(depth + 1, { isDigested: label === 'multipart/digest' }));
      }
      this.#boundaries.pop();
    }
    this.#toBoundary();
    return parts;
  }

  #nextLine(): void {
    this.#at = lineAfter(this.#bytes, this.#at);
    if (this.#bytes[this.#at - 1] === LF) this.#line++;
  }

  #toBoundary(): void {
    while (this.#at < this.#bytes.length && this.#boundaryHere() < 0) this.#nextLine();
  }

  /** Which open boundary this line starts with, or -1. A prefix is enough (RFC 2046 5.1.1), so the longest wins. */
  #boundaryHere(): number {
    const [bytes, at] = [this.#bytes, this.#at];
    if (bytes[at] !== DASH || bytes[at + 1] !== DASH || this.#isFull) return -1;
    let [best, longest] = [-1, -1];
    for (let index = this.#boundaries.length - 1; index >= 0; index--) {
      const mark = this.#boundaries[index]!;
      if (mark.length <= longest) continue;
      let same = 0;
      while (same < mark.length && bytes[at + 2 + same] === mark[same]) same++;
      if (same === mark.length) [best, longest] = [index, same];
    }
    return best;
  }
}

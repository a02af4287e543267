import { MAX_OCTETS, MAX_REJECT_CAUSES, type RejectCause } from './fields.ts';
import { FIELD_NAMES, isMessageType, LABEL_NAMES, type MessageType } from './messages.ts';

// Sections 10.1 and 10.2: a flag, each parameter behind its length octet, and a flag. The flag is also a length and the
// letter ÿ, so only the type's count of parameters says where a frame ends.

const FLAG = 0xff;

/** A frame's parameters by name, not yet checked. An empty one is left out. */
export interface Draft {
  readonly type?: string;
  readonly fields: Readonly<Record<string, unknown>>;
}

export type Reading = Draft &
  (
    | { readonly status: 'whole'; readonly type: MessageType; readonly length: number }
    /** More octets could complete it. */
    | { readonly status: 'short' }
    /** Its end cannot be found, and so neither can the start of the next. */
    | { readonly status: 'broken'; readonly cause: string }
  );

class Cursor {
  readonly #bytes: Buffer;
  at = 1;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  get isPastEnd(): boolean {
    return this.at > this.#bytes.length;
  }

  /** Undefined for an empty parameter, and for one that has not all come. */
  parameter(): string | undefined {
    const start = this.at + 1;
    this.at = start + (this.#bytes[this.at] ?? 0);
    return this.at === start || this.isPastEnd ? undefined : this.#bytes.toString('latin1', start, this.at);
  }
}

/** Reads the frame that the bytes begin with. A faulty one still gives what could be read, so that a Z1 can name it. */
export function readFrame(bytes: Buffer): Reading {
  const fields: Record<string, unknown> = {};
  if (bytes.length > 0 && bytes[0] !== FLAG)
    return { status: 'broken', fields, cause: 'The frame does not open with the flag' };
  const cursor = new Cursor(bytes);
  const type = cursor.parameter() ?? '';
  const broken = (cause: string): Reading =>
    cursor.isPastEnd ? { status: 'short', type, fields } : { status: 'broken', type, fields, cause };

  for (const name of isMessageType(type) ? FIELD_NAMES[type] : LABEL_NAMES) {
    const value = name === 'rejectCauses' ? readCauses(cursor) : cursor.parameter();
    if (value === null)
      return broken(
        `The reject cause indicator is not a number from 0 to ${MAX_REJECT_CAUSES}, or is 0 before a cause`,
      );
    if (value !== undefined) fields[name] = value;
  }
  if (!isMessageType(type)) return broken('The message type is not one of section 9');
  const closing = bytes[cursor.at++];
  return closing === FLAG
    ? { status: 'whole', type, fields, length: cursor.at }
    : broken(`The frame does not close with the flag after the last parameter of a ${type}`);
}

/** Section 10.5: the indicator, then a code and an explanation for each cause. With none, one empty pair keeps the place. */
function readCauses(cursor: Cursor): object[] | undefined | null {
  const indicator = cursor.parameter() ?? '';
  const count = Number(indicator);
  if (!/^\d\d?$/.test(indicator) || count > MAX_REJECT_CAUSES) return null;
  const causes = Array.from({ length: count || 1 }, () => {
    const [code, explanation] = [cursor.parameter(), cursor.parameter()];
    return { ...(code && { code }), ...(explanation && { explanation }) };
  });
  if (count > 0) return causes;
  return Object.keys(causes[0]!).length > 0 ? null : undefined;
}

/** The frame as a string of one character to an octet. */
export function writeFrame(type: MessageType, fields: object): string {
  const values = fields as Record<string, unknown>;
  let frame = `\xff${parameter(type)}`;
  for (const name of FIELD_NAMES[type]) {
    frame +=
      name === 'rejectCauses'
        ? causesOf(values[name] as RejectCause[] | undefined)
        : parameter(values[name] as string | undefined);
  }
  return `${frame}\xff`;
}

const causesOf = (causes: readonly RejectCause[] = []): string =>
  parameter(String(causes.length)) +
  (causes.map(({ code, explanation }) => parameter(code) + parameter(explanation)).join('') || '\0\0');

function parameter(value = ''): string {
  // Node would write a wider character as its low octet, and say nothing.
  if (value.length > MAX_OCTETS || /[\u0100-\uffff]/.test(value))
    throw new RangeError(`A parameter must be at most ${MAX_OCTETS} characters of ISO 8859-1.`);
  return String.fromCharCode(value.length) + value;
}

export const bytesOf = (frame: string): Buffer => Buffer.from(frame, 'latin1');

/** The same frame with another receiver in its label. */
export function addressedTo(frame: string, receiver: string): string {
  const after = (at: number): number => at + 1 + frame.charCodeAt(at);
  const start = after(after(1));
  return frame.slice(0, start) + parameter(receiver) + frame.slice(after(start));
}

/** The length of the first of several frames that come back to back. */
export function frameEnd(bytes: Buffer): number | 'more' | 'broken' {
  const reading = readFrame(bytes);
  if (reading.status === 'whole') return reading.length;
  return reading.status === 'short' ? 'more' : 'broken';
}

import { createHash } from 'node:crypto';
import type { Instant } from '../../platform/time/instant.ts';
import type { Flags } from '../flags.ts';
import { MAX_MESSAGE_BYTES } from '../service.ts';
import type { SpoolHeader } from './exim/header-file.ts';

export const FORMATS = ['maildir', 'mbox', 'next', 'exim'] as const;
export type Format = (typeof FORMATS)[number];

/** What only one format can say of a message, kept for the way back. This is a stored format. */
export type Extras = {
  /** Flag letters that have no meaning to us, or all of an info that does not start with `2,`. */
  readonly maildir?: { readonly letters?: string; readonly info?: string };
  /** The values of its index record that differ from those we would write. */
  readonly next?: Readonly<
    Partial<Record<'status' | 'type' | 'spare' | 'from' | 'subject', string> & { date: number }>
  >;
  readonly exim?: Pick<SpoolHeader, 'caller' | 'warnings' | 'options'>;
};

export interface Recipient {
  readonly address: string;
  /** An envelope sender for this recipient alone. */
  readonly errorsTo?: string;
}

/** One message, as every reader gives it and every writer takes it. */
export interface Mail {
  /** Where a person finds it, such as a file and a byte offset. */
  readonly place: string;
  /** Tells it from the others of its folder, equal ones too, and is the same whenever its source is read. */
  readonly identity: string;
  /** With CRLF. */
  readonly bytes: Buffer;
  readonly flags: Flags;
  readonly receivedAt: Instant;
  /** The envelope's, which is empty for a bounce. */
  readonly sender?: string;
  readonly extras: Extras;
  /** Only mail from a queue has it. */
  readonly queued?: {
    readonly id: string;
    /** Those who have yet to get it. */
    readonly recipients: readonly Recipient[];
    readonly isHeld: boolean;
    readonly spooled?: SpoolHeader;
  };
}

export interface Report {
  /** Mail was left behind or is damaged, so the command fails once it has done the rest. */
  fault(place: string, cause: string): void;
  /** Something was changed, or could not be held. Equal notes are listed together. */
  note(place: string, what: string): void;
}

export type Note = (what: string) => void;

/** A store cannot be read, or not beyond this byte. */
export class StoreError extends Error {
  override readonly name = 'StoreError';
  readonly offset: number;

  constructor(offset: number, cause: string) {
    super(cause);
    this.offset = offset;
  }
}

export const placeOf = (file: string, offset: number): string => `${file}, byte ${offset}`;

export const tooLarge = (size: number): string =>
  `The message has ${size} bytes, and one may have ${MAX_MESSAGE_BYTES}. It was left out.`;

export const digestOf = (...pieces: readonly (string | Buffer)[]): string =>
  pieces
    .reduce((hash, piece) => hash.update(`${piece.length}:`).update(piece), createHash('sha256'))
    .digest('hex')
    .slice(0, 32);

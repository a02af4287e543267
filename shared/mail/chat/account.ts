import type { Instant } from '../../platform/time/instant.ts';
import type { Flags } from '../flags.ts';
import type { Letter } from './letter.ts';

/** Chat's two folders. */
export type Shelf = 'chats' | 'contacts';

/** A mail in one of them. */
export interface Held {
  readonly uid: number;
  readonly flags: Flags;
  readonly letter: Letter;
}

export interface Undelivered {
  readonly address: string;
  readonly cause: string;
}

/** A mailbox, and a way to send from it. By the time that it is open, chat has been filed. */
export interface Account {
  /** In lower case. */
  readonly address: string;
  now(): Promise<Instant>;
  /** Long letters are abridged. */
  list(shelf: Shelf): Promise<Held[]>;
  bytesOf(shelf: Shelf, uid: number): Promise<Buffer | undefined>;
  /** As mail that has been read. */
  append(shelf: Shelf, mails: readonly Buffer[]): Promise<void>;
  remove(shelf: Shelf, uids: readonly number[]): Promise<void>;
  /** Sets a flag on chat mail, or clears it. Gives those that it changed, so of two devices one gets each. */
  mark(uids: readonly number[], flag: string, isSet?: boolean): Promise<number[]>;
  /** Sends to those that it can, and gives the rest. @param sender the envelope's, which is empty for a receipt */
  send(sender: string, recipients: readonly string[], bytes: Buffer): Promise<Undelivered[]>;
}

import { readContents } from '../contents.ts';
import { uidsOf, type Mailstore } from '../folders/mailstore.ts';
import { INBOX } from '../folders/names.ts';

/** Is answered with -ERR. */
export class Refused extends Error {
  override readonly name = 'Refused';
}

/** What a POP3 session sees, which stays as it was at the login. */
export interface Maildrop {
  readonly messages: readonly { readonly uniqueId: string; readonly size: number }[];
  /** Undefined if it has been deleted meanwhile. */
  read(place: number): Promise<Buffer | undefined>;
  /** At QUIT, and after no other end (RFC 1939, section 6). */
  commit(deleted: readonly number[]): Promise<void>;
  /** For one with rules of its own: how long its client may be silent, and its lock's renewal and end. */
  readonly silenceMs?: number;
  renew?(): Promise<void>;
  release?(): Promise<void>;
}

/** A mailbox's INBOX. It takes no lock, since each message is known by its UID. */
export async function inboxOf(mailstore: Mailstore): Promise<Maildrop> {
  const inbox = await mailstore.folders.require(INBOX);
  const { entries } = await mailstore.index(inbox);
  return {
    messages: entries.map(({ uid, size }) => ({ uniqueId: `${inbox.id}.${uid}`, size })),
    read: async (place) => (await readContents(mailstore.platform, [entries[place]!]))[0],
    commit: async (deleted) => void (await mailstore.expunge(inbox, uidsOf(deleted.map((place) => entries[place]!)))),
  };
}

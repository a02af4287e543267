import type { TLSSocket } from 'node:tls';
import type { Mailstore } from '../../../shared/mail/folders/mailstore.ts';
import { canonicalName } from '../../../shared/mail/folders/names.ts';
import { docomoName } from '../../../shared/mail/imap/docomo-folders.ts';
import type { Outcome, Profile } from '../../../shared/mail/imap/profiles.ts';
import { astringOf, type Tokens } from '../../../shared/mail/imap/tokens.ts';
import { mayHaveCoi } from '../../../shared/mail/mailboxes.ts';
import { decodeFolderName, encodeFolderName } from '../../../shared/mail/mime/utf7.ts';
import { Refusal } from '../../../shared/mail/refusal.ts';
import type { Client } from '../client.ts';
import type { Selection } from './selection.ts';

export interface Command {
  /** The state that it needs (RFC 3501, section 3). `in` takes in `selected`. */
  readonly state: 'any' | 'out' | 'in' | 'selected';
  /** Which news of the selected folder follow it. While numbers are in use, no EXPUNGE may shift them. */
  readonly updates?: 'all' | 'no-expunge';
  readonly takesUid?: boolean;
  readonly standardOnly?: boolean;
  /** Nothing means OK. */
  run(session: Session, tokens: Tokens, byUid: boolean): Promise<Outcome | void> | Outcome | void;
}

export const no = (code: string | undefined, reason: string): Outcome => ({ status: 'NO', code, reason });

export const READ_ONLY = no('CANNOT', 'The folder was opened with EXAMINE.');

/** One IMAP connection's state. */
export class Session {
  readonly client: Client;
  readonly profile: Profile;
  /** Commands that need a login may count on it. */
  mailstore!: Mailstore;
  selection?: Selection;
  /** Runs once the command has been answered. */
  afterwards?: () => Promise<void>;

  constructor(client: Client, profile: Profile) {
    this.client = client;
    this.profile = profile;
  }

  get isDocomo(): boolean {
    return this.profile.name === 'docomo';
  }

  /** docomo's second host name is for the iPhone's own mail program (2.2.2). */
  get isIphone(): boolean {
    const { servername } = this.client.visit.socket as TLSSocket & { servername?: string | false };
    return this.isDocomo && /^imap2\./i.test(servername || '');
  }

  get capabilities(): string {
    const { login, wire, mayLogIn } = this.client;
    const hasCoi = login !== undefined && mayHaveCoi(login.mailbox);
    return this.profile.capabilities({ isLoggedIn: login !== undefined, isSecure: wire.isSecure, mayLogIn, hasCoi });
  }

  /** An untagged line. */
  say(text: string): void {
    this.client.wire.write(`* ${text}\r\n`);
  }

  /** A folder's name as the client wrote it, in Unicode. */
  nameOf(wire: string): string {
    // Some clients send UTF-8, or a bare ampersand, where modified UTF-7 belongs.
    const name = decodeFolderName(wire) ?? (this.isDocomo ? undefined : Buffer.from(wire, 'latin1').toString());
    if (name === undefined || (name.includes('\ufffd') && /[^ -~]/.test(wire)))
      throw new Refusal('CANNOT', "A folder's name is written in modified UTF-7.");
    return this.isDocomo ? docomoName(name) : canonicalName(name);
  }
}

export const wireName = (name: string): string => astringOf(encodeFolderName(name));

/** For a command whose one argument is a folder's name. */
export function onlyName(session: Session, tokens: Tokens): string {
  const wire = tokens.space().astring();
  tokens.end();
  return session.nameOf(wire);
}

import type { ImapFlow } from 'imapflow';
import { chunksOf } from '../../platform/batches.ts';
import { Problem } from '../../platform/http/problem.ts';
import { DAY } from '../../platform/time/instant.ts';
import { hasFlag, SEEN } from '../flags.ts';
import type { Account, Held, Shelf, Undelivered } from './account.ts';
import { demand, enable, failure, foldersOf, type Folders } from './imap-set-up.ts';
import { abridge, type Letter } from './letter.ts';
import { Fields } from './read/fields.ts';
import { readMail } from './read/read-letter.ts';
import { COI_ROOT, sortingOf } from './sorting.ts';
import { storedContacts } from './state/contacts.ts';

export interface Server {
  readonly host: string;
  readonly port: number;
  /** With `none`, the password travels in the clear. */
  readonly tls: 'implicit' | 'starttls' | 'none';
}

export interface AccountSettings {
  readonly address: string;
  readonly login: string;
  readonly password: string;
  readonly imap: Server;
  /** Without it the account can only be read. */
  readonly smtp?: Server;
  /** An authority to trust in place of the system's, in PEM. */
  readonly ca?: string;
}

const TIMEOUT_MS = 60_000;
// Keeps a command's line within what servers take (RFC 7162, 4).
const UIDS_A_COMMAND = 500;
const BY_UID = { uid: true };

/** Any mailbox that IMAP and SMTP reach. */
export class ImapAccount implements Account {
  readonly address: string;
  readonly #settings: AccountSettings;
  readonly #imap: ImapFlow;
  readonly #folders: Folders;
  readonly #letters = new Map<string, Letter>();

  private constructor(settings: AccountSettings, imap: ImapFlow, folders: Folders) {
    this.address = settings.address.toLowerCase();
    this.#settings = settings;
    this.#imap = imap;
    this.#folders = folders;
  }

  static async open(settings: AccountSettings): Promise<ImapAccount> {
    const {
      login: user,
      password: pass,
      ca,
      imap: { host, port, tls },
    } = settings;
    const { ImapFlow } = await import('imapflow');
    const imap = new ImapFlow({
      ...{ host, port, auth: { user, pass }, tls: { ca }, secure: tls === 'implicit' },
      ...{ logger: false, disableAutoIdle: true, socketTimeout: TIMEOUT_MS },
      doSTARTTLS: tls === 'implicit' ? undefined : tls === 'starttls',
    });
    // The command that was under way fails with it.
    imap.on('error', () => undefined);
    try {
      await imap
        .connect()
        .catch((error) => Promise.reject(failure(`Cannot log in at ${host}:${port} as ${user}`, error)));
      const root = await enable(imap);
      const account = new ImapAccount(settings, imap, await foldersOf(imap, root ?? COI_ROOT));
      if (root === undefined) await account.#fileInbox();
      return account;
    } catch (error) {
      imap.close();
      throw error;
    }
  }

  close(): Promise<void> {
    return this.#imap.logout().catch(() => this.#imap.close());
  }

  now(): Promise<number> {
    return Promise.resolve(Date.now());
  }

  list(shelf: Shelf): Promise<Held[]> {
    return this.#within(this.#folders[shelf], async (imap) => {
      const uids = await demand('list the messages', imap.search({ all: true }, BY_UID));
      const nameOf = (uid: number): string => `${shelf} ${imap.mailbox && imap.mailbox.uidValidity} ${uid}`;
      for (const some of chunksOf(
        uids.filter((uid) => !this.#letters.has(nameOf(uid))),
        UIDS_A_COMMAND,
      )) {
        for await (const { uid, source, internalDate = 0 } of imap.fetch(
          some,
          { source: true, internalDate: true },
          BY_UID,
        ))
          if (source)
            this.#letters.set(nameOf(uid), abridge(readMail(source, new Date(internalDate).getTime()).letter));
      }
      const flagged = uids.length === 0 ? [] : await imap.fetchAll('1:*', { flags: true }, BY_UID);
      return flagged.flatMap(({ uid, flags = [] }) => {
        const letter = this.#letters.get(nameOf(uid));
        return letter ? { uid, flags: [...flags].join(' '), letter } : [];
      });
    });
  }

  bytesOf(shelf: Shelf, uid: number): Promise<Buffer | undefined> {
    return this.#within(
      this.#folders[shelf],
      async (imap) => ((await imap.fetchOne(`${uid}`, { source: true }, BY_UID)) || {}).source,
    );
  }

  append(shelf: Shelf, mails: readonly Buffer[]): Promise<void> {
    return this.#within(this.#folders[shelf], async (imap) => {
      for (const mail of mails) await demand('store the message', imap.append(this.#folders[shelf], mail, [SEEN]));
    });
  }

  remove(shelf: Shelf, uids: readonly number[]): Promise<void> {
    return this.#within(this.#folders[shelf], async (imap) => {
      for (const some of chunksOf(uids, UIDS_A_COMMAND))
        await demand('remove the message', imap.messageDelete(some, BY_UID));
    });
  }

  /** It looks and then writes, so two devices that do so in the same instant may both be given a message. */
  mark(uids: readonly number[], flag: string, isSet = true): Promise<number[]> {
    return this.#within(this.#folders.chats, async (imap) => {
      const changed: number[] = [];
      for (const some of chunksOf(uids, UIDS_A_COMMAND)) {
        const found = await imap.fetchAll(some, { flags: true }, BY_UID);
        const due = found
          .filter(({ flags = [] }) => hasFlag([...flags].join(' '), flag) !== isSet)
          .map(({ uid }) => uid);
        if (due.length > 0)
          await demand(
            `keep the flag ${flag}`,
            imap[isSet ? 'messageFlagsAdd' : 'messageFlagsRemove'](due, [flag], BY_UID),
          );
        changed.push(...due);
      }
      return changed;
    });
  }

  async send(sender: string, recipients: readonly string[], raw: Buffer): Promise<Undelivered[]> {
    const { login: user, password: pass, ca, smtp } = this.#settings;
    if (!smtp) throw new Problem(400, 'The account has no SMTP server to send by.');
    const { host, port, tls } = smtp;
    const { createTransport } = await import('nodemailer');
    const transport = createTransport({
      ...{ host, port, auth: { user, pass }, tls: { ca }, socketTimeout: TIMEOUT_MS },
      ...{ secure: tls === 'implicit', requireTLS: tls === 'starttls', ignoreTLS: tls === 'none' },
    });
    type Outcome = { rejectedErrors?: { recipient?: string; response?: string }[] };
    const { rejectedErrors = [] } = (await transport
      .sendMail({ envelope: { from: sender || false, to: [...recipients] }, raw })
      .catch((error: Outcome) =>
        error.rejectedErrors ? error : Promise.reject(failure(`${host}:${port} did not take the mail`, error)),
      )) as Outcome;
    return rejectedErrors.map(({ recipient = '', response }) => ({
      address: recipient,
      cause: `${recipient} was refused: ${response}`,
    }));
  }

  /** What a server with COI would have done at each delivery. Mail from before a block stays where it is. */
  async #fileInbox(): Promise<void> {
    const contacts = storedContacts(
      (await this.list('contacts')).map(({ letter }) => letter),
      this.address,
    );
    const blocks = [...contacts.values()].filter(({ storedContact }) => storedContact.blocked).map(({ date }) => date);
    const marks = { 'chat-version': true, references: '<coi$', reference: '<coi$', 'in-reply-to': '<coi$' };
    const or = [
      ...Object.entries(marks).map(([name, value]) => ({ header: { [name]: value } })),
      ...(blocks.length > 0 ? [{ since: new Date(Math.min(...blocks) - DAY) }] : []),
    ];
    await this.#within('INBOX', async (imap) => {
      for (const some of chunksOf(await demand('search INBOX', imap.search({ or }, BY_UID)), UIDS_A_COMMAND)) {
        const mails = await imap.fetchAll(
          some,
          { headers: ['from', ...Object.keys(marks)], internalDate: true },
          BY_UID,
        );
        const sorted = mails.map(({ uid, headers = Buffer.alloc(0), internalDate = 0 }) => {
          const earlier = new Map([...contacts].filter(([, { date }]) => date <= new Date(internalDate).getTime()));
          return { uid, ...sortingOf(new Fields(headers), earlier, this.address) };
        });
        const own = sorted.filter(({ flags }) => flags?.length).map(({ uid }) => uid);
        if (own.length > 0) await demand('mark your own mail as read', imap.messageFlagsAdd(own, [SEEN], BY_UID));
        for (const to of ['chats', 'blocked'] as const) {
          const going = sorted.filter((one) => one.to === to).map(({ uid }) => uid);
          if (going.length > 0)
            await demand('move mail out of INBOX', imap.messageMove(going, this.#folders[to], BY_UID));
        }
      }
    });
  }

  async #within<T>(path: string, work: (imap: ImapFlow) => Promise<T>): Promise<T> {
    const lock = await demand(`open ${path}`, this.#imap.getMailboxLock(path));
    return work(this.#imap).finally(() => lock.release());
  }
}

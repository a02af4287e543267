import { hash } from 'node:crypto';
import { grouped } from '../../../platform/grouped.ts';
import { Problem, shorten } from '../../../platform/http/problem.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import { hasFlag } from '../../flags.ts';
import type { Account, Held, Shelf, Undelivered } from '../account.ts';
import { groupIdIn, isChatAddress, keyOf, newMessageId, newUnique } from '../ids.ts';
import type { Enclosure, Letter } from '../letter.ts';
import { readMail, type Reading } from '../read/read-letter.ts';
import { findContact, isBlocked, type ContactLetter } from '../state/contacts.ts';
import type { Conversation, Message } from '../state/conversation.ts';
import { distinct } from '../state/order.ts';
import { stateOf, type State } from '../state/state.ts';
import type { Upload } from '../vcard.ts';
import { writeMail, type Heading, type Piece } from '../write/mail.ts';

export interface Sent {
  /** The key of the new mail. */
  readonly id: string;
  readonly conversation: string;
  readonly undelivered: Undelivered[];
}

export interface Occasion {
  /** The member of staff who writes for the mailbox. */
  readonly author?: string;
  /** With the same one, a request that is made again sends nothing more. */
  readonly idempotencyKey?: string;
}

/** Where a mail goes. */
interface Place extends Pick<Heading, 'to' | 'subject'> {
  readonly id: string;
  readonly isGroup: boolean;
}

interface Posting extends Pick<Heading, 'replyTo' | 'wantsReceipt'> {
  readonly unique?: string;
  /** It is kept, and so has its effect here, even if nobody can be sent it. */
  readonly standsAlone?: boolean;
}

export const digestOf = (...texts: readonly string[]): string => hash('sha256', texts.join('\n')).slice(0, 24);

/** An account as it was when one request began, and the ways to add to it. */
export class Chat {
  readonly account: Account;
  readonly me: string;
  readonly now: Instant;
  readonly state: State;
  /** Sets this request's mail apart from all other. */
  readonly unique: string;
  readonly #author?: string;
  readonly #held: Readonly<Record<Shelf, Map<string, Held[]>>>;

  private constructor(
    account: Account,
    now: Instant,
    chats: Held[],
    contacts: Held[],
    { author, idempotencyKey }: Occasion,
  ) {
    const lettersOf = (held: Held[]): Letter[] => held.map(({ letter }) => letter);
    const byKey = (held: Held[]): Map<string, Held[]> => grouped(held, ({ letter }) => letter.key);
    this.account = account;
    this.me = account.address;
    this.now = now;
    this.state = stateOf(this.me, lettersOf(chats), lettersOf(contacts));
    this.unique = idempotencyKey === undefined ? newUnique() : digestOf(this.me, idempotencyKey);
    this.#author = author;
    this.#held = { chats: byKey(chats), contacts: byKey(contacts) };
  }

  static async open(account: Account, occasion: Occasion = {}): Promise<Chat> {
    return new Chat(
      account,
      await account.now(),
      await account.list('chats'),
      await account.list('contacts'),
      occasion,
    );
  }

  /** What an earlier try of this request sent. */
  get repeated(): Sent | undefined {
    for (const { id, letters } of this.state.conversations.values()) {
      const sent = letters.find((letter) => letter.from === this.me && letter.id.includes(`.${this.unique}@`));
      if (sent) return { id: sent.key, conversation: id, undelivered: [] };
    }
    return undefined;
  }

  conversation(id: string): Conversation {
    const found = this.state.conversations.get(id);
    if (!found) throw new Problem(404, `There is no conversation ${shorten(id)}.`);
    return found;
  }

  message(key: string): { message: Message; conversation: Conversation } {
    const found = this.state.messages.get(key);
    if (!found) throw new Problem(404, `There is no message ${shorten(key)}.`);
    return found;
  }

  contact(address: string): ContactLetter | undefined {
    return findContact(this.state.contacts, address, this.me);
  }

  blocks(address: string): boolean {
    return isBlocked(this.state.contacts, address, this.me);
  }

  lettersOn(shelf: Shelf): Letter[] {
    return [...this.#held[shelf].values()].map(([first]) => first!.letter);
  }

  /** Of each copy. */
  uidsOf(letters: readonly Letter[], shelf: Shelf = 'chats'): number[] {
    return letters.flatMap(({ key }) => this.#held[shelf].get(key) ?? []).map(({ uid }) => uid);
  }

  has({ key }: Letter, flag: string): boolean {
    return this.#held.chats.get(key)?.some(({ flags }) => hasFlag(flags, flag)) === true;
  }

  /** Answers a letter unless another device has. The flag is set first, as RFC 3503 asks, and cleared if that fails. */
  async once(letter: Letter, flag: string, answer: () => Promise<void>): Promise<boolean> {
    const uids = this.uidsOf([letter]);
    if ((await this.account.mark(uids, flag)).length < uids.length) return false;
    try {
      await answer();
    } catch (error) {
      await this.account.mark(uids, flag, false);
      throw error;
    }
    return true;
  }

  /** The whole of a mail, with its files. */
  async reread(key: string): Promise<Reading> {
    const shelf = this.#held.chats.has(key) ? 'chats' : 'contacts';
    const copies = this.#held[shelf].get(key) ?? [];
    const counts = copies.length > 1 ? distinct(copies.map(({ letter }) => letter))[0] : copies[0]?.letter;
    const held = copies.find(({ letter }) => letter === counts);
    const bytes = held && (await this.account.bytesOf(shelf, held.uid));
    if (!bytes) throw new Problem(404, `There is no message ${shorten(key)}.`);
    return readMail(bytes, held.letter.date);
  }

  async fileOf(key: string, file: Pick<Enclosure, 'index'> | undefined): Promise<Upload | undefined> {
    return file && (await this.reread(key)).uploads[file.index];
  }

  /** A conversation that may be written in. One with an address need not have begun. */
  place(id: string): Place {
    const group = this.state.conversations.get(id)?.group;
    if (group) {
      if (!group.members.includes(this.me))
        throw new Problem(409, 'You are no longer in this group. A member can add you.');
      return {
        id,
        isGroup: true,
        subject: group.name,
        to: group.members.filter((one) => one !== this.me && isChatAddress(one)),
      };
    }
    if (!isChatAddress(id))
      throw new Problem(404, `${shorten(id)} is no group of yours, and no address that chat can write to.`);
    if (this.blocks(id)) throw new Problem(409, `You have blocked ${id}, and would see no answer.`);
    return { id, isGroup: false, subject: 'Chat', to: [id] };
  }

  /** The From of this request's mail. */
  get sender(): Pick<Heading, 'from' | 'name'> {
    const own = this.state.contacts.get(this.me)?.profile?.name;
    return { from: this.me, name: this.#author && own ? `${this.#author} (${own})` : (this.#author ?? own) };
  }

  /** Sends a mail after all that this conversation has, and keeps a copy. */
  async post({ id: conversation, isGroup, to, subject }: Place, body: Piece, posting: Posting = {}): Promise<Sent> {
    const { me, account } = this;
    const { unique = this.unique, standsAlone, ...options } = posting;
    const before = (this.state.conversations.get(conversation)?.letters ?? []).map(({ id }) => id);
    const id = newMessageId(me, before, unique, isGroup ? conversation : undefined);
    // An ordinary reply is known for chat by the first of these.
    const references = [
      before.find(
        (one) => one.startsWith(isGroup ? `coi$group.${conversation}.` : 'coi$') && (isGroup || !groupIdIn(one)),
      ) ?? [],
      before.slice(-1),
    ].flat();
    const bytes = await writeMail({ ...this.sender, ...options, to, subject, id, references, date: this.now }, body);
    const others = to.filter((one) => one !== me);
    const undelivered = others.length > 0 ? await account.send(me, others, bytes) : [];
    if (!standsAlone && others.length > 0 && undelivered.length === others.length)
      throw new Problem(
        400,
        undelivered
          .slice(0, 5)
          .map(({ cause }) => cause)
          .join(' '),
        { undelivered },
      );
    await account.append('chats', [bytes]);
    return { id: keyOf(me, id), conversation, undelivered };
  }
}

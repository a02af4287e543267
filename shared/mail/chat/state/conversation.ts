import type { Instant } from '../../../platform/time/instant.ts';
import { hasContent, type Act, type Letter } from '../letter.ts';
import { groupAfter, mayDescribe, type Group } from './group.ts';
import { ordered } from './order.ts';

/** What a message did to its conversation. */
type Happening =
  | { readonly kind: 'groupcreated' | 'groupleft' | 'grouprequested' | 'contactrequest' }
  | { readonly kind: 'groupchanged'; readonly name?: string; readonly added: string[]; readonly removed: string[] };

/** What the user sees as one message. */
export interface Message {
  /** The original, and each edit and deletion. */
  readonly versions: Letter[];
  readonly happening?: Happening;
  /** The message that a chat user chose to answer. */
  readonly answers?: Message;
  /** Its sender was not in the group. */
  readonly outsider: boolean;
  /** Each voter's latest choices, since the last edit. */
  readonly votes: Map<string, readonly number[]>;
  closed?: { readonly winner?: number };
  readonly readBy: Set<string>;
  /** The report that it could not be delivered. */
  bounce?: Letter;
}

export interface Conversation {
  /** The other's address, or the group's ID. */
  readonly id: string;
  readonly letters: Letter[];
  readonly messages: Message[];
  group?: Group;
  /** The latest, even if it has run out. `by` is the version that pinned it. */
  pin?: { readonly message: Message; readonly by: Letter; readonly until?: Instant };
  /** Members' requests for the group's description that nobody has been seen to answer. */
  requests: Letter[];
}

export const latestOf = ({ versions }: Message): Letter => versions.at(-1)!;

export function isDeleted(message: Message): boolean {
  const latest = latestOf(message);
  return latest.act?.kind === 'delete' || (latest.act?.kind === 'edit' && !hasContent(latest));
}

function happeningOf(letter: Letter, before: Group | undefined, after: Group | undefined): Happening | undefined {
  const kind = letter.act?.kind;
  if (kind === 'contactrequest') return { kind };
  if (kind === 'groupleft' || kind === 'grouprequested')
    return before?.members.includes(letter.from) === false || !after ? undefined : { kind };
  if (!after || after.provisional || after.source !== letter.key) return undefined;
  if (!before) return { kind: 'groupcreated' };
  const added = after.members.filter((one) => !before.members.includes(one));
  const removed = before.members.filter((one) => !after.members.includes(one));
  const name = after.name === before.name ? undefined : after.name;
  const looksOtherwise = after.description !== before.description || after.avatar?.size !== before.avatar?.size;
  return name !== undefined || looksOtherwise || added.length + removed.length > 0
    ? { kind: 'groupchanged', name, added, removed }
    : undefined;
}

/** Reads one conversation's letters in their order. */
class Telling {
  readonly conversation: Conversation;
  readonly #me: string;
  /** By its sender and the Message-ID of any of its versions, so that a change finds only its own sender's. */
  readonly #own = new Map<string, Message>();
  readonly #byId = new Map<string, Message>();
  /** Only ordinary mail has spoken of the group so far. Anyone can write that, under any date. */
  #isHearsay: boolean;

  constructor(id: string, me: string, letters: Letter[], group: Group | undefined) {
    this.conversation = { id, letters, messages: [], group, requests: [] };
    this.#me = me;
    this.#isHearsay = group === undefined;
  }

  take(letter: Letter): void {
    const { conversation } = this;
    const { act, from } = letter;
    if (this.#isHearsay && letter.isChat) [conversation.group, this.#isHearsay] = [undefined, false];
    const before = conversation.group;
    const outsider =
      letter.groupId !== undefined &&
      before?.members.includes(from) === false &&
      !mayDescribe(before, letter, this.#me);
    if (letter.groupId !== undefined) this.#regroup(letter, outsider);

    if (act?.kind === 'vote') return outsider ? undefined : this.#vote(from, act);
    if (act?.kind === 'close') return this.#close(from, act);
    const isChange = act?.kind === 'edit' || act?.kind === 'delete';
    let message = isChange ? this.#own.get(`${from} ${act.target}`) : undefined;
    if (message) {
      message.versions.push(letter);
      message.votes.clear();
    } else {
      const happening = happeningOf(letter, before, conversation.group);
      const said = hasContent(letter) && act?.kind !== 'delete';
      if (!happening && !said && !(isChange && !this.#byId.has(act.target))) return;
      const answers = letter.isChat ? this.#byId.get(letter.replyTo ?? '') : undefined;
      message = { versions: [letter], happening, answers, outsider, votes: new Map(), readBy: new Set() };
      conversation.messages.push(message);
      if (isChange && !this.#byId.has(act.target)) this.#name(message, from, act.target);
    }
    this.#name(message, from, letter.id);
    message.closed = letter.poll?.closed ? {} : undefined;
    if (isDeleted(message)) this.#unpin(message);
    else if (letter.pin && !outsider) conversation.pin = { message, by: letter, until: letter.pin.until };
  }

  #regroup(letter: Letter, outsider: boolean): void {
    const { conversation } = this;
    conversation.group = groupAfter(conversation.group, letter, this.#me);
    if (outsider) return;
    if (letter.group) conversation.requests = conversation.requests.filter(({ from }) => !letter.to.includes(from));
    if (letter.act?.kind === 'grouprequested' && letter.from !== this.#me) conversation.requests.push(letter);
  }

  #name(message: Message, from: string, id: string): void {
    this.#own.set(`${from} ${id}`, message);
    const holder = this.#byId.get(id);
    if (!holder || (!latestOf(holder).isChat && latestOf(message).isChat)) this.#byId.set(id, message);
  }

  #unpin(message: Message): void {
    if (this.conversation.pin?.message === message) this.conversation.pin = undefined;
  }

  #vote(from: string, { target, choices }: Extract<Act, { kind: 'vote' }>): void {
    const message = this.#byId.get(target);
    const options = message && !message.closed && latestOf(message).poll?.options;
    if (options && choices.every((index) => options[index] !== undefined)) message.votes.set(from, choices);
  }

  #close(from: string, { target, winner, staysPinned }: Extract<Act, { kind: 'close' }>): void {
    const message = this.#own.get(`${from} ${target}`);
    const options = message && !message.closed && latestOf(message).poll?.options;
    if (!options) return;
    message.closed = { winner: options[winner ?? -1] === undefined ? undefined : winner };
    if (!staysPinned) this.#unpin(message);
  }
}

/** @param stored the group as it was before these letters, if that is known */
export function conversationOf(id: string, me: string, letters: readonly Letter[], stored?: Group): Conversation {
  const telling = new Telling(id, me, ordered(letters), stored);
  for (const letter of telling.conversation.letters) telling.take(letter);
  return telling.conversation;
}

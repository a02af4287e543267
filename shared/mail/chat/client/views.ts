import type * as z from 'zod';
import { isoUtc } from '../../../platform/time/instant.ts';
import { SEEN } from '../../flags.ts';
import type { Enclosure, Letter } from '../letter.ts';
import { mentionsIn } from '../mentions.ts';
import { isDeleted, latestOf, type Conversation, type Message } from '../state/conversation.ts';
import type {
  ContactView,
  ConversationView,
  FileView,
  MessageView,
  profileSchema,
  wholeMessageSchema,
} from './answers.ts';
import type { Chat } from './chat.ts';
import { pinOf } from './messages.ts';

const MAX_HISTORY = 50;

const fileView = (key: string, { index, ...file }: Enclosure): FileView => ({ id: `${key}.${index}`, ...file });
const filesOf = ({ key, files }: Letter): FileView[] => files.map((file) => fileView(key, file));

const isRead = (chat: Chat, { versions }: Message): boolean =>
  versions.every((one) => one.from === chat.me || chat.has(one, SEEN));

function pollView({ me }: Chat, { votes, closed }: Message, { poll, key, from }: Letter): MessageView['poll'] {
  if (!poll) return undefined;
  // Its author has to see the votes to close it.
  const isShown = poll.showsInterim || closed !== undefined || from === me;
  const votersOf = (index: number): string[] =>
    [...votes].flatMap(([voter, choices]) => (choices.includes(index) ? voter : [])).sort();
  return {
    ...{ title: poll.title, showsInterim: poll.showsInterim, closed: closed !== undefined, winner: closed?.winner },
    options: poll.options.map((description, index) => ({ description, voters: isShown ? votersOf(index) : undefined })),
    picture: poll.picture && fileView(key, poll.picture),
    myVote: [...(votes.get(me) ?? [])],
  };
}

export function messageView(chat: Chat, message: Message, latest = latestOf(message)): MessageView {
  const first = message.versions[0]!;
  const state = isDeleted(message) ? 'deleted' : message.versions.length > 1 ? 'edited' : 'original';
  const mentions = mentionsIn(latest.text);
  return {
    ...{
      id: first.key,
      from: first.from,
      name: first.name,
      mine: first.from === chat.me,
      date: isoUtc(first.date),
      state,
    },
    ...{
      text: latest.text,
      hasMore: latest.abridged === true,
      mentions,
      files: state === 'deleted' ? [] : filesOf(latest),
    },
    mentionsMe: mentions.some(({ address }) => address === chat.me),
    poll: pollView(chat, message, latest),
    event: message.happening,
    replyTo: message.answers?.versions[0]!.key,
    plain: !first.isChat,
    outsider: message.outsider,
    read: isRead(chat, message),
    readBy: [...message.readBy].sort(),
    bounce: message.bounce?.text,
  };
}

export async function wholeMessageView(chat: Chat, key: string): Promise<z.input<typeof wholeMessageSchema>> {
  const { message, conversation } = chat.message(key);
  const { letter } = await chat.reread(latestOf(message).key);
  const history = message.versions
    .slice(-MAX_HISTORY - 1, -1)
    .map((one) => ({ date: isoUtc(one.date), text: one.poll?.title ?? one.text, files: filesOf(one) }));
  return { ...messageView(chat, message, letter), conversation: conversation.id, folded: letter.folded, history };
}

export function conversationView(chat: Chat, conversation: Conversation): ConversationView {
  const { id, group, messages, letters } = conversation;
  const [unread, pin, last] = [
    messages.filter((one) => !isRead(chat, one)),
    pinOf(chat, conversation),
    messages.at(-1),
  ];
  const exchange = letters.findLast(({ from, act, hasCard }) =>
    from === chat.me ? hasCard : act?.kind === 'contactrequest',
  );
  return {
    id,
    name: group?.name || (!group && contactView(chat, id).name) || id,
    unread: unread.length,
    mentionsMe: unread.some((one) => mentionsIn(latestOf(one).text).some(({ address }) => address === chat.me)),
    blocked: !group && chat.blocks(id),
    asksForProfile: !group && exchange !== undefined && exchange.from !== chat.me,
    group: group && {
      ...{ description: group.description, members: [...group.members], provisional: group.provisional },
      avatar: group.avatar && fileView(group.source, group.avatar),
      active: group.members.includes(chat.me),
    },
    last: last && messageView(chat, last),
    pinned: pin && {
      ...messageView(chat, pin.message),
      until: pin.until === undefined ? undefined : isoUtc(pin.until),
    },
  };
}

/** What the user has stored goes before what the contact says of themselves, except for their status. */
export function contactView(chat: Chat, address: string): ContactView {
  const [contact, told] = [chat.contact(address), chat.state.profiles.get(address)];
  const { profile: own = {}, storedContact: stored } = contact ?? {};
  const { blocked = false, visible = true, groups = [], notify = 'message', addresses = [] } = stored ?? {};
  return {
    ...{ address, stored: contact !== undefined, blocked, visible, groups: [...groups], notify },
    name: own.name || told?.name,
    status: told?.status ?? own.status,
    organisation: own.organisation || told?.organisation,
    phone: own.phone || told?.phone,
    photo: contact && own.photo ? fileView(contact.key, own.photo) : told?.photo && fileView(told.source, told.photo),
    aliases: addresses.filter((one) => one !== address),
    hasDkim: chat.state.conversations.get(address)?.letters.findLast(({ from }) => from === address)?.hasDkim,
  };
}

/** Those who are stored, have sent a profile, or have a conversation. */
export function contactAddresses({ state, me }: Chat): string[] {
  const partners = [...state.conversations.values()].flatMap(({ id, group }) => (group ? [] : id));
  const all = new Set([...state.contacts.keys(), ...state.profiles.keys(), ...partners]);
  return [...all].filter((one) => one !== me && one.includes('@')).sort();
}

export function profileView({ me, state }: Chat): z.input<typeof profileSchema> {
  const own = state.contacts.get(me);
  const photo = own?.profile?.photo && fileView(own.key, own.profile.photo);
  return { address: me, ...own?.profile, photo, receipts: own?.storedContact.receipts ?? false };
}

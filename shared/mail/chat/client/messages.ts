import { mapInParallel } from '../../../platform/batches.ts';
import { badField, Problem } from '../../../platform/http/problem.ts';
import { SEEN } from '../../flags.ts';
import { isChatAddress, newMessageId } from '../ids.ts';
import { hasContent, type Letter, type PollInfo } from '../letter.ts';
import { isDeleted, latestOf, type Conversation, type Message } from '../state/conversation.ts';
import { closeBody, contentBody, deleteBody, editBody, receiptBody, voteBody, type Content } from '../write/bodies.ts';
import { writeMail } from '../write/mail.ts';
import { digestOf, type Chat, type Sent } from './chat.ts';
import { introduction } from './contacts.ts';
import { keepGroup } from './groups.ts';
import { MAX_PAGE } from './inputs.ts';

const MDN_SENT = '$MDNSent';
/** A keyword, so that another device knows too. */
const UNPINNED = '$Unpinned';
const RECEIPTS_AT_ONCE = 8;

function checked(chat: Chat, content: Content): Content {
  const { text, files, poll, pin } = content;
  if (poll && (text || files.length > 0)) throw badField('poll', 'takes no text and no files beside it');
  if (!poll && !text.trim() && files.length === 0) throw badField('text', 'is required without a file or a poll');
  if (pin?.until !== undefined && pin.until <= chat.now) throw badField('pin.until', 'must be in the future');
  return content;
}

export async function say(
  chat: Chat,
  id: string,
  given: Content & { replyTo?: string; receipt: boolean },
): Promise<Sent> {
  const [place, content] = [chat.place(id), checked(chat, given)];
  const answered = given.replyTo === undefined ? undefined : chat.message(given.replyTo);
  if (answered && answered.conversation.id !== id) throw badField('replyTo', 'is a message of another conversation');
  const body = contentBody(content, content.poll ? [] : await introduction(chat, place.to));
  await keepGroup(chat, id);
  return chat.post(place, body, { wantsReceipt: given.receipt, replyTo: answered?.message.versions[0]!.id });
}

function ownMessage(chat: Chat, key: string, verb: string): ReturnType<Chat['message']> {
  const found = chat.message(key);
  if (latestOf(found.message).from !== chat.me) throw new Problem(403, `Only its sender may ${verb} a message.`);
  return found;
}

/** An edit takes the place of the whole message, so what the user leaves alone is sent again. */
export async function edit(chat: Chat, key: string, change: Partial<Content>): Promise<Sent> {
  const { message, conversation } = ownMessage(chat, key, 'edit');
  if (message.closed) throw new Problem(409, 'The poll is closed.');
  if (message.votes.size > 0 && !change.poll)
    throw new Problem(409, 'Any edit, a pin too, would discard the votes. To do so, give the poll again.');
  const { letter, uploads } = await chat.reread(latestOf(message).key);
  const kept = letter.poll && { ...letter.poll, picture: letter.poll.picture && uploads[letter.poll.picture.index] };
  const { text = letter.text, files = letter.files.map(({ index }) => uploads[index]!), pin } = change;
  const poll = change.poll ? { picture: kept?.picture, ...change.poll } : kept;
  return chat.post(chat.place(conversation.id), editBody(letter.id, checked(chat, { text, files, poll, pin })));
}

export function retract(chat: Chat, key: string): Promise<Sent> {
  const { message, conversation } = ownMessage(chat, key, 'delete');
  if (!hasContent(latestOf(message))) throw new Problem(409, 'The message has nothing left to delete.');
  return chat.post(chat.place(conversation.id), deleteBody(latestOf(message).id));
}

function openPoll(message: Message, field: string, indices: readonly number[]): PollInfo {
  const { poll } = latestOf(message);
  if (!poll) throw new Problem(409, isDeleted(message) ? 'The message has been deleted.' : 'The message is no poll.');
  if (message.closed) throw new Problem(409, 'The poll is closed.');
  if (indices.some((index) => index >= poll.options.length))
    throw badField(field, `must be from 0 to ${poll.options.length - 1}`);
  return poll;
}

export function vote(chat: Chat, key: string, choices: readonly number[]): Promise<Sent> {
  const { message, conversation } = chat.message(key);
  const body = voteBody(message.versions[0]!.id, openPoll(message, 'options', choices), [...new Set(choices)]);
  return chat.post(chat.place(conversation.id), body);
}

export function closePoll(chat: Chat, key: string, winner: number, staysPinned: boolean): Promise<Sent> {
  const { message, conversation } = ownMessage(chat, key, 'close');
  const body = closeBody(message.versions[0]!.id, openPoll(message, 'winner', [winner]), winner, staysPinned);
  return chat.post(chat.place(conversation.id), body);
}

/** "Pinned Messages". */
export const pinOf = (chat: Chat, { pin }: Conversation): Conversation['pin'] =>
  pin && chat.now < (pin.until ?? Infinity) && !chat.has(pin.by, UNPINNED) ? pin : undefined;

export async function unpin(chat: Chat, id: string): Promise<void> {
  const pin = pinOf(chat, chat.conversation(id));
  if (pin) await chat.account.mark(chat.uidsOf([pin.by]), UNPINNED);
}

/** "Sending Read Receipts". Its envelope has no sender, so that nothing comes back (RFC 8098, 3). */
function sendReceipt(chat: Chat, letter: Letter): Promise<boolean> {
  return chat.once(letter, MDN_SENT, async () => {
    const id = newMessageId(chat.me, [], digestOf(chat.me, letter.key));
    const heading = {
      ...chat.sender,
      to: [letter.from],
      subject: 'Chat: Read receipt',
      id,
      date: chat.now,
      references: [letter.id],
    };
    await chat.account.send('', [letter.from], await writeMail(heading, receiptBody(letter, chat.me)));
  });
}

/** @param shown the messages that the user has seen. Without them all count as read, and none earns a receipt */
export async function markRead(chat: Chat, id: string, shown?: readonly string[]): Promise<{ receipts: number }> {
  const conversation = chat.conversation(id);
  const messages = new Set(shown?.map((key) => chat.message(key).message));
  const isRead = ({ key }: Letter): boolean =>
    !shown || !chat.state.messages.has(key) || messages.has(chat.message(key).message);
  const fresh = conversation.letters.filter((letter) => !chat.has(letter, SEEN) && isRead(letter));
  const consents = shown && chat.state.contacts.get(chat.me)?.storedContact.receipts;
  const owed = fresh.filter(
    (letter) =>
      consents &&
      letter.wantsReceipt &&
      chat.state.messages.has(letter.key) &&
      !chat.has(letter, MDN_SENT) &&
      letter.from !== chat.me &&
      isChatAddress(letter.from) &&
      !chat.blocks(letter.from),
  );
  const sent = await mapInParallel(owed.slice(-MAX_PAGE), RECEIPTS_AT_ONCE, (letter) => sendReceipt(chat, letter));
  await chat.account.mark(chat.uidsOf(fresh), SEEN);
  if (chat.state.storedGroups.has(id)) await keepGroup(chat, id);
  return { receipts: sent.filter(Boolean).length };
}

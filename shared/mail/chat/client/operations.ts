import * as z from 'zod';
import { badField, Problem, shorten } from '../../../platform/http/problem.ts';
import { MAX_ANSWER_BYTES } from '../../../platform/http/route.ts';
import type { Upload } from '../vcard.ts';
import * as answers from './answers.ts';
import { Chat } from './chat.ts';
import { announceProfile, forgetContact, requestProfile, saveContact, shareProfile } from './contacts.ts';
import { answerRequests, changeGroup, createGroup, leaveGroup, requestGroup } from './groups.ts';
import * as inputs from './inputs.ts';
import { closePoll, edit, markRead, retract, say, unpin, vote } from './messages.ts';
import { operation } from './operation.ts';
import {
  contactAddresses,
  contactView,
  conversationView,
  messageView,
  profileView,
  wholeMessageView,
} from './views.ts';

const ofConversation = z.object({ conversation: inputs.conversationId });
const ofMessage = z.object({ message: inputs.messageKey });
const ofGroup = z.object({ group: inputs.groupId });
const ofContact = z.object({ address: inputs.address });
const [query, sent, done, next] = [inputs.paging, answers.sentSchema, z.object({}), z.string().optional()];

/** Those after a cursor, up to the limit or until they fill an answer. */
function pageOf<T, V>(
  all: readonly T[],
  { limit, after }: z.output<typeof query>,
  idOf: (one: T) => string,
  view: (one: T) => V,
): [V[], string | undefined] {
  const start = after === undefined ? 0 : all.findIndex((one) => idOf(one) === after) + 1;
  if (after !== undefined && start === 0) throw badField('after', 'names nothing that is still there');
  let room = MAX_ANSWER_BYTES - 1024;
  const page = all
    .slice(start, start + limit)
    .map(view)
    .filter((one, at) => (room -= Buffer.byteLength(JSON.stringify(one)) + 1) >= 0 || at === 0);
  const end = start + page.length;
  return [page, end < all.length ? idOf(all[end - 1]!) : undefined];
}

export const operations = {
  conversations: operation(
    {
      key: 'GET /mail/chat/conversations',
      summary: 'Your conversations, the latest first',
      query,
      answer: z.object({ conversations: z.array(answers.conversationSchema), next }),
    },
    async (chat, input) => {
      await answerRequests(chat);
      const [conversations, next] = pageOf(
        [...chat.state.conversations.values()],
        input.query,
        ({ id }) => id,
        (one) => conversationView(chat, one),
      );
      return { conversations, next };
    },
  ),
  conversation: operation(
    {
      key: 'GET /mail/chat/conversations/{conversation}',
      summary: 'A conversation, with its group and its pin',
      params: ofConversation,
      answer: answers.conversationSchema,
    },
    (chat, { params }) => conversationView(chat, chat.conversation(params.conversation)),
  ),
  messages: operation(
    {
      key: 'GET /mail/chat/conversations/{conversation}/messages',
      summary: "A conversation's messages, the latest first",
      params: ofConversation,
      query,
      answer: z.object({ messages: z.array(answers.messageSchema), next }),
    },
    async (chat, input) => {
      await answerRequests(chat);
      const all = chat.conversation(input.params.conversation).messages.toReversed();
      const [messages, next] = pageOf(
        all,
        input.query,
        ({ versions }) => versions[0]!.key,
        (one) => messageView(chat, one),
      );
      return { messages, next };
    },
  ),
  say: operation(
    {
      key: 'POST /mail/chat/conversations/{conversation}/messages',
      summary: 'Sends text, files or a poll to an address or a group',
      params: ofConversation,
      body: inputs.newMessage,
      answer: sent,
    },
    (chat, { params, body }) => say(chat, params.conversation, body),
  ),
  read: operation(
    {
      key: 'POST /mail/chat/conversations/{conversation}/read',
      summary: 'Marks messages as read, and sends the receipts that you consent to',
      params: ofConversation,
      body: inputs.shownMessages,
      answer: z.object({ receipts: z.int() }),
    },
    (chat, { params, body }) => markRead(chat, params.conversation, body.messages),
  ),
  unpin: operation(
    {
      key: 'DELETE /mail/chat/conversations/{conversation}/pin',
      summary: 'Unpins the pinned message, for you alone',
      params: ofConversation,
      answer: done,
    },
    (chat, { params }) => unpin(chat, params.conversation).then(() => ({})),
  ),
  message: operation(
    {
      key: 'GET /mail/chat/messages/{message}',
      summary: 'The whole of a message, with its earlier versions',
      params: ofMessage,
      answer: answers.wholeMessageSchema,
    },
    (chat, { params }) => wholeMessageView(chat, params.message),
  ),
  edit: operation(
    {
      key: 'PATCH /mail/chat/messages/{message}',
      summary: 'Edits or pins a message of yours. A poll loses its votes',
      params: ofMessage,
      body: inputs.messageChange,
      answer: sent,
    },
    (chat, { params, body }) => edit(chat, params.message, body),
  ),
  delete: operation(
    {
      key: 'DELETE /mail/chat/messages/{message}',
      summary: 'Shows a message of yours as deleted. Its mail stays',
      params: ofMessage,
      answer: sent,
    },
    (chat, { params }) => retract(chat, params.message),
  ),
  vote: operation(
    {
      key: 'POST /mail/chat/messages/{message}/vote',
      summary: 'Votes in a poll, in place of your earlier vote',
      params: ofMessage,
      body: inputs.newVote,
      answer: sent,
    },
    (chat, { params, body }) => vote(chat, params.message, body.options),
  ),
  close: operation(
    {
      key: 'POST /mail/chat/messages/{message}/close',
      summary: 'Closes a poll of yours',
      params: ofMessage,
      body: inputs.closing,
      answer: sent,
    },
    (chat, { params, body }) => closePoll(chat, params.message, body.winner, body.staysPinned),
  ),
  createGroup: operation(
    { key: 'POST /mail/chat/groups', summary: 'Makes a group', body: inputs.newGroup, answer: sent },
    (chat, { body }) => createGroup(chat, body),
  ),
  changeGroup: operation(
    {
      key: 'PATCH /mail/chat/groups/{group}',
      summary: "Changes a group's name, description, avatar or members",
      params: ofGroup,
      body: inputs.groupChange,
      answer: sent,
    },
    (chat, { params, body }) => changeGroup(chat, params.group, body),
  ),
  leaveGroup: operation(
    { key: 'POST /mail/chat/groups/{group}/leave', summary: 'Leaves a group', params: ofGroup, answer: sent },
    (chat, { params }) => leaveGroup(chat, params.group),
  ),
  requestGroup: operation(
    {
      key: 'POST /mail/chat/groups/{group}/request',
      summary: "Asks a group's members for its description",
      params: ofGroup,
      answer: sent,
    },
    (chat, { params }) => requestGroup(chat, params.group),
  ),
  contacts: operation(
    {
      key: 'GET /mail/chat/contacts',
      summary: 'Your contacts and correspondents',
      query,
      answer: z.object({ contacts: z.array(answers.contactSchema), next }),
    },
    (chat, input) => {
      const [contacts, next] = pageOf(
        contactAddresses(chat),
        input.query,
        (one) => one,
        (one) => contactView(chat, one),
      );
      return { contacts, next };
    },
  ),
  saveContact: operation(
    {
      key: 'PATCH /mail/chat/contacts/{address}',
      summary: 'Stores, changes, blocks or unblocks a contact',
      params: ofContact,
      body: inputs.contactChange,
      answer: answers.contactSchema,
    },
    async (chat, { params, body }) => {
      await saveContact(chat, params.address, body);
      return contactView(await Chat.open(chat.account), params.address);
    },
  ),
  forgetContact: operation(
    {
      key: 'DELETE /mail/chat/contacts/{address}',
      summary: 'Removes a stored contact, and with it any block',
      params: ofContact,
      answer: done,
    },
    (chat, { params }) => forgetContact(chat, params.address).then(() => ({})),
  ),
  requestProfile: operation(
    {
      key: 'POST /mail/chat/contacts/{address}/request',
      summary: 'Asks someone for their profile',
      params: ofContact,
      answer: sent,
    },
    (chat, { params }) => requestProfile(chat, params.address),
  ),
  shareProfile: operation(
    {
      key: 'POST /mail/chat/contacts/{address}/share',
      summary: 'Sends someone your profile',
      params: ofContact,
      answer: sent,
    },
    (chat, { params }) => shareProfile(chat, params.address),
  ),
  profile: operation(
    { key: 'GET /mail/chat/profile', summary: 'Your own profile', answer: answers.profileSchema },
    profileView,
  ),
  saveProfile: operation(
    {
      key: 'PATCH /mail/chat/profile',
      summary: 'Changes your profile, or your consent to receipts',
      body: inputs.profileChange,
      answer: answers.profileSchema.extend({ told: z.array(z.string()), undelivered: answers.undeliveredSchema }),
    },
    async (before, { body: { announce, ...change } }) => {
      await saveContact(before, before.me, change);
      const chat = await Chat.open(before.account);
      const isOnlyStatus =
        change.status !== undefined && Object.keys(change).every((field) => ['status', 'receipts'].includes(field));
      return {
        ...profileView(chat),
        ...(announce ? await announceProfile(chat, !isOnlyStatus) : { told: [], undelivered: [] }),
      };
    },
  ),
};

/** @param id as a message, a contact or a group gives it */
export async function fileIn(chat: Chat, id: string): Promise<Upload> {
  const [, key, index] = /^([\da-f]{20})\.(\d{1,3})$/.exec(id) ?? [];
  const file = key && (await chat.fileOf(key, { index: Number(index) }));
  if (!file) throw new Problem(404, `There is no file ${shorten(id)}.`);
  return file;
}

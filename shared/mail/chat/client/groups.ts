import { badField, Problem, shorten } from '../../../platform/http/problem.ts';
import { ANSWERED } from '../../flags.ts';
import { memberHash, newMessageId, newUnique } from '../ids.ts';
import { MAX_MEMBERS } from '../letter.ts';
import type { Group } from '../state/group.ts';
import type { Upload } from '../vcard.ts';
import { contentBody, groupPiece, noticeBody, signalBody, storedGroupBody, type NewGroup } from '../write/bodies.ts';
import { writeMail } from '../write/mail.ts';
import { digestOf, type Chat, type Sent } from './chat.ts';
import { contactMail, introduction } from './contacts.ts';

interface GroupChange {
  readonly name?: string;
  readonly description?: string;
  readonly avatar?: Upload | null;
  readonly add?: readonly string[];
  readonly remove?: readonly string[];
}

function groupOf(chat: Chat, id: string): Group {
  const group = chat.state.conversations.get(id)?.group;
  if (!group) throw new Problem(404, `There is no group ${shorten(id)}.`);
  return group;
}

const whole = async (chat: Chat, id: string, group: Group): Promise<NewGroup> => ({
  ...{ ...group, id },
  avatar: await chat.fileOf(group.source, group.avatar),
});

function membersOf(addresses: readonly string[], field: string): string[] {
  const members = [...new Set(addresses)].sort();
  if (members.length > MAX_MEMBERS)
    throw badField(field, `would make ${members.length} members, and a group may have ${MAX_MEMBERS}`);
  return members;
}

/** "Group Storage Message". Its hashes point to contacts, so each member becomes one. */
async function store(chat: Chat, group: NewGroup): Promise<void> {
  const { me, account } = chat;
  const before = chat.state.storedGroups.get(group.id);
  const body = storedGroupBody(group, before && (await chat.reread(before.key)).stored.json);
  const id = newMessageId(me, before ? [before.id] : [], newUnique(), group.id);
  const date = Math.max(
    chat.now,
    before?.date ?? 0,
    ...(chat.state.conversations
      .get(group.id)
      ?.letters.slice(-1)
      .map(({ date }) => date) ?? []),
  );
  const strangers = group.members.filter((one) => one !== me && !chat.contact(one));
  await account.append('contacts', [
    ...(await Promise.all(strangers.map((one) => contactMail(chat, one, {})))),
    await writeMail({ from: me, to: [me], subject: 'Chat: Group', id, date }, body),
  ]);
  const copies = chat.lettersOn('contacts').filter(({ storedGroup, groupId }) => storedGroup && groupId === group.id);
  await account.remove('contacts', chat.uidsOf(copies, 'contacts'));
}

/** Stores a group that the user takes part in, if others have changed it since. */
export async function keepGroup(chat: Chat, id: string): Promise<void> {
  const [group, stored] = [chat.state.conversations.get(id)?.group, chat.state.storedGroups.get(id)?.storedGroup];
  if (!group || group.provisional) return;
  const gist = (one: typeof stored, members?: readonly string[]): string =>
    JSON.stringify([one?.name, one?.description, one?.avatar?.size, members]);
  if (gist(group, group.members.map(memberHash).sort()) !== gist(stored, stored?.members))
    await store(chat, await whole(chat, id, group));
}

export async function createGroup(chat: Chat, given: Omit<NewGroup, 'id'> & { text?: string }): Promise<Sent> {
  const group = { ...given, id: chat.unique, members: membersOf([chat.me, ...given.members], 'members') };
  const to = group.members.filter((one) => one !== chat.me);
  if (to.length === 0) throw badField('members', 'must name someone besides you');
  const pieces = [groupPiece(group), ...(await introduction(chat, to))];
  const body = given.text
    ? contentBody({ text: given.text, files: [] }, pieces)
    : noticeBody(`You are in the new group "${group.name}". Reply to all to write to it.`, pieces);
  const sent = await chat.post({ id: group.id, isGroup: true, subject: group.name, to }, body);
  await store(chat, group);
  return sent;
}

/** Those who are removed are told too, by the same message. A `groupleft` would remove its sender. */
export async function changeGroup(chat: Chat, id: string, change: GroupChange): Promise<Sent> {
  const [before, place] = [groupOf(chat, id), chat.place(id)];
  const { name = before.name, description = before.description, add = [], remove = [] } = change;
  const absent = remove.find((one) => !before.members.includes(one));
  if (absent) throw badField('remove', `has ${absent}, who is not a member`);
  if (remove.includes(chat.me)) throw badField('remove', 'has your own address. Leave the group instead');
  const members = membersOf(
    [...before.members, ...add].filter((one) => !remove.includes(one)),
    'add',
  );
  const avatar =
    change.avatar === undefined ? await chat.fileOf(before.source, before.avatar) : (change.avatar ?? undefined);
  const group = { id, name, description, avatar, members };
  const words = [`The group "${name}" has changed.`, description, `Its members are ${members.join(', ')}.`];
  const to = [...new Set([...place.to, ...members])].filter((one) => one !== chat.me);
  const pieces = [groupPiece(group), ...(await introduction(chat, add))];
  const sent = await chat.post({ ...place, subject: name, to }, noticeBody(words.filter(Boolean).join('\n'), pieces), {
    standsAlone: true,
  });
  await store(chat, group);
  return sent;
}

export async function leaveGroup(chat: Chat, id: string): Promise<Sent> {
  const group = groupOf(chat, id);
  const body = signalBody('groupleft', `${chat.me} has left the group "${group.name}".`);
  const sent = await chat.post(chat.place(id), body, { standsAlone: true });
  await store(chat, await whole(chat, id, { ...group, members: group.members.filter((one) => one !== chat.me) }));
  return sent;
}

export function requestGroup(chat: Chat, id: string): Promise<Sent> {
  const words = `(Please send me the description of the group "${groupOf(chat, id).name}".)`;
  return chat.post(chat.place(id), signalBody('grouprequested', words));
}

const ANSWERS_AT_ONCE = 5;

/** "Request Group Information": each member who asked is told, once. */
export async function answerRequests(chat: Chat): Promise<void> {
  const waiting = [...chat.state.conversations.values()].flatMap(({ id, group, requests }) =>
    group && !group.provisional && group.members.includes(chat.me)
      ? requests
          .filter((one) => group.members.includes(one.from) && !chat.has(one, ANSWERED))
          .map((request) => ({ id, group, request }))
      : [],
  );
  for (const { id, group, request } of waiting.slice(0, ANSWERS_AT_ONCE)) {
    await chat.once(request, ANSWERED, async () => {
      const body = noticeBody(`The group "${group.name}" has ${group.members.join(', ')}.`, [
        groupPiece(await whole(chat, id, group)),
      ]);
      await chat.post({ ...chat.place(id), to: [request.from] }, body, {
        unique: digestOf(chat.me, request.key),
        standsAlone: true,
      });
    });
  }
}

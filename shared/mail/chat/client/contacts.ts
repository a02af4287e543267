import { chunksOf } from '../../../platform/batches.ts';
import { Problem, shorten } from '../../../platform/http/problem.ts';
import { DAY } from '../../../platform/time/instant.ts';
import type { Undelivered } from '../account.ts';
import { isChatAddress, newMessageId, newToken, newUnique, readToken, tokenHash } from '../ids.ts';
import { MAX_MEMBERS, type Letter, type StoredContact } from '../letter.ts';
import { RECEIPTS_KEY } from '../read/data.ts';
import { objectOf } from '../read/parts.ts';
import { contactNameOf } from '../state/contacts.ts';
import { byDate } from '../state/order.ts';
import { readCard, type Card, type Upload } from '../vcard.ts';
import { noticeBody, profilePieces, signalBody, storedContactBody } from '../write/bodies.ts';
import { writeMail, type Piece } from '../write/mail.ts';
import type { Chat, Sent } from './chat.ts';

/** What is left out stays as it is. */
interface ContactChange extends Partial<Pick<StoredContact, 'blocked' | 'visible' | 'groups' | 'notify' | 'receipts'>> {
  readonly name?: string;
  readonly status?: string;
  readonly organisation?: string;
  readonly phone?: string;
  readonly photo?: Upload | null;
}

/** "Contact Information Message". */
const ACTIVE_MS = 30 * DAY;
/** So that a request ends in time. Those who wrote last come first. */
const MOST_TOLD = 200;

/** A token that has run out, or is missing, is made anew. */
function tokensOf({ me, now }: Chat, addresses: readonly string[], earlier: readonly string[]): string[] {
  const hashes = new Set(addresses.map((address) => tokenHash(address, me)));
  const kept = earlier
    .flatMap((text) => readToken(text) ?? [])
    .filter(({ hash, until }) => until > now || !hashes.has(hash));
  const lacking = addresses.filter((address) => !kept.some(({ hash }) => hash === tokenHash(address, me)));
  return [...kept.map(({ text }) => text), ...lacking.map((address) => newToken(address, me, now))];
}

/** "Contact Storage Messages". */
export async function contactMail(chat: Chat, address: string, change: ContactChange): Promise<Buffer> {
  const { me, now } = chat;
  const before = chat.contact(address);
  const { json = {}, card: earlierCard, tokens = [] } = before ? (await chat.reread(before.key)).stored : {};
  const was = { ...before?.storedContact, status: before?.profile?.status, ...readCard(earlierCard ?? '') };
  const { name = was.name, organisation = was.organisation, phone = was.phone, photo = was.photo } = change;
  const { status = was.status, visible = was.visible, groups = was.groups, receipts = was.receipts, notify } = change;
  const addresses = [...new Set([...(before?.storedContact.addresses ?? []), address])];
  const { 'is me': _me, 'is visible': _visible, 'is blocked': _spaced, is_blocked: _blocked, ...others } = json;
  const { enabled: _enabled, 'is enabled': _spelt, filter: _filter, ...alerts } = objectOf(json.notification);
  const fields = {
    ...{ ...others, is_me: address === me, is_visible: visible, status, groups },
    ...(notify && {
      notification: { ...alerts, is_enabled: notify !== 'never', filters: notify === 'never' ? [] : [notify] },
    }),
    ...(address === me && { [RECEIPTS_KEY]: receipts }),
  };
  const body = storedContactBody({
    ...{ fields, earlierCard },
    card: { addresses, name, organisation, phone, photo: photo ?? undefined },
    tokens: tokensOf(chat, addresses, tokens),
    blocked: change.blocked ?? was.blocked ?? false,
  });
  const id = newMessageId(me, before ? [before.id] : [], newUnique());
  const date = Math.max(now, before?.date ?? 0);
  return writeMail({ from: addresses[0]!, name, to: [me], subject: 'Chat: Contact', id, date }, body);
}

/** Every mail that holds this contact. */
function copiesOf(chat: Chat, address: string): Letter[] {
  const contact = chat.contact(address)?.storedContact;
  const name = contact && contactNameOf(contact, chat.me);
  return chat
    .lettersOn('contacts')
    .filter(({ storedContact }) => storedContact && contactNameOf(storedContact, chat.me) === name);
}

/** The new mail is stored before the old one goes. */
export async function saveContact(chat: Chat, address: string, change: ContactChange): Promise<void> {
  if (address === chat.me && change.blocked) throw new Problem(400, 'You cannot block yourself.');
  await chat.account.append('contacts', [await contactMail(chat, address, change)]);
  await chat.account.remove('contacts', chat.uidsOf(copiesOf(chat, address), 'contacts'));
}

export async function forgetContact(chat: Chat, address: string): Promise<void> {
  if (!chat.contact(address)) throw new Problem(404, `No contact ${shorten(address)} is stored.`);
  await chat.account.remove('contacts', chat.uidsOf(copiesOf(chat, address), 'contacts'));
}

async function ownProfile(chat: Chat, withCard = true): Promise<Piece[]> {
  const { key = '', profile = {} } = chat.state.contacts.get(chat.me) ?? {};
  const card: Card = {
    ...profile,
    addresses: [chat.me],
    photo: await chat.fileOf(key, withCard ? profile.photo : undefined),
  };
  return profilePieces(profile.status, withCard ? card : undefined);
}

/** One's profile, if any of these has yet to be sent it. The history says who has. */
export async function introduction(chat: Chat, recipients: readonly string[]): Promise<Piece[]> {
  const told = new Set(
    chat.lettersOn('chats').flatMap(({ from, hasCard, to }) => (from === chat.me && hasCard ? to : [])),
  );
  return recipients.every((one) => told.has(one)) ? [] : ownProfile(chat);
}

export const shareProfile = async (chat: Chat, address: string): Promise<Sent> =>
  chat.post(chat.place(address), noticeBody('My contact information is attached.', await ownProfile(chat)));

export const requestProfile = (chat: Chat, address: string): Promise<Sent> =>
  chat.post(chat.place(address), signalBody('contactrequest', '(Please send me your contact information.)'));

/** To whoever has sent chat lately and been written to, each hidden from the others. */
export async function announceProfile(
  chat: Chat,
  withCard: boolean,
): Promise<{ told: string[]; undelivered: Undelivered[] }> {
  const { me, now, account } = chat;
  const letters = chat.lettersOn('chats');
  const answered = new Set(letters.flatMap(({ from, to }) => (from === me ? to : [])));
  const lately = letters
    .filter(({ isChat, date }) => isChat && date >= now - ACTIVE_MS)
    .sort(byDate)
    .reverse()
    .map(({ from }) => from);
  const active = [...new Set(lately)]
    .filter((one) => one !== me && answered.has(one) && isChatAddress(one) && !chat.blocks(one))
    .slice(0, MOST_TOLD);
  const status = chat.state.contacts.get(me)?.profile?.status;
  const body = noticeBody(
    withCard ? 'My contact information has changed.' : `My status: ${status || 'none'}`,
    await ownProfile(chat, withCard),
  );
  const id = newMessageId(
    me,
    letters.map(({ id }) => id),
    chat.unique,
  );
  const bytes = await writeMail({ ...chat.sender, to: [], subject: 'Chat: Contact', id, date: now }, body);
  const undelivered: Undelivered[] = [];
  for (const some of chunksOf(active, MAX_MEMBERS)) undelivered.push(...(await account.send(me, some, bytes)));
  if (active.length > 0) await account.append('chats', [bytes]);
  return { told: active.filter((one) => !undelivered.some(({ address }) => address === one)).sort(), undelivered };
}

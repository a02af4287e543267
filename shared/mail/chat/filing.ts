import { MAX_WRITES } from '../../platform/store/limits.ts';
import { retryOnConflict } from '../../platform/store/retry.ts';
import { scanPages } from '../../platform/store/scan.ts';
import { put, remove, type Key, type Store } from '../../platform/store/store.ts';
import { MINUTE } from '../../platform/time/instant.ts';
import { batchesOf, readContents } from '../contents.ts';
import { withFlags } from '../flags.ts';
import type { Mailstore } from '../folders/mailstore.ts';
import { INBOX } from '../folders/names.ts';
import type { Folder } from '../folders/rows.ts';
import { mayHaveCoi } from '../mailboxes.ts';
import { Refusal } from '../refusal.ts';
import { CHAT_AREA, keptLetters, letterPartition, stillReading } from './kept-letters.ts';
import { Fields } from './read/fields.ts';
import { BLOCKED, COI_ROOT, sortingOf } from './sorting.ts';
import { storedContacts, type ContactLetter } from './state/contacts.ts';

export const FOLDERS = { chats: `${COI_ROOT}/CHATS`, contacts: `${COI_ROOT}/CONTACTS`, blocked: BLOCKED } as const;

/** How far the mail that came before COI was enabled has been filed. `true` once all of it has. */
type Backlog = true | { readonly folder: number; readonly after: number; readonly closesAt: number };
// A delivery that was under way when COI was enabled still ends in INBOX.
const STRAGGLERS_MS = MINUTE;
const backlogKey = (address: string): Key<Backlog> => ({ pk: `${CHAT_AREA}#${address}`, sk: 'backlog' });

async function contactsOf(mailstore: Mailstore, folder: Folder | undefined): Promise<Map<string, ContactLetter>> {
  const held = folder ? await keptLetters(mailstore, 'contacts', folder) : [];
  return storedContacts(
    held.map(({ letter }) => letter),
    mailstore.mailbox.address,
  );
}

/** Where a mail that has come for this mailbox goes. Undefined for INBOX. */
export async function filingOf(
  mailstore: Mailstore,
  bytes: Buffer,
): Promise<{ folder: string; flags: string[] } | undefined> {
  const { mailbox } = mailstore;
  const tree = mayHaveCoi(mailbox) ? await mailstore.folders.tree() : undefined;
  if (!tree?.coi) return undefined;
  const contacts = await contactsOf(
    mailstore,
    tree.folders.find(({ name }) => name === FOLDERS.contacts),
  );
  const sorting = sortingOf(new Fields(bytes), contacts, mailbox.address, mailbox.sendsAs);
  return sorting && { folder: FOLDERS[sorting.to], flags: sorting.flags };
}

/** A client leaves filing to a server that has COI, so chat that came earlier would stay in INBOX for good. */
async function fileBacklog(mailstore: Mailstore, giveUpAt: number): Promise<void> {
  const { platform, mailbox, folders } = mailstore;
  const key = backlogKey(mailbox.address);
  const note = (now: Backlog): Promise<unknown> => retryOnConflict(() => platform.store.write([put(key, now)]));
  const backlog = (await platform.store.get(key))?.data;
  if (backlog === true) return;
  const [inbox, chats] = [await folders.ensure(INBOX), await folders.ensure(FOLDERS.chats)];
  const after = backlog?.folder === inbox.id ? backlog.after : 0;
  const [closesAt, began] = [backlog?.closesAt ?? Date.now() + STRAGGLERS_MS, Date.now()];
  if (!backlog) await note({ folder: inbox.id, after, closesAt });
  const entries = (await mailstore.index(inbox)).entries.filter(({ uid }) => uid > after);
  let done = 0;
  for (const batch of batchesOf(entries)) {
    if (done > 0 && Date.now() > giveUpAt) throw stillReading(entries.length - done);
    const mails = await readContents(platform, batch);
    const sortings = mails.map(
      (bytes) => bytes && sortingOf(new Fields(bytes), new Map(), mailbox.address, mailbox.sendsAs),
    );
    const flags = new Map(batch.flatMap(({ uid }, at) => (sortings[at] ? [[uid, sortings[at].flags]] : [])));
    await mailstore.changeFlags(inbox, [...flags.keys()], (entry) => withFlags(entry.flags, flags.get(entry.uid)!));
    await mailstore.move(inbox, [...flags.keys()], chats);
    await note({ folder: inbox.id, after: batch.at(-1)!.uid, closesAt });
    done += batch.length;
  }
  if (began > closesAt) await note(true);
}

/**
 * Makes chat's folders, has new mail filed from now on, and files the chat that is in INBOX already.
 * @param giveUpAt on real time. A call that gives up leaves the rest of INBOX to the next
 */
export async function enableCoi(mailstore: Mailstore, giveUpAt = Infinity): Promise<void> {
  const { mailbox, folders } = mailstore;
  if (!mayHaveCoi(mailbox))
    throw new Refusal(
      'CANNOT',
      `${mailbox.address} has no chat, since it is ${mailbox.owner ? "an EDI profile's" : 'a docomo'} mailbox.`,
    );
  const tree = await folders.tree();
  const missing = [COI_ROOT, ...Object.values(FOLDERS)].filter(
    (name) => !tree.folders.some((one) => one.name === name),
  );
  for (const name of missing) await folders.ensure(name);
  if (!tree.coi) await folders.markCoi();
  await fileBacklog(mailstore, giveUpAt);
}

/** For a mailbox that is being deleted. */
export async function forgetChat(store: Store, address: string): Promise<void> {
  for (const pk of [letterPartition(address, 'chats'), letterPartition(address, 'contacts'), backlogKey(address).pk])
    for await (const rows of scanPages(store, { pk, limit: MAX_WRITES }))
      if (rows.length > 0) await store.write(rows.map(({ key }) => remove(key)));
}

import { joinAccess, type Access } from '../../platform/access.ts';
import { mapInParallel } from '../../platform/batches.ts';
import { inTurn, type Platform } from '../../platform/platform.ts';
import { retryOnConflict } from '../../platform/store/retry.ts';
import { scan } from '../../platform/store/scan.ts';
import { ABSENT, keyText, put, remove, type Key, type Write } from '../../platform/store/store.ts';
import type { Instant } from '../../platform/time/instant.ts';
import {
  CONTENT_READING,
  CONTENT_WRITING,
  discard,
  stage,
  type Content,
  type Provenance,
  type Staged,
} from '../contents.ts';
import { hasFlag, MAX_FLAGS_LENGTH, PROTECTED, type Flags } from '../flags.ts';
import { findMailbox, MAILBOX_AREA, type Mailbox, type Quota } from '../mailboxes.ts';
import { Refusal } from '../refusal.ts';
import { ring } from './bell.ts';
import { FolderEdit, folderIsGone, runsOf } from './edit.ts';
import { Folders } from './folders.ts';
import { DRAFTS, INBOX, SENT, SPAM, TRASH } from './names.ts';
import { readIndex, type FolderIndex } from './read-index.ts';
import {
  FOLDER_AREA,
  folderPartition,
  headKey,
  HEADS,
  INDEX_AREA,
  VALIDITY_AREA,
  type Entry,
  type Folder,
  type Head,
} from './rows.ts';

export const MAILSTORE_READING: Access = joinAccess(CONTENT_READING, {
  reads: [MAILBOX_AREA, FOLDER_AREA, INDEX_AREA],
});
export const MAILSTORE_WRITING: Access = joinAccess(MAILSTORE_READING, CONTENT_WRITING, {
  writes: [FOLDER_AREA, INDEX_AREA, VALIDITY_AREA],
});

export interface NewMessage extends Provenance {
  readonly bytes: Buffer;
  /** From `flagsOf`. */
  readonly flags?: Flags;
  /** @default the hub's time */
  readonly receivedAt?: Instant;
  /** A row that is made with the message. If it is there already, the message is not added. */
  readonly once?: Key;
  /** A few that commit with it, and expect nothing that a rival could change. */
  readonly writes?: readonly Write[];
}

interface Ready extends Omit<NewMessage, 'bytes'> {
  readonly at: number;
  readonly staged: Staged;
}

// A transaction also has the head and two pages.
const MAX_ITEMS = 96;
const MAX_WEIGHT = 3 * 1024 * 1024;

/** One mailbox's mail. `shared/mail/contents.ts` reads the message that an entry names. */
export class Mailstore {
  readonly platform: Platform;
  readonly mailbox: Mailbox;
  readonly folders: Folders;

  constructor(platform: Platform, mailbox: Mailbox) {
    this.platform = platform;
    this.mailbox = mailbox;
    this.folders = new Folders(platform.store, mailbox.address);
  }

  static async open(platform: Platform, address: string): Promise<Mailstore> {
    const mailbox = await findMailbox(platform.store, address);
    if (!mailbox)
      throw new Refusal('NONEXISTENT', `There is no mailbox ${address}. PUT /mail/mailboxes/{address} makes one.`);
    return new Mailstore(platform, mailbox);
  }

  /** Makes the folders that a mailbox of this profile always has (docomo 2.3.1.1). */
  async furnish(profile = this.mailbox.profile): Promise<void> {
    const names = [
      INBOX,
      ...(profile === 'docomo' ? [SENT, DRAFTS, TRASH] : []),
      ...(this.mailbox.spamFolder ? [SPAM] : []),
    ];
    for (const name of names) await this.folders.ensure(name);
  }

  /** It costs one read while nothing has changed. */
  async index(folder: Folder): Promise<FolderIndex> {
    const index = await readIndex(this.platform, this.mailbox.address, folder.id);
    if (!index) throw folderIsGone(folder);
    return index;
  }

  async head(folder: Folder): Promise<Head> {
    const row = await this.platform.store.get(headKey(this.mailbox.address, folder.id));
    if (!row) throw folderIsGone(folder);
    return row.data;
  }

  /** By each folder's id. */
  async heads(): Promise<Map<number, Head>> {
    const heads = new Map<number, Head>();
    const query = { pk: folderPartition(this.mailbox.address), prefix: HEADS };
    for await (const { key, data } of scan<Head>(this.platform.store, query))
      heads.set(Number(key.sk.slice(HEADS.length)), data);
    return heads;
  }

  async usage(): Promise<Quota> {
    const heads = [...(await this.heads()).values()];
    const sum = (what: keyof Quota): number => heads.reduce((total, head) => total + head[what], 0);
    return { bytes: sum('bytes'), messages: sum('messages') };
  }

  /** Writers that race can pass a quota by a little. */
  async checkRoom(quota: Quota | undefined, more: Quota): Promise<void> {
    const used = quota && (await this.usage());
    if (used && (used.bytes + more.bytes > quota.bytes || used.messages + more.messages > quota.messages))
      throw new Refusal('OVERQUOTA', `The mailbox may hold ${quota.messages} messages and ${quota.bytes} bytes.`);
  }

  /**
   * Adds messages in order, some 40 to a write, each with its UID. It applies no quota and no filing.
   * @returns each one's entry, or undefined if its `once` was there
   */
  async add(folder: Folder, messages: readonly NewMessage[]): Promise<(Entry | undefined)[]> {
    for (const { flags = '' } of messages) checkFlags(flags);
    const now = await this.platform.clock.now();
    const fresh = await this.#withoutRepeats(messages.map((message, at) => ({ ...message, at })));
    const ready = await mapInParallel(fresh, 8, async ({ bytes, ...message }) => ({
      ...message,
      staged: await stage(this.platform, bytes, message),
    }));
    const added = new Array<Entry | undefined>(messages.length).fill(undefined);
    for (const group of transactionsOf(ready)) {
      const { adding, entries } = await this.#edit([folder], async ([edit], writes) => {
        const adding = await this.#withoutRepeats(group);
        for (const { staged, once, writes: own = [] } of adding)
          writes.push(...staged.writes, ...own, ...(once ? [put(once, true, ABSENT)] : []));
        const entries = await edit!.append(
          adding.map(({ staged, flags = '', receivedAt = now }) => ({ ...staged, flags, receivedAt })),
        );
        return { adding, entries };
      });
      adding.forEach(({ at }, place) => (added[at] = entries[place]));
    }
    return added;
  }

  /**
   * Takes over a stored message from another holder, once.
   * @param ticket the row by which that one holds it, which goes in the same write. If it has gone, nothing is added
   */
  async adopt(folder: Folder, { id, size }: Content, ticket: Key, also: readonly Write[]): Promise<void> {
    const receivedAt = await this.platform.clock.now();
    await this.#edit([folder], async ([edit], writes) => {
      const row = await this.platform.store.get(ticket);
      if (!row) return;
      await edit!.append([{ id, size, receivedAt, flags: '' }]);
      writes.push(remove(ticket, row.revision), ...also);
    });
  }

  /** Gives those that are still there, as they now are. */
  changeFlags(folder: Folder, uids: readonly number[], change: (entry: Entry) => Flags): Promise<Entry[]> {
    return inRuns(uids, (run) =>
      this.#edit([folder], ([edit]) => edit!.update(run, (entry) => ({ ...entry, flags: checkFlags(change(entry)) }))),
    );
  }

  /** Removes them for good, but for protected mail. Gives those that went. @param mayGo judges each as it then is */
  expunge(folder: Folder, uids: readonly number[], mayGo: (entry: Entry) => boolean = () => true): Promise<Entry[]> {
    return inRuns(uids, (run) =>
      this.#edit([folder], async ([edit], writes) => {
        const taken = await edit!.take(run, (entry) => !hasFlag(entry.flags, PROTECTED) && mayGo(entry));
        if (taken.length > 0) writes.push(discard(taken));
        return taken;
      }),
    );
  }

  /** Each is in one folder or the other, never both or neither. Gives each one's old UID and its new one. */
  move(from: Folder, uids: readonly number[], to: Folder, receivedAt?: Instant): Promise<[number, number][]> {
    return inRuns(uids, (run) =>
      this.#edit(from.id === to.id ? [from] : [from, to], async ([source, target = source]) => {
        const taken = await source!.take(run, () => true);
        return (
          await target!.append(receivedAt === undefined ? taken : taken.map((entry) => ({ ...entry, receivedAt })))
        ).map(({ uid }, at): [number, number] => [taken[at]!.uid, uid]);
      }),
    );
  }

  /** The mail goes first. If any stays, so does the folder (docomo 3.3.7). */
  async deleteFolder(folder: Folder): Promise<void> {
    await this.expunge(folder, uidsOf((await this.index(folder)).entries));
    await this.folders.remove(folder);
    ring(this.platform.host, folder.id);
  }

  async #withoutRepeats<M extends Pick<NewMessage, 'once'>>(messages: readonly M[]): Promise<M[]> {
    const keys = new Map(messages.flatMap(({ once }) => (once ? [[keyText(once), once] as const] : [])));
    const rows = await this.platform.store.getMany([...keys.values()]);
    const seen = new Set(rows.flatMap((row) => (row ? [keyText(row.key)] : [])));
    return messages.filter(({ once }) => !once || (!seen.has(keyText(once)) && seen.add(keyText(once))));
  }

  /** Writers in one process take turns, and writers in several race. */
  #edit<T>(folders: readonly Folder[], work: (edits: FolderEdit[], writes: Write[]) => Promise<T>): Promise<T> {
    const { store, host } = this.platform;
    const { address } = this.mailbox;
    return inTurn(host, folderPartition(address), () =>
      retryOnConflict(async () => {
        const edits = await Promise.all(folders.map((folder) => FolderEdit.open(store, address, folder)));
        const writes: Write[] = [];
        const result = await work(edits, writes);
        writes.push(...edits.flatMap((edit) => edit.writes()));
        if (writes.length === 0) return result;
        await store.write(writes);
        for (const { id } of folders) ring(host, id);
        return result;
      }),
    );
  }
}

export const uidsOf = (entries: readonly Entry[]): number[] => entries.map(({ uid }) => uid);

export function checkFlags(flags: Flags): Flags {
  if (flags.length > MAX_FLAGS_LENGTH)
    throw new Refusal('LIMIT', `A message's flags may have ${MAX_FLAGS_LENGTH} characters together.`);
  return flags;
}

async function inRuns<T>(uids: readonly number[], work: (run: number[]) => Promise<T[]>): Promise<T[]> {
  const results: T[][] = [];
  for (const run of runsOf(uids)) results.push(await work(run));
  return results.flat();
}

function* transactionsOf(messages: readonly Ready[]): Generator<Ready[]> {
  let [group, items, weight] = [[] as Ready[], 0, 0];
  for (const message of messages) {
    const own = message.staged.writes.length + (message.writes?.length ?? 0) + (message.once ? 1 : 0);
    if (group.length > 0 && (items + own > MAX_ITEMS || weight + message.staged.weight > MAX_WEIGHT)) {
      yield group;
      [group, items, weight] = [[], 0, 0];
    }
    group.push(message);
    [items, weight] = [items + own, weight + message.staged.weight];
  }
  if (group.length > 0) yield group;
}

import { randomUUID } from 'node:crypto';
import { sortable } from '../../platform/store/scan.ts';
import type { Key } from '../../platform/store/store.ts';
import type { Instant } from '../../platform/time/instant.ts';
import type { Content } from '../contents.ts';
import type { Flags } from '../flags.ts';
import { MAIL } from '../service.ts';

export const FOLDER_AREA = `${MAIL}.folder`;
export const INDEX_AREA = `${MAIL}.index`;
export const VALIDITY_AREA = `${MAIL}.validity`;

export interface Folder {
  /** In Unicode, with `/` between its levels. */
  readonly name: string;
  /** Its UIDVALIDITY, which no other folder has ever had. It lasts through a renaming. */
  readonly id: number;
}

/** A mailbox's folders are one row, so that renaming one with its children is one write. */
export interface Tree {
  readonly folders: readonly Folder[];
  readonly subscribed: readonly string[];
  /** Its user has enabled COI, so chat is filed as it comes. */
  readonly coi?: boolean;
}

/** A message's place in a folder. */
export interface Entry extends Content {
  readonly uid: number;
  readonly receivedAt: Instant;
  readonly flags: Flags;
}

/** Every change to a folder's pages rewrites its head, so the head alone guards them and tells of news. */
export interface Head {
  /** Random. A process that meets another table, with a folder of the same id, then knows that it is another. */
  readonly birth: string;
  readonly uidNext: number;
  readonly messages: number;
  readonly bytes: number;
  readonly version: number;
  /** Each page that has changed after the version `since`, with the version of its last change. Oldest first. */
  readonly touched: readonly (readonly [page: number, version: number])[];
  readonly since: number;
}

export const newHead = (): Head => ({
  birth: randomUUID(),
  uidNext: 1,
  messages: 0,
  bytes: 0,
  version: 0,
  touched: [],
  since: 0,
});

export type Page = readonly (readonly [uid: number, id: string, size: number, receivedAt: Instant, flags: Flags])[];

/** A delivery rewrites one page, and a SELECT of 20,000 messages reads 157. Part of the stored format. */
const PAGE_UIDS = 128;
export const pageOf = (uid: number): number => Math.floor(uid / PAGE_UIDS);

// Destructuring would make an iterator for each row, until the code is warm.
export const entriesOf = (page: Page): Entry[] =>
  page.map((row) => ({ uid: row[0], id: row[1], size: row[2], receivedAt: row[3], flags: row[4] }));
export const storedPage = (entries: readonly Entry[]): Page =>
  entries.map(({ uid, id, size, receivedAt, flags }) => [uid, id, size, receivedAt, flags]);

export const folderPartition = (address: string): string => `${FOLDER_AREA}#${address}`;
export const treeKey = (address: string): Key<Tree> => ({ pk: folderPartition(address), sk: 'tree' });
export const HEADS = 'head#';
export const headKey = (address: string, id: number): Key<Head> => ({ pk: folderPartition(address), sk: HEADS + id });
/** The first UID that no session has been told is recent. */
export const recentKey = (address: string, id: number): Key<number> => ({
  pk: folderPartition(address),
  sk: `recent#${id}`,
});
export const indexPartition = (id: number): string => `${INDEX_AREA}#${id}`;
export const pageKey = (id: number, page: number): Key<Page> => ({ pk: indexPartition(id), sk: sortable(page, 8) });
/** The last UIDVALIDITY that was given out. */
export const validityKey: Key<number> = { pk: VALIDITY_AREA, sk: 'last' };

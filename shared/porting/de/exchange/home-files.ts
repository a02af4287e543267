import { randomUUID } from 'node:crypto';
import type { Access } from '../../../platform/access.ts';
import type { Platform } from '../../../platform/platform.ts';
import { retryOnConflict } from '../../../platform/store/retry.ts';
import { scan, take } from '../../../platform/store/scan.ts';
import { put, remove, unchanged, type Key, type Store, type Write } from '../../../platform/store/store.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import { DE } from '../service.ts';

/** The home directory that one operator keeps for another. */
export interface HomeId {
  readonly publisher: string;
  readonly reader: string;
}

/** Porting data lies at the top (section 5.4.1). The reader fetches ITEX files from one folder, and may drop its own in the other. */
export const FOLDERS = ['', 'itex/fetch', 'itex/drop'] as const;
export type Folder = (typeof FOLDERS)[number];

/** A home's entry is a row, so that one stored file can lie in every peer's home, and appears there whole. */
export interface HomeFile {
  readonly name: string;
  readonly path: string;
  readonly size: number;
  /** On the hub's clock. */
  readonly at: Instant;
}

export const HOME_AREA = `${DE}.home`;
/** What lies here is in one home only, and goes with its row. */
const HOME_FOLDER = `${DE}/homes/`;
/** Every file of porting data that the node has published or taken in. They stay. */
export const PUBLISHED_FOLDER = `${DE}/files/`;
export const HOME_ACCESS: Access = { writes: [HOME_AREA], writesFiles: [HOME_FOLDER] };

const partition = ({ publisher, reader }: HomeId, folder: Folder): string =>
  `${HOME_AREA}#${publisher}#${reader}#/${folder}`;

export const homeFileKey = (home: HomeId, folder: Folder, name: string): Key<HomeFile> => ({
  pk: partition(home, folder),
  sk: name,
});

/** In order of name. */
export const listHomeFiles = async (store: Store, home: HomeId, folder: Folder): Promise<HomeFile[]> =>
  (await take(scan<HomeFile>(store, { pk: partition(home, folder) }))).map(({ data }) => data);

/**
 * Stores a file and shows it, in place of any of its name.
 * @param writes gives rows to commit with it
 */
export async function putHomeFile(
  { store, files, clock }: Platform,
  home: HomeId,
  folder: Folder,
  name: string,
  content: Uint8Array | AsyncIterable<Uint8Array>,
  writes: (file: HomeFile) => readonly Write[] = () => [],
): Promise<void> {
  const [key, path] = [
    homeFileKey(home, folder, name),
    `${HOME_FOLDER}${home.publisher}/${home.reader}/${randomUUID()}`,
  ];
  await files.write(path, content);
  const file = { name, path, size: (await files.size(path))!, at: await clock.now() };
  const replaced = await retryOnConflict(async () => {
    const row = await store.get(key);
    if (row?.data.path !== path) await store.write([put(key, file, unchanged(row)), ...writes(file)]);
    return row?.data.path;
  });
  if (replaced !== path && replaced?.startsWith(HOME_FOLDER)) await files.delete(replaced);
}

/** @param path removes only that file, and not one that has taken its name */
export async function removeHomeFile(
  { store, files }: Platform,
  home: HomeId,
  folder: Folder,
  name: string,
  path?: string,
): Promise<void> {
  const removed = await retryOnConflict(async () => {
    const row = await store.get(homeFileKey(home, folder, name));
    if (!row || row.data.path !== (path ?? row.data.path)) return undefined;
    await store.write([remove(row.key, row.revision)]);
    return row.data.path;
  });
  if (removed?.startsWith(HOME_FOLDER)) await files.delete(removed);
}

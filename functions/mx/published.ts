import type { Access } from '../../shared/platform/access.ts';
import type { Caller } from '../../shared/platform/credentials.ts';
import { scan, take } from '../../shared/platform/store/scan.ts';
import type { Store } from '../../shared/platform/store/store.ts';
import { FILES_AREA } from '../../shared/porting/mx/daily/catalogue.ts';
import {
  dailyFileNamed,
  dailyPath,
  PARTICIPANTS_FILE,
  PARTICIPANTS_PATH,
  PUBLISHED_FOLDER,
} from '../../shared/porting/mx/daily/files.ts';
import { originatorOf } from '../../shared/porting/mx/rules/port-id.ts';
import {
  deltaKey,
  DELTAS,
  FULL_DOWNLOAD,
  fullDownloadKey,
  namesOf,
  SYNC_FOLDER,
  type FileSet,
} from '../../shared/porting/mx/sync/file-set.ts';

export const PUBLISHED_READING: Access = { reads: [FILES_AREA], readsFiles: [PUBLISHED_FOLDER, SYNC_FOLDER] };

/** Another participant's delta looks like no file. */
async function setOf(store: Store, caller: Caller, stem: string): Promise<FileSet | undefined> {
  if (stem === FULL_DOWNLOAD) return (await store.get(fullDownloadKey))?.data;
  const mayRead = /^\d{21}$/.test(stem) && (caller.role === 'admin' || caller.id === originatorOf(stem));
  return mayRead ? (await store.get(deltaKey(stem)))?.data : undefined;
}

/** Where the file store keeps the file of this name, if the caller may have it. */
export async function pathOf(store: Store, caller: Caller, name: string): Promise<string | undefined> {
  if (name === PARTICIPANTS_FILE) return PARTICIPANTS_PATH;
  const daily = dailyFileNamed(name);
  if (daily) return dailyPath(daily.file, daily.day);
  const set = await setOf(store, caller, name.replace(/(_\d{1,9})?\.xml$/, ''));
  return set && namesOf(set).includes(name) ? set.folder + name : undefined;
}

export async function deltasOf(store: Store, caller: Caller): Promise<FileSet[]> {
  const prefix = caller.role === 'admin' ? undefined : caller.id;
  return (await take(scan<FileSet>(store, { pk: DELTAS, prefix }))).map(({ data }) => data);
}

import type { Access } from '../../../platform/access.ts';
import type { Platform } from '../../../platform/platform.ts';
import { scan } from '../../../platform/store/scan.ts';
import { put, type Key, type Store } from '../../../platform/store/store.ts';
import { joinLine } from '../../../platform/tasks/lines.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import type { Day } from '../../../platform/time/zone.ts';
import { PUBLISHED_FOLDER } from '../exchange/home-files.ts';
import type { Entry } from '../rules/log.ts';
import { DE } from '../service.ts';
import { readFileName } from '../wire/file-names.ts';
import { readLines, type Line } from '../wire/files.ts';

/** A whole file that a hosted operator has published, or that the node has taken in. */
export interface KeptFile extends Pick<Entry, 'author' | 'source' | 'day'> {
  readonly id: string;
  readonly name: string;
  readonly path: string;
  readonly size: number;
  /** Without the trailer. */
  readonly lines: number;
  readonly at: Instant;
  /** All of its lines are in the log. */
  readonly isLoaded?: true;
}

export const LOAD = 'load';
const FILE_AREA = `${DE}.file`;
export const KEPT_READING: Access = { reads: [FILE_AREA], readsFiles: [PUBLISHED_FOLDER] };
export const KEEPING: Access = { writes: [FILE_AREA], writesFiles: [PUBLISHED_FOLDER] };

/** It starts with the day in the file's name. @param version tells apart files of one name */
export const keptIdOf = (name: string, version: string): string =>
  `${readFileName(name)!.day}-${name.replace(/\d{6}\..*/, '').toUpperCase()}-${version}`;

export const keptKey = (author: string, id: string): Key<KeptFile> => ({ pk: `${FILE_AREA}#${author}`, sk: id });

export const loadJobIdOf = ({ author, id }: KeptFile): string => `${LOAD}-${author}-${id}`;

/** Newest first, by the day in their names. */
export async function* keptFiles(store: Store, author: string, since?: Day, after?: string): AsyncGenerator<KeptFile> {
  const query = { pk: keptKey(author, '').pk, from: since, after, descending: true, limit: 100 };
  for await (const { data } of scan<KeptFile>(store, query)) yield data;
}

/**
 * Lists a stored file, and puts its loading in line.
 * @returns the file that has its id. If that is an earlier one, this one is deleted
 */
export async function keepFile(platform: Platform, file: KeptFile): Promise<KeptFile> {
  const key = keptKey(file.author, file.id);
  const job = { kind: LOAD, id: loadJobIdOf(file), state: { file } };
  await joinLine(platform, { service: DE, name: LOAD }, job, () => [put(key, file)]);
  const kept = (await platform.store.get(key))!.data;
  if (kept.path !== file.path) await platform.files.delete(file.path);
  return kept;
}

/** @throws UnreadableFile */
export async function* linesOf({ files }: Platform, file: Pick<KeptFile, 'name' | 'path'>): AsyncGenerator<Line[]> {
  const content = await files.stream(file.path);
  if (!content) throw new Error(`The file ${file.path} is missing from the file store.`);
  yield* readLines(content, readFileName(file.name)!);
}

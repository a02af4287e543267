import { posix } from 'node:path';
import { mapInParallel } from '../../shared/platform/batches.ts';
import type { Caller } from '../../shared/platform/credentials.ts';
import { Problem } from '../../shared/platform/http/problem.ts';
import type { Platform } from '../../shared/platform/platform.ts';
import { scan, take } from '../../shared/platform/store/scan.ts';
import type { Place, Tree, TreeEntry } from '../../shared/platform/tree.ts';
import { cutKey, CUTS, type PublishedCut } from '../../shared/porting/mx/daily/catalogue.ts';
import { DAILY_FILES, dailyPath, PARTICIPANTS_PATH, PUBLISHED_FOLDER } from '../../shared/porting/mx/daily/files.ts';
import { fullDownloadKey, namesOf } from '../../shared/porting/mx/sync/file-set.ts';
import { deltasOf, pathOf } from './published.ts';

const DAY_FOLDER = /^\d{4}\.\d\d\.\d\d$/;

async function readOnly(): Promise<never> {
  throw new Problem(403, "Mexico's files can only be read.");
}

/** What `GET /mx/files` gives a participant. Each cut has a directory `YYYY.MM.DD`, and the rest lies at the top. */
export function participantTree({ store, files }: Platform, caller: Caller): Tree {
  /** Those that exist, of paths in one folder. */
  async function entriesAt(paths: readonly string[]): Promise<TreeEntry[]> {
    const wanted = new Set(paths);
    const { dir, base } = posix.parse(paths[0]!);
    const stored = await files.describe(`${dir}/`, paths.length === 1 ? base : undefined);
    return stored.filter(({ path }) => wanted.has(path)).map((file) => ({ name: posix.basename(file.path), file }));
  }

  async function top(): Promise<TreeEntry[]> {
    const [cuts, full, deltas] = await Promise.all([
      take(scan<PublishedCut>(store, { pk: CUTS })),
      store.get(fullDownloadKey),
      deltasOf(store, caller),
    ]);
    const sets = [...(full ? [full.data] : []), ...deltas].map((set) => namesOf(set).map((name) => set.folder + name));
    const loose = await mapInParallel([[PARTICIPANTS_PATH], ...sets], 8, entriesAt);
    return [...cuts.map(({ data }) => ({ name: data.day.replaceAll('-', '.') })), ...loose.flat()];
  }

  async function list([name, ...deeper]: Place): Promise<TreeEntry[] | undefined> {
    if (name === undefined) return top();
    const day = name.replaceAll('.', '-');
    if (deeper.length > 0 || !DAY_FOLDER.test(name) || !(await store.get(cutKey(day)))) return undefined;
    return entriesAt(DAILY_FILES.map((file) => dailyPath(file, day)));
  }

  return {
    list,
    async find(place) {
      const name = place.at(-1);
      if (name === undefined) return undefined;
      if (place.length > 1) return (await list(place.slice(0, -1)))?.find((entry) => entry.name === name)?.file;
      const path = await pathOf(store, caller, name);
      const isDaily = path?.startsWith(PUBLISHED_FOLDER) && path !== PARTICIPANTS_PATH;
      return path === undefined || isDaily ? undefined : (await entriesAt([path]))[0]?.file;
    },
    roomAt: readOnly,
    put: readOnly,
    remove: readOnly,
  };
}

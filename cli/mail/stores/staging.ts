import { randomBytes } from 'node:crypto';
import { lstat, mkdir, readdir, rename, rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { digestOf } from '../../../shared/mail/stores/record.ts';
import { ifPresent, syncDirectory } from '../../../shared/platform/embedded/durable-file.ts';
import { isRunning } from './keyword-file.ts';
import { JOURNAL, StagedFolder } from './staged-folder.ts';
import { demandEmpty, moveToNewName, PARTIAL, PRIVATE, writeNew } from './write-files.ts';

/** Where a store is built, so that no program meets half of it. It outlives a run that stops, for the next to take. */
export interface Staging {
  /**
   * @param within the directory that the folder's files go to, within the store
   * @param names those of the files that grow with each message
   */
  open(folder: string, within: string, names: readonly string[]): Promise<StagedFolder>;
  /** Moves the store to the directory that it is in. @param last the name that programs look for */
  publish(last: string): Promise<void>;
  /** Keeps what has been written. */
  abandon(): Promise<void>;
}

/** @param purpose all that must be the same for one run to go on from another */
export async function stagingIn(directory: string, purpose: unknown): Promise<Staging> {
  await mkdir(directory, PRIVATE);
  const path = await claim(directory, `${PARTIAL}${digestOf(hostname(), JSON.stringify(purpose)).slice(0, 12)}-`);
  // Laid out anew by each run, so that a folder which has gone from the source is not published.
  const store = join(path, 'store');
  await rm(store, { recursive: true, force: true });
  await mkdir(store, PRIVATE);
  const opened: { staged: StagedFolder; within: string }[] = [];
  return {
    async open(folder, within, names) {
      await mkdir(join(store, within), PRIVATE);
      // Empty files keep the places, so a name that the file system refuses is met before its mail is read.
      for (const name of names) await writeNew(join(store, within, name), Buffer.alloc(0));
      const staged = await StagedFolder.open(join(path, digestOf(folder, ...names)), names);
      opened.push({ staged, within });
      return staged;
    },
    async publish(last) {
      for (const { staged, within } of opened) {
        await rm(join(staged.path, JOURNAL));
        for (const name of await readdir(staged.path)) await rename(join(staged.path, name), join(store, within, name));
      }
      await moveAll(store, directory, last);
      await rm(path, { recursive: true });
      await syncDirectory(directory);
    },
    abandon: async () => opened.at(-1)?.staged.release(),
  };
}

/** Takes the directory of a run that has ended, by a rename that only one taker can win, or else makes one. */
async function claim(directory: string, prefix: string): Promise<string> {
  const path = join(directory, `${prefix}${process.pid}-${randomBytes(4).toString('hex')}`);
  for (const name of await readdir(directory)) {
    const pid = name.startsWith(prefix) ? parseInt(name.slice(prefix.length)) : undefined;
    if (pid === undefined || (pid !== process.pid && isRunning(pid))) continue;
    const found = await ifPresent(lstat(join(directory, name)));
    const isOwn = found?.isDirectory() && found.uid === (process.getuid?.() ?? found.uid);
    if (isOwn && (await ifPresent(rename(join(directory, name), path).then(() => true)))) return path;
  }
  await mkdir(path, { mode: PRIVATE.mode });
  return path;
}

async function moveAll(store: string, directory: string, last: string): Promise<void> {
  for (const entry of await readdir(store, { recursive: true, withFileTypes: true }))
    if (entry.isDirectory()) await syncDirectory(join(entry.parentPath, entry.name));
  const entries = await readdir(store, { withFileTypes: true });
  for (const { name } of entries) await demandEmpty(join(directory, name));
  for (const entry of entries.sort((a, b) => Number(a.name === last) - Number(b.name === last))) {
    const [from, to] = [join(store, entry.name), join(directory, entry.name)];
    await demandEmpty(to);
    if (entry.isFile()) await rm(to, { force: true });
    await (entry.isFile() ? moveToNewName(from, to) : rename(from, to));
  }
}

import { existsSync } from 'node:fs';
import { chmod, mkdir, open, opendir, realpath } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { DataSetError } from '../../shared/platform/data-set.ts';
import { ifPresent, syncDirectory } from '../../shared/platform/embedded/durable-file.ts';
import type { LmdbStore } from '../../shared/platform/embedded/lmdb-store.ts';
import { pathOfKept } from '../../shared/platform/embedded/visitors.ts';
import { isStoredName } from '../../shared/platform/files.ts';
import { SECRET_NAMES } from '../../shared/platform/secrets.ts';
import { STORE_FILE } from '../store-file.ts';
import { visitDataSet } from '../visit.ts';
import { copyFile, fillEmpty, mapStream } from './copying.ts';
import { COPIES, digestOf, writeInventory, type Item, type Seal } from './inventory.ts';

/** Copies a data directory, which a hub may be serving, into a new or empty one. */
export async function backUp(data: string, backup: string): Promise<Seal> {
  if (join(await realPlace(backup), sep).startsWith(join(await realPlace(data), sep)))
    throw new DataSetError(`${backup} is inside the data directory. Keep a backup apart from it.`);
  const copies = join(backup, COPIES);
  return visitDataSet(data, (store, kept) =>
    fillEmpty(backup, copies, () =>
      writeInventory(backup, new Date().toISOString(), copyAll(data, store, kept, copies)),
    ),
  );
}

/** Where a path leads through its symbolic links, though its end may not exist yet. */
async function realPlace(path: string): Promise<string> {
  const whole = resolve(path);
  return (await ifPresent(realpath(whole))) ?? join(await realPlace(dirname(whole)), basename(whole));
}

/** The store goes first. A file is written before any row names it, so each that the copy names is there, or was kept. */
async function* copyAll(data: string, store: LmdbStore, kept: string, copies: string): AsyncGenerator<Item> {
  async function copy(path: string, from = join(data, path)): Promise<Item | undefined> {
    const sha256 = existsSync(join(copies, path)) ? undefined : await copyFile(from, join(copies, path));
    return sha256 === undefined ? undefined : { path, sha256 };
  }

  for (const path of SECRET_NAMES.map((name) => `secrets/${name}`)) {
    const item = await copy(path);
    if (item) yield item;
    // Data that was last served by a release without SFTP has no host key yet.
    else if (path !== 'secrets/host-key')
      throw new DataSetError(`${join(data, path)} is missing, and a backup would be of no use without it.`);
  }
  yield { path: STORE_FILE, sha256: await copyStore(store, join(copies, STORE_FILE)) };
  for await (const item of mapStream(filesBelow(data, 'files'), copy)) if (item) yield item;
  const deleted = await ifPresent(opendir(kept));
  if (!deleted)
    throw new DataSetError('The hub cannot see this process. Run the backup in the same container as the hub.');
  for await (const item of mapStream(deleted, ({ name }) => copy(`files/${pathOfKept(name)}`, join(kept, name))))
    if (item) yield item;
}

async function copyStore(store: LmdbStore, file: string): Promise<string> {
  await mkdir(dirname(file), { mode: 0o700 });
  await store.copyTo(dirname(file)).catch((error: Error) => {
    throw new DataSetError(`The store could not be copied to ${file}: ${error.message}.`);
  });
  await chmod(file, 0o600);
  const copy = await open(file, 'r+');
  await copy.sync().finally(() => copy.close());
  for (const directory of [dirname(file), dirname(dirname(file))]) await syncDirectory(directory);
  return digestOf(file);
}

async function* filesBelow(top: string, folder: string): AsyncGenerator<string> {
  for await (const entry of await opendir(join(top, folder))) {
    const path = `${folder}/${entry.name}`;
    // That leaves out the file store's working folders, and what another program has dropped there.
    if (!isStoredName(entry.name)) continue;
    if (entry.isDirectory()) yield* filesBelow(top, path);
    else yield path;
  }
}

import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { snsSms } from '../shared/platform/aws/sns-sms.ts';
import { DataSetError, hasDataSet, openDataSet } from '../shared/platform/data-set.ts';
import { DirectoryFiles } from '../shared/platform/embedded/directory-files.ts';
import { openFileSecrets } from '../shared/platform/embedded/file-secrets.ts';
import { InProcessWakeups } from '../shared/platform/embedded/in-process-wakeups.ts';
import type { LmdbStore } from '../shared/platform/embedded/lmdb-store.ts';
import { loggedGauges } from '../shared/platform/gauges.ts';
import { visitorsOf } from '../shared/platform/embedded/visitors.ts';
import type { Log } from '../shared/platform/log.ts';
import type { Platform } from '../shared/platform/platform.ts';
import { realClock, sandboxClock } from '../shared/platform/time/clock.ts';
import type { Instant } from '../shared/platform/time/instant.ts';
import { openStore, requireNoFiles, storeLoss } from './store-file.ts';

export interface EmbeddedPlatform extends Platform {
  readonly store: LmdbStore;
  readonly files: DirectoryFiles;
  readonly wakeups: InProcessWakeups;
}

/** Lies in a data directory from the start of a restore to its end. */
export const restoreMark = (directory: string): string => join(directory, 'restore-unfinished');

export function requireWhole(directory: string): void {
  if (existsSync(restoreMark(directory)))
    throw new DataSetError(`A restore into ${directory} has not finished. If it died, empty it and restore again.`);
}

/** The id of another process that has the store open, and is no mere visitor. */
async function servingProcess(directory: string, store: LmdbStore): Promise<number | undefined> {
  const readers = store.otherProcesses();
  const visitors = await visitorsOf(join(directory, 'files'));
  // A visitor closes the store before it leaves, so one that left just now is no longer a reader.
  return store.otherProcesses().find((pid) => readers.includes(pid) && !visitors.includes(pid));
}

/** Opens or creates a data directory, for this process alone. */
export async function openDataDirectory(
  directory: string,
  log: Log,
  sandboxStart?: Instant,
): Promise<EmbeddedPlatform> {
  requireWhole(directory);
  // Before LMDB makes a new store in the place of a lost one.
  const loss = await storeLoss(directory);
  if (loss) await requireNoFiles(directory, loss);
  await mkdir(join(directory, 'store'), { recursive: true, mode: 0o700 });
  const store = openStore(directory);
  try {
    const other = await servingProcess(directory, store);
    if (other)
      throw new DataSetError(`Process ${other} is already serving ${directory}. Stop it, or use another directory.`);
    const isNew = !(await hasDataSet(store));
    if (isNew) await requireNoFiles(directory, 'holds no data set');
    // The key goes first, so that no kill leaves a data set without one.
    const secrets = await openFileSecrets(join(directory, 'secrets'), { isNew });
    const { sandbox } = await openDataSet(store, sandboxStart);
    const files = await DirectoryFiles.open(join(directory, 'files'));
    return embeddedPlatform({ store, files, secrets, log, sandbox });
  } catch (error) {
    await store.close();
    throw error;
  }
}

export function embeddedPlatform(
  parts: Pick<EmbeddedPlatform, 'store' | 'files' | 'secrets' | 'log' | 'sandbox'>,
): EmbeddedPlatform {
  const { store, log, sandbox } = parts;
  return {
    ...parts,
    wakeups: new InProcessWakeups(log),
    sns: snsSms(),
    clock: sandbox ? sandboxClock(store) : realClock,
    gauges: loggedGauges(log),
    host: { id: randomUUID(), alone: true, width: 400, running: new Map() },
  };
}

import { isUtf8 } from 'node:buffer';
import { constants, type Dirent } from 'node:fs';
import { open, readdir, realpath, stat } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { MAX_MESSAGE_BYTES } from '../../../shared/mail/service.ts';
import { placeOf, StoreError, tooLarge, type Mail, type Report } from '../../../shared/mail/stores/record.ts';
import type { OpenFile } from '../../../shared/platform/files.ts';
import { END_OF_TIME, type Instant } from '../../../shared/platform/time/instant.ts';

/** A store that is being read. */
export interface Reading {
  /** Nothing outside it is read. */
  readonly root: string;
  readonly report: Report;
}

export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

export const isWithin = (path: string, directory: string): boolean => (path + sep).startsWith(join(directory, sep));

/** Reports a file that is damaged or cannot be read. Anything else is thrown on. */
export function reportUnread(report: Report, path: string, error: unknown): undefined {
  if (error instanceof StoreError) report.fault(placeOf(path, error.offset), error.message);
  else if (codeOf(error)) report.fault(path, `It cannot be read: ${(error as Error).message.split(',')[0]}.`);
  else throw error;
}

const NAMES = new Intl.Collator('en', { numeric: true });
export const byName = (a: string, b: string): number => NAMES.compare(a, b) || Number(a > b) - Number(a < b);

export interface Entry {
  readonly name: string;
  /** That of a link's target. */
  readonly path: string;
  readonly isDirectory: boolean;
}

/** A directory's files and directories, by name. A link counts only if it leads to a file within the store. */
export async function entriesIn({ root, report }: Reading, directory: string): Promise<Entry[]> {
  const found = await readdir(directory, { withFileTypes: true, encoding: 'buffer' }).catch(
    (error: unknown): Dirent<Buffer>[] =>
      codeOf(error) === 'ENOENT' ? [] : (reportUnread(report, directory, error) ?? []),
  );
  const entries: Entry[] = [];
  const named = found.map((entry) => ({ entry, name: entry.name.toString() }));
  for (const { entry, name } of named.sort((a, b) => byName(a.name, b.name))) {
    const path = join(directory, name);
    // As text it names no file, so it would pass for one that has been deleted.
    if (!isUtf8(entry.name))
      report.fault(path, 'Its name is not UTF-8, so it was not read. Rename it, as convmv does.');
    else if (entry.isFile() || entry.isDirectory()) entries.push({ name, path, isDirectory: entry.isDirectory() });
    else if (!entry.isSymbolicLink()) report.note(path, 'It is no ordinary file, and was not read.');
    else {
      const target = await realpath(path).catch(() => undefined);
      if (target === undefined || !isWithin(target, await realpath(root)))
        report.fault(path, 'This link leads out of the store or nowhere, and was not followed.');
      else if ((await stat(target)).isFile()) entries.push({ name, path: target, isDirectory: false });
      else report.note(path, 'It is a link to a folder, which is read under its own name.');
    }
  }
  return entries;
}

/** A time that was set in milliseconds can read back a little short of it. */
export const instantOf = (mtimeMs: number): Instant => Math.min(Math.max(0, Math.floor(mtimeMs + 0.01)), END_OF_TIME);

/** Follows no link, and does not wait for a pipe's writer. */
export async function openFile(path: string): Promise<OpenFile & { modifiedAt: Instant }> {
  const handle = await open(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
  const { size, mtimeMs } = await handle.stat();
  return {
    size,
    modifiedAt: instantOf(mtimeMs),
    async read(start, length) {
      const bytes = Buffer.allocUnsafe(length);
      for (let filled = 0; filled < length;) {
        const { bytesRead } = await handle.read(bytes, filled, length - filled, start + filled);
        if (bytesRead === 0) return undefined;
        filled += bytesRead;
      }
      return bytes;
    },
    close: () => handle.close(),
  };
}

/** @throws StoreError */
export async function readWhole(path: string, most = MAX_MESSAGE_BYTES): Promise<Buffer> {
  const file = await openFile(path);
  try {
    if (file.size > most)
      throw new StoreError(0, most === MAX_MESSAGE_BYTES ? tooLarge(file.size) : `It has over ${most} bytes.`);
    const bytes = await file.read(0, file.size);
    if (!bytes) throw new StoreError(0, 'The file became shorter while it was read.');
    return bytes;
  } finally {
    await file.close();
  }
}

/** Reports a message that its line ends or its attachments have taken past the limit. */
export function isWithinLimit({ bytes, place }: Mail, report: Report): boolean {
  if (bytes.length > MAX_MESSAGE_BYTES) report.fault(place, tooLarge(bytes.length));
  return bytes.length <= MAX_MESSAGE_BYTES;
}

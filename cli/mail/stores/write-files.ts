import { link, lstat, mkdir, open, readdir, rename, unlink, type FileHandle } from 'node:fs/promises';
import type { Report } from '../../../shared/mail/stores/record.ts';
import { ifPresent } from '../../../shared/platform/embedded/durable-file.ts';
import { CommandError } from '../../api.ts';
import { codeOf } from './read-files.ts';

export const PARTIAL = '.portico-partial-';
export const PRIVATE = { recursive: true, mode: 0o700 };
const FLUSH_BYTES = 1024 * 1024;

/** Makes a directory within the target, unless it is there. A link in its place could lead out of the target. */
export async function ensureDirectory(path: string, mode = 0o700): Promise<void> {
  await mkdir(path, { mode }).catch((error: unknown) => {
    if (codeOf(error) !== 'EEXIST') throw error;
  });
  if (!(await lstat(path)).isDirectory())
    throw new CommandError(`${path} is a link or a file, where a folder must be.`);
}

/** A new file, which is durable once it is closed. */
export class NewFile {
  size = 0;
  readonly handle: FileHandle;
  #waiting: Buffer[] = [];
  #written = 0;

  private constructor(handle: FileHandle) {
    this.handle = handle;
  }

  static async create(path: string, mode = 0o600): Promise<NewFile> {
    return new NewFile(await open(path, 'wx', mode));
  }

  /** Goes on with a file after its first bytes. */
  static async resume(path: string, size: number): Promise<NewFile> {
    const file = new NewFile(await open(path, 'a', 0o600));
    await file.handle.truncate((file.size = file.#written = size));
    return file;
  }

  async sync(): Promise<void> {
    await this.#flush();
    await this.handle.sync();
  }

  async append(bytes: Buffer): Promise<void> {
    this.#waiting.push(bytes);
    if ((this.size += bytes.length) - this.#written >= FLUSH_BYTES) await this.#flush();
  }

  /** @param last a change to the whole file, such as its time or its owner */
  async close(last?: (handle: FileHandle) => Promise<unknown>): Promise<void> {
    try {
      await this.#flush();
      await last?.(this.handle);
      await this.handle.sync();
    } finally {
      await this.handle.close();
    }
  }

  async #flush(): Promise<void> {
    await this.handle.writeFile(Buffer.concat(this.#waiting.splice(0)));
    this.#written = this.size;
  }
}

export async function writeNew(
  path: string,
  bytes: Buffer,
  last?: (handle: FileHandle) => Promise<unknown>,
): Promise<void> {
  const file = await NewFile.create(path);
  await file.append(bytes);
  await file.close(last);
}

/** Unlike a rename, it never replaces a file. */
export async function moveToNewName(from: string, to: string): Promise<void> {
  try {
    await link(from, to);
  } catch (error) {
    // FAT and some network shares have no hard links.
    if (!['EPERM', 'ENOTSUP', 'ENOSYS'].includes(codeOf(error) ?? '') || (await ifPresent(lstat(to)))) throw error;
    return rename(from, to);
  }
  await unlink(from);
}

/** Refuses a path that holds anything. */
export async function demandEmpty(path: string): Promise<void> {
  const found = await ifPresent(lstat(path));
  const names = found?.isDirectory() ? await readdir(path) : undefined;
  if (names ? names.some((name) => !name.startsWith(PARTIAL)) : found && (!found.isFile() || found.size > 0))
    throw new CommandError(`${path} is there already, and nothing is ever written over. Name a new path.`);
}

/** Reports a folder that the file system will not name. */
export function reportUnnamed(report: Report, folder: string, error: unknown): undefined {
  const cause = { ENAMETOOLONG: 'is too long for a file', EEXIST: "is taken by another's files" }[codeOf(error) ?? ''];
  if (!cause) throw error;
  report.fault(folder, `This folder's name ${cause}, so its mail was left out. Rename it.`);
}

import { randomBytes, timingSafeEqual } from 'node:crypto';
import { mkdir, open, readdir, readFile, rm, stat } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import { mapInParallel } from '../batches.ts';
import {
  checkPath,
  isStoredName,
  LINK_SECONDS,
  type Arrival,
  type Files,
  type OpenFile,
  type StoredFile,
} from '../files.ts';
import { keyedDigest } from '../secrets.ts';
import { ifPresent, writeDurably } from './durable-file.ts';
import { keepForVisitors } from './visitors.ts';

/** Where the embedded host serves links, as S3 serves presigned URLs. */
export const LINK_PREFIX = '/file-store/';

export class DirectoryFiles implements Files {
  readonly #root: string;
  readonly #scratch: string;
  // Links are short-lived, so they need not outlive the process.
  readonly #linkKey = randomBytes(32).toString('hex');

  /** For reading beside the process that has opened it. */
  constructor(root: string) {
    this.#root = root;
    this.#scratch = join(root, '.scratch');
  }

  /** Also clears away what a crash left half written. */
  static async open(root: string): Promise<DirectoryFiles> {
    const files = new DirectoryFiles(root);
    await rm(files.#scratch, { recursive: true, force: true });
    await mkdir(files.#scratch, { recursive: true, mode: 0o700 });
    return files;
  }

  async write(path: string, content: Uint8Array | AsyncIterable<Uint8Array>): Promise<void> {
    await writeDurably(this.#locate(path), content, this.#scratch);
  }

  async read(path: string, version?: string): Promise<Buffer | undefined> {
    if (version !== undefined && (await this.arrivalAt(path))?.version !== version) return undefined;
    return ifPresent(readFile(this.#locate(path)));
  }

  async stream(path: string): Promise<AsyncIterable<Uint8Array> | undefined> {
    if ((await this.size(path)) === undefined) return undefined;
    return (await ifPresent(open(this.#locate(path))))?.createReadStream({ highWaterMark: 1024 * 1024 });
  }

  /** A file that is replaced or deleted lasts for as long as it is open. */
  async open(path: string): Promise<OpenFile | undefined> {
    const file = (await this.size(path)) === undefined ? undefined : await ifPresent(open(this.#locate(path)));
    if (!file) return undefined;
    return {
      size: (await file.stat()).size,
      async read(start, length) {
        const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, start);
        if (bytesRead < length) throw new Error(`${path} gave ${bytesRead} of ${length} bytes at ${start}.`);
        return buffer;
      },
      close: () => file.close(),
    };
  }

  async size(path: string): Promise<number | undefined> {
    const found = await ifPresent(stat(this.#locate(path)));
    return found?.isFile() ? found.size : undefined;
  }

  async list(folder: string): Promise<string[]> {
    const entries = await ifPresent(
      readdir(this.#locate(folder.slice(0, -1)), { recursive: true, withFileTypes: true }),
    );
    return (entries ?? [])
      .filter((entry) => entry.isFile())
      .map((entry) => relative(this.#root, join(entry.parentPath, entry.name)).replaceAll(sep, '/'))
      .sort();
  }

  async describe(folder: string, start = ''): Promise<StoredFile[]> {
    // Another program may have dropped a file here, such as a desktop's hidden one.
    const isWanted = (path: string): boolean => path.startsWith(folder + start) && path.split('/').every(isStoredName);
    const paths = (await this.list(folder)).filter(isWanted);
    const found = await mapInParallel(paths, 16, async (path) => {
      const facts = await ifPresent(stat(this.#locate(path)));
      return facts ? [{ path, size: facts.size, modifiedAt: Math.floor(facts.mtimeMs) }] : [];
    });
    return found.flat();
  }

  /** A disk keeps only a path's last version, so the host lets no write to it in while an arrival is being taken. */
  async arrivalAt(path: string): Promise<Arrival | undefined> {
    const found = await ifPresent(stat(this.#locate(path), { bigint: true }));
    return found?.isFile() ? { path, size: Number(found.size), version: `${found.ino}-${found.mtimeNs}` } : undefined;
  }

  async delete(path: string, version?: string): Promise<void> {
    const found = await this.arrivalAt(path);
    if (!found || (version ?? found.version) !== found.version) return;
    await keepForVisitors(this.#root, path);
    await rm(this.#locate(path), { force: true });
  }

  purge(path: string): Promise<void> {
    return this.delete(path);
  }

  async downloadLink(path: string, contentType = ''): Promise<string> {
    return this.#link('GET', checkPath(path), 0, contentType);
  }

  async uploadLink(path: string, bytes: number): Promise<string> {
    return this.#link('PUT', checkPath(path), bytes);
  }

  /** The path that a link allows this request to read or write, or undefined. */
  pathOfLink(method: string, link: URL, bytes: number): string | undefined {
    const path = link.pathname.slice(LINK_PREFIX.length);
    const expires = Number(link.searchParams.get('expires'));
    const given = Buffer.from(link.searchParams.get('signature') ?? '');
    const expected = Buffer.from(this.#sign(method, path, bytes, expires, link.searchParams.get('type') ?? ''));
    return expires > Date.now() && given.length === expected.length && timingSafeEqual(given, expected)
      ? path
      : undefined;
  }

  #link(method: string, path: string, bytes: number, type = ''): string {
    const expires = Date.now() + LINK_SECONDS * 1000;
    const signature = this.#sign(method, path, bytes, expires, type);
    return `${LINK_PREFIX}${path}?expires=${expires}${type && `&type=${encodeURIComponent(type)}`}&signature=${signature}`;
  }

  #sign(method: string, path: string, bytes: number, expires: number, type: string): string {
    return keyedDigest(this.#linkKey, 'link', JSON.stringify([method, bytes, expires, path, type]));
  }

  #locate(path: string): string {
    return join(this.#root, checkPath(path));
  }
}

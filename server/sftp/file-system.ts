import ssh2 from 'ssh2';
import type { Files, OpenFile } from '../../shared/platform/files.ts';
import { Problem, shorten } from '../../shared/platform/http/problem.ts';
import type { Log } from '../../shared/platform/log.ts';
import type { Place, Tree, TreeEntry } from '../../shared/platform/tree.ts';
import type { Allowance } from './allowance.ts';
import type { FileFacts } from './attributes.ts';
import { bytesHeldFor, Download } from './download.ts';
import { Handles } from './handles.ts';
import { pathOf } from './place.ts';
import { RecentUploads } from './recent-uploads.ts';
import { tooLarge, Upload } from './upload.ts';

const { WRITE, APPEND, CREAT, TRUNC, EXCL } = ssh2.utils.sftp.OPEN_MODE;
const ENTRY_BYTES = 256;
const ENTRIES_AN_ANSWER = 50;

/** A party that has logged in. */
export interface Visitor {
  readonly user: string;
  readonly tree: Tree;
  /** As the tree's service may touch them. */
  readonly files: Files;
}

const missing = (place: Place): Problem => new Problem(404, `No such file or directory: ${shorten(pathOf(place))}`);

const inMemory = (content: Buffer): OpenFile => ({
  size: content.length,
  read: async (start, length) => content.subarray(start, start + length),
  close: async () => undefined,
});

/** A party's tree, with the handles and habits that SFTP's clients expect. It takes one call at a time. */
export class FileSystem {
  readonly #visitor: Visitor;
  readonly #tree: Tree;
  readonly #memory: Allowance;
  readonly #log: Log;
  readonly #handles: Handles;
  readonly #recent = new RecentUploads();

  constructor(visitor: Visitor, mostHandles: number, memory: Allowance, log: Log) {
    this.#visitor = visitor;
    this.#tree = visitor.tree;
    this.#memory = memory;
    this.#log = log;
    this.#handles = new Handles(mostHandles, memory);
  }

  /** Undefined for a directory. */
  async stat(place: Place): Promise<FileFacts | undefined> {
    if (place.length === 0) return undefined;
    const uploaded = this.#recent.take(place);
    const file = (await this.#tree.find(place)) ?? uploaded;
    if (!file && !(await this.#tree.list(place))) throw missing(place);
    return file;
  }

  statOpen(handle: string): FileFacts | undefined {
    const opened = this.#handles.get(handle);
    return Array.isArray(opened) ? undefined : opened.facts;
  }

  openDirectory(place: Place): Promise<string> {
    return this.#handles.add(async (memory) => {
      const entries = await this.#tree.list(place);
      if (!entries) throw missing(place);
      memory.take(entries.length * ENTRY_BYTES);
      return [...entries];
    });
  }

  /** Empty at the end. */
  readDirectory(handle: string): TreeEntry[] {
    const opened = this.#handles.get(handle);
    if (!Array.isArray(opened)) throw new Problem(400, 'That handle is not of a directory.');
    return opened.splice(0, ENTRIES_AN_ANSWER);
  }

  open(place: Place, flags: number): Promise<string> {
    return this.#handles.add((memory) =>
      flags & (WRITE | APPEND) ? this.#startUpload(place, flags, memory) : this.#startDownload(place, memory),
    );
  }

  read(handle: string, offset: number, length: number): Promise<Buffer | undefined> {
    const opened = this.#handles.get(handle);
    if (!(opened instanceof Download)) throw new Problem(403, 'That handle is not open for reading.');
    return opened.read(offset, length);
  }

  write(handle: string, offset: number, data: Buffer): void {
    const opened = this.#handles.get(handle);
    if (!(opened instanceof Upload)) throw new Problem(403, 'That handle is not open for writing.');
    opened.write(offset, data);
  }

  async close(handle: string): Promise<void> {
    const opened = this.#handles.get(handle);
    try {
      if (opened instanceof Upload) await this.#put(opened.place, opened.finish());
    } finally {
      await this.#handles.release(handle);
    }
  }

  async remove(place: Place): Promise<void> {
    this.#recent.take(place);
    if (!(await this.#tree.find(place))) throw missing(place);
    await this.#tree.remove(place);
    this.#record('An SFTP user removed a file', place);
  }

  async rename(from: Place, to: Place): Promise<void> {
    const file = await this.#tree.find(from);
    if (!file) throw missing(from);
    // Only what a party could have put may be moved. Anything else might be copied, and then refuse to be removed.
    await this.#tree.roomAt(from);
    if (pathOf(from) === pathOf(to)) return;
    if (file.isTaken) throw new Problem(409, 'The file has been accepted under its name, and cannot be renamed.');
    const room = await this.#tree.roomAt(to);
    if (file.size > room) throw tooLarge(room);
    this.#memory.take(file.size);
    try {
      const content = 'content' in file ? file.content : await this.#visitor.files.read(file.path);
      if (!content) throw missing(from);
      if (content.length > room) throw tooLarge(room);
      await this.#put(to, content);
    } finally {
      this.#memory.giveBack(file.size);
    }
    this.#recent.take(from);
    await this.#tree.remove(from);
  }

  /** Clients make sure of a directory by making it. */
  async makeDirectory(place: Place): Promise<void> {
    if (!(await this.#tree.list(place))) throw new Problem(403, 'The directories are fixed: none can be made.');
  }

  /** Drops every upload that was not closed. */
  leave(): Promise<void> {
    return this.#handles.releaseAll();
  }

  async #startDownload(place: Place, memory: Allowance): Promise<Download> {
    const found = await this.#tree.find(place);
    const file = found && ('content' in found ? inMemory(found.content) : await this.#visitor.files.open(found.path));
    if (!file) throw missing(place);
    try {
      memory.take(bytesHeldFor(file.size));
    } catch (error) {
      await file.close();
      throw error;
    }
    this.#record('An SFTP user opened a file', place, file.size);
    return new Download(file, found.modifiedAt);
  }

  async #startUpload(place: Place, flags: number, memory: Allowance): Promise<Upload> {
    const room = await this.#tree.roomAt(place);
    const exists = (await this.#tree.find(place)) !== undefined;
    if (!exists && !(flags & CREAT)) throw missing(place);
    if (exists && flags & EXCL) throw new Problem(409, 'The file exists.');
    const amends = !(flags & TRUNC) && (flags & APPEND || !(flags & CREAT));
    if (exists && amends) throw new Problem(403, 'A file cannot be changed or added to. Send it whole.');
    return new Upload(place, room, memory);
  }

  async #put(place: Place, content: Buffer): Promise<void> {
    await this.#tree.put(place, content);
    this.#recent.add(place, content.length);
    this.#record('An SFTP user put a file', place, content.length);
  }

  #record(message: string, place: Place, bytes?: number): void {
    this.#log.info(message, { user: this.#visitor.user, path: pathOf(place), bytes });
  }
}

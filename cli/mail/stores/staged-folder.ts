import { mkdir, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { digestOf, type Note } from '../../../shared/mail/stores/record.ts';
import { Window } from '../../../shared/mail/stores/mbox/window.ts';
import { ifPresent } from '../../../shared/platform/embedded/durable-file.ts';
import { openFile } from './read-files.ts';
import type { Outline } from './transfer.ts';
import { NewFile, PRIVATE } from './write-files.ts';

/** No folder's file is given a name that starts with a dot, and no message's directory one that ends so. */
export const JOURNAL = '.portico-journal';
const [CHECKPOINT_BYTES, CHECKPOINT_MESSAGES] = [8 * 1024 * 1024, 500];
const LINE_END = Buffer.from('\n');

/** A journal's line, for a message that is durable. */
interface Written {
  readonly mark: string;
  /** Of each file, with this message in it. */
  readonly sizes: readonly number[];
  readonly notes: readonly string[];
  readonly directory?: string;
}

const markOf = ({ identity, flags, receivedAt }: Outline): string => digestOf(identity, flags, String(receivedAt));

/** A note that also keeps what it is told, for the journal. */
export function keeping(note: Note): [notes: string[], note: Note] {
  const notes: string[] = [];
  return [
    notes,
    (what) => {
      if (!notes.includes(what)) notes.push(what);
      note(what);
    },
  ];
}

/**
 * A folder's files while they are written. An earlier run's messages are kept for as long as the source still gives the
 * same ones with the same flags, and the files are cut off there. So the result is always that of one whole run.
 */
export class StagedFolder {
  readonly path: string;
  /** Those of its messages' attachments, by their names in lower case. */
  readonly directories = new Map<string, string>();
  count = 0;
  #names: readonly string[];
  #sizes: readonly number[];
  /** The earlier run's journal, and the sizes that its files have. */
  #earlier?: { file: Awaited<ReturnType<typeof openFile>>; lines: Window; limits: number[] };
  /** The bytes of that journal that still hold. */
  #kept = 0;
  #files?: { data: NewFile[]; journal: NewFile };
  #waiting: Written[] = [];
  #waitingBytes = 0;

  private constructor(path: string, names: readonly string[]) {
    [this.path, this.#names, this.#sizes] = [path, names, names.map(() => 0)];
  }

  static async open(path: string, names: readonly string[]): Promise<StagedFolder> {
    const folder = new StagedFolder(path, names);
    await mkdir(path, PRIVATE);
    const file = await ifPresent(openFile(join(path, JOURNAL)));
    const limits = await Promise.all(names.map(async (name) => (await ifPresent(stat(join(path, name))))?.size ?? 0));
    folder.#earlier = file && { file, lines: new Window(file), limits };
    return folder;
  }

  /** Of the first file. */
  get size(): number {
    return this.#sizes[0]!;
  }

  /** Whether this is the next message of the earlier run, whose notes are then made again. */
  async has(mail: Outline, note: Note): Promise<boolean> {
    if (!this.#earlier) return false;
    const { lines, limits } = this.#earlier;
    const end = await lines.find(LINE_END, this.#kept);
    const line = end < 0 ? undefined : parsed(await lines.slice(this.#kept, end));
    if (line?.mark !== markOf(mail) || line.sizes.some((size, at) => size > limits[at]!)) {
      await this.cutOff();
      return false;
    }
    this.#kept = end + 1;
    this.#take(line);
    for (const what of line.notes) note(what);
    return true;
  }

  /** Drops the rest of the earlier run. It comes before anything else is written to the folder's directory. */
  async cutOff(): Promise<{ data: NewFile[]; journal: NewFile }> {
    if (this.#files) return this.#files;
    await this.#earlier?.file.close();
    this.#earlier = undefined;
    // The journal first, since it must never tell of more than there is.
    const journal = await NewFile.resume(join(this.path, JOURNAL), this.#kept);
    await journal.sync();
    const kept = new Set([JOURNAL, ...this.#names, ...this.directories.values()]);
    for (const name of await readdir(this.path))
      if (!kept.has(name)) await rm(join(this.path, name), { recursive: true });
    const data = await Promise.all(
      this.#names.map((name, at) => NewFile.resume(join(this.path, name), this.#sizes[at]!)),
    );
    return (this.#files = { data, journal });
  }

  /** @param pieces one for each file */
  async add(mail: Outline, pieces: readonly Buffer[], notes: readonly string[], directory?: string): Promise<void> {
    const { data } = await this.cutOff();
    for (const [at, piece] of pieces.entries()) await data[at]!.append(piece);
    const line = { mark: markOf(mail), sizes: data.map(({ size }) => size), notes, directory };
    this.#waitingBytes += line.sizes[0]! - this.size;
    this.#take(line);
    if (this.#waiting.push(line) >= CHECKPOINT_MESSAGES || this.#waitingBytes >= CHECKPOINT_BYTES)
      await this.#checkpoint();
  }

  async close(): Promise<void> {
    await this.cutOff();
    await this.#checkpoint();
    await this.release();
  }

  /** Lets go of its files, as they are at the last checkpoint or later. */
  async release(): Promise<void> {
    await this.#earlier?.file.close();
    for (const file of this.#files ? [...this.#files.data, this.#files.journal] : []) await file.handle.close();
  }

  #take({ sizes, directory }: Written): void {
    this.#sizes = sizes;
    this.count++;
    if (directory) this.directories.set(directory.toLowerCase(), directory);
  }

  async #checkpoint(): Promise<void> {
    const { data, journal } = await this.cutOff();
    for (const file of data) await file.sync();
    await journal.append(
      Buffer.from(
        this.#waiting
          .splice(0)
          .map((line) => `${JSON.stringify(line)}\n`)
          .join(''),
      ),
    );
    await journal.sync();
    this.#waitingBytes = 0;
  }
}

/** A power cut can leave anything at the end of a journal. */
function parsed(line: Buffer): Written | undefined {
  try {
    return JSON.parse(line.toString()) as Written;
  } catch {
    return undefined;
  }
}

import { hash } from 'node:crypto';
import { open, readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ifPresent, writeDurably } from '../../../shared/platform/embedded/durable-file.ts';
import { matchOf, type Match } from '../../../shared/porting/uk/look-up.ts';
import { sectionOf } from '../../../shared/porting/uk/numbers.ts';
import { CommandError } from '../../api.ts';
import { fieldsIn } from './lines.ts';

export interface Held {
  readonly checkpoint: number;
  readonly lines: Buffer;
}

/** What a file's end says of it. */
interface Glance {
  readonly size: number;
  readonly trailer: string;
}

export class DamagedCopyError extends CommandError {
  readonly section: string;

  constructor(section: string) {
    super(`The copy of ${section} is damaged. portico uk replica sync fetches it again.`);
    this.section = section;
  }
}

const trailerOf = ({ checkpoint, lines }: Held): string =>
  `checkpoint ${String(checkpoint).padStart(10, '0')} sha256 ${hash('sha256', lines)}\r\n`;
const TRAILER_BYTES = trailerOf({ checkpoint: 0, lines: Buffer.alloc(0) }).length;
const checkpointIn = (trailer: string): number | undefined => {
  const digits = /^checkpoint (\d{10}) /.exec(trailer)?.[1];
  return digits === undefined || Number(digits) >= 2 ** 32 ? undefined : Number(digits);
};

const CACHE_BYTES = 256 * 1024 * 1024;

/**
 * A folder with a file for each Section: its lines, and a last one with their checkpoint and hash. A file is replaced
 * whole, so a crash or a reader never meets half a change.
 */
export class Copy {
  readonly directory: string;
  /** The least recently used first. Look-ups that come at once share one reading, as a file can have 60 MB. */
  readonly #cache = new Map<string, Glance & { readonly held: Promise<Held | undefined> }>();

  constructor(directory: string) {
    this.directory = directory;
  }

  async sections(): Promise<string[]> {
    const names = (await ifPresent(readdir(this.directory))) ?? [];
    return names.flatMap((name) => /^(0[1-9]\d{3})\.txt$/.exec(name)?.[1] ?? []).sort();
  }

  /** As its file says, without checking the lines. */
  async checkpoint(section: string): Promise<number | undefined> {
    return checkpointIn((await this.#glance(section))?.trailer ?? '');
  }

  /** Throws a `DamagedCopyError` unless the lines have their hash, and are this Section's. */
  async read(section: string): Promise<Held | undefined> {
    const bytes = await ifPresent(readFile(this.#path(section)));
    if (!bytes) return undefined;
    const trailer = bytes.subarray(-TRAILER_BYTES).toString();
    const held = { checkpoint: checkpointIn(trailer) ?? -1, lines: bytes.subarray(0, -TRAILER_BYTES) };
    const isOwn = held.lines.length === 0 || held.lines.toString('latin1', 0, section.length) === section;
    if (!isOwn || trailerOf(held) !== trailer) throw new DamagedCopyError(section);
    return held;
  }

  async write(section: string, held: Held): Promise<void> {
    async function* content(): AsyncGenerator<Buffer> {
      yield* [held.lines, Buffer.from(trailerOf(held))];
    }
    await writeDurably(this.#path(section), content());
  }

  /** Undefined if the copy lacks the number's Section. */
  async lookUp(number: string): Promise<{ checkpoint: number; match?: Match } | undefined> {
    const held = await this.#cached(sectionOf(number));
    return held && { checkpoint: held.checkpoint, match: matchOf(number, (key) => fieldsIn(held.lines, key)) };
  }

  async #glance(section: string): Promise<Glance | undefined> {
    const file = await ifPresent(open(this.#path(section)));
    if (!file) return undefined;
    try {
      const { size } = await file.stat();
      const start = Math.max(0, size - TRAILER_BYTES);
      const { buffer } = await file.read(Buffer.alloc(TRAILER_BYTES), 0, TRAILER_BYTES, start);
      return { size, trailer: buffer.toString() };
    } finally {
      await file.close();
    }
  }

  async #cached(section: string): Promise<Held | undefined> {
    // The file may have been replaced since it was read, by this process or another.
    const glance = await this.#glance(section);
    const known = this.#cache.get(section);
    this.#cache.delete(section);
    if (!glance) return undefined;
    const entry = known?.trailer === glance.trailer ? known : { ...glance, held: this.read(section) };
    if (entry !== known) this.#makeRoom(entry.size);
    this.#cache.set(section, entry);
    return entry.held.catch((error: unknown) => {
      if (this.#cache.get(section) === entry) this.#cache.delete(section);
      throw error;
    });
  }

  #makeRoom(needed: number): void {
    let bytes = [...this.#cache.values()].reduce((sum, { size }) => sum + size, needed);
    for (const [oldest, { size }] of this.#cache) {
      if (bytes <= CACHE_BYTES) return;
      bytes -= size;
      this.#cache.delete(oldest);
    }
  }

  #path(section: string): string {
    return join(this.directory, `${section}.txt`);
  }
}

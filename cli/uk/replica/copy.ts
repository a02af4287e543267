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
  /** Verified, the least recently used first. */
  readonly #cache = new Map<string, Held>();

  constructor(directory: string) {
    this.directory = directory;
  }

  async sections(): Promise<string[]> {
    const names = (await ifPresent(readdir(this.directory))) ?? [];
    return names.flatMap((name) => /^(0[1-9]\d{3})\.txt$/.exec(name)?.[1] ?? []).sort();
  }

  /** As its file says, without checking the lines. */
  async checkpoint(section: string): Promise<number | undefined> {
    const file = await ifPresent(open(this.#path(section)));
    if (!file) return undefined;
    try {
      const start = Math.max(0, (await file.stat()).size - TRAILER_BYTES);
      return checkpointIn((await file.read(Buffer.alloc(TRAILER_BYTES), 0, TRAILER_BYTES, start)).buffer.toString());
    } finally {
      await file.close();
    }
  }

  /** Throws a `DamagedCopyError` unless the lines have their hash. */
  async read(section: string): Promise<Held | undefined> {
    const bytes = await ifPresent(readFile(this.#path(section)));
    if (!bytes) return undefined;
    const trailer = bytes.subarray(-TRAILER_BYTES).toString();
    const held = { checkpoint: checkpointIn(trailer) ?? -1, lines: bytes.subarray(0, -TRAILER_BYTES) };
    if (trailerOf(held) !== trailer) throw new DamagedCopyError(section);
    return held;
  }

  async write(section: string, held: Held): Promise<void> {
    async function* content(): AsyncGenerator<Buffer> {
      yield* [held.lines, Buffer.from(trailerOf(held))];
    }
    await writeDurably(this.#path(section), content());
    this.#cache.delete(section);
  }

  /** Undefined if the copy lacks the number's Section. */
  async lookUp(number: string): Promise<{ checkpoint: number; match?: Match } | undefined> {
    const held = await this.#cached(sectionOf(number));
    return held && { checkpoint: held.checkpoint, match: matchOf(number, (key) => fieldsIn(held.lines, key)) };
  }

  async #cached(section: string): Promise<Held | undefined> {
    const known = this.#cache.get(section);
    // The file may have been replaced while it was being read, or by another process.
    const isCurrent = known && known.checkpoint === (await this.checkpoint(section));
    const held = isCurrent ? known : await this.read(section);
    this.#cache.delete(section);
    if (!held) return undefined;
    if (!isCurrent) {
      let bytes = [...this.#cache.values()].reduce((sum, { lines }) => sum + lines.length, held.lines.length);
      for (const [oldest, { lines }] of this.#cache) {
        if (bytes <= CACHE_BYTES) break;
        bytes -= lines.length;
        this.#cache.delete(oldest);
      }
    }
    this.#cache.set(section, held);
    return held;
  }

  #path(section: string): string {
    return join(this.directory, `${section}.txt`);
  }
}

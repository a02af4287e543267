import { lstat, rm, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { readKeywords, withKeywords, writeKeywords, type Keywords } from '../../../shared/mail/stores/maildir.ts';
import type { Mail } from '../../../shared/mail/stores/record.ts';
import { ifPresent, writeDurably } from '../../../shared/platform/embedded/durable-file.ts';
import { MINUTE, SECOND } from '../../../shared/platform/time/instant.ts';
import { CommandError } from '../../api.ts';
import { codeOf, readWhole } from './read-files.ts';

// As long as Dovecot waits before it takes a lock for abandoned.
const STALE_MS = 2 * MINUTE;

/** A folder's `dovecot-keywords`, which other exports and Dovecot itself may be adding to. */
export class KeywordFile {
  readonly #directory: string;
  readonly #path: string;
  #known?: Keywords;

  constructor(directory: string) {
    this.#directory = directory;
    this.#path = join(directory, 'dovecot-keywords');
  }

  async known(): Promise<Keywords> {
    return (this.#known ??= await this.#read());
  }

  /** The keywords, once those of a message have their letters. */
  async covering(mail: Mail): Promise<Keywords> {
    const known = await this.known();
    if (withKeywords(known, mail).size === known.size) return known;
    const unlock = await lock(join(this.#directory, 'dovecot-uidlist.lock'));
    try {
      this.#known = withKeywords(await this.#read(), mail);
      await writeDurably(this.#path, writeKeywords(this.#known));
      return this.#known;
    } finally {
      await unlock();
    }
  }

  async #read(): Promise<Keywords> {
    return readKeywords((await ifPresent(readWhole(this.#path)))?.toString() ?? '');
  }
}

/** Dovecot's own lock on the keywords: a file that names its holder. */
async function lock(path: string): Promise<() => Promise<void>> {
  const unlock = (): Promise<void> => rm(path, { force: true });
  for (const giveUpAt = Date.now() + STALE_MS + 10 * SECOND; Date.now() < giveUpAt; await sleep(20)) {
    try {
      await writeFile(path, `${process.pid}:${hostname()}`, { flag: 'wx', mode: 0o600 });
      return unlock;
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
      if (await ifPresent(isAbandoned(path))) await unlock();
    }
  }
  throw new CommandError(`Another program keeps ${path}. Try again when it has finished.`);
}

async function isAbandoned(path: string): Promise<boolean> {
  const [before, holder] = [await lstat(path), (await readWhole(path)).toString()];
  const [, pid, host] = /^(\d+):(.*)$/.exec(holder) ?? [];
  const isDead = Date.now() - before.mtimeMs > STALE_MS || (host === hostname() && !isRunning(Number(pid)));
  // Its holder may have ended just now, and another have taken it.
  return isDead && (await lstat(path)).ctimeMs === before.ctimeMs;
}

export function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

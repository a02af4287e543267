import { open, type RootDatabase } from 'lmdb';
import type { RowChange } from '../manifest.ts';
import {
  boundsOf,
  checkKey,
  encodeWrites,
  itemBytes,
  MAX_PAGE_BYTES,
  newRevision,
  type EncodedWrite,
} from '../store/limits.ts';
import {
  ABSENT,
  ConflictError,
  keyText,
  parseRow,
  type Key,
  type Page,
  type Query,
  type Revision,
  type Row,
  type Store,
  type Write,
} from '../store/store.ts';
import { SteadyReads } from './steady-reads.ts';

// A value is the revision, then the data as JSON.
const REVISION_LENGTH = newRevision().length;

const IF_NEW = { noOverwrite: true };

/** A key is its UTF-8, written straight into the library's buffer. */
const keyEncoder = {
  writeKey(key: string, target: Buffer, start: number): number {
    const end = start + target.write(key, start);
    // The last character may not have fitted. The library answers this error with a new buffer.
    if (end > target.length - 4) throw new RangeError('The key does not fit.');
    return end;
  },
  readKey: (source: Buffer, start: number, end: number): string => source.toString('utf8', start, end),
};

const rowOf = <T>(key: Key<T>, value: string): Row<T> =>
  parseRow(key, value.slice(0, REVISION_LENGTH), value.slice(REVISION_LENGTH));

/** The library logs the system's own error, and rejects a second promise with it, which must not go unhandled. */
function commitFailed(error: Error & { commitError?: Promise<never> }): never {
  if (!error.commitError) throw error;
  error.commitError.catch(() => undefined);
  throw new Error('The store could not be written. The disk may be full.');
}

export class LmdbStore implements Store {
  readonly #db: RootDatabase<string, string>;
  /** A reader beside another process cannot know when that one writes. */
  readonly #steady?: SteadyReads;
  /** Hears of the rows that each transaction put, once they are durable. */
  onCommit?: (changes: readonly RowChange[]) => void;

  constructor(directory: string, { readOnly = false } = {}) {
    // With overlapping sync, a commit resolves and can be read before it is flushed.
    this.#db = open({
      path: directory,
      noSubdir: false,
      readOnly,
      keyEncoder,
      encoding: 'string',
      overlappingSync: false,
      // Such a batch has a promise that nobody is given, so a failed commit would end the process.
      eventTurnBatching: false,
    });
    if (!readOnly) this.#steady = new SteadyReads();
  }

  async get<T>(key: Key<T>): Promise<Row<T> | undefined> {
    return key.steady && this.#steady ? this.#steady.read(key.pk, key.sk, () => this.#read(key)) : this.#read(key);
  }

  async getMany<T>(keys: readonly Key<T>[]): Promise<(Row<T> | undefined)[]> {
    return keys.map((key) => this.#read(key));
  }

  async query<T>(query: Query): Promise<Page<T>> {
    if (!query.steady || !this.#steady) return this.#page(query);
    const { pk, prefix, from, to, after, limit, descending } = query;
    const question = `\0${prefix}\0${from}\0${to}\0${after}\0${limit}\0${descending}`;
    return this.#steady.read(pk, question, () => this.#page<T>(query));
  }

  async write(writes: readonly Write[]): Promise<Revision> {
    const encoded = encodeWrites(writes);
    const revision = newRevision();
    if (encoded.length === 0) return revision;
    // LMDB commits many of these callbacks with one flush.
    const commit = (): Promise<Key | RowChange[]> => this.#db.transaction(() => this.#apply(encoded, revision));
    const outcome = await (this.#steady?.during(writes, commit) ?? commit()).catch(commitFailed);
    if (!Array.isArray(outcome)) throw new ConflictError(`${outcome.pk} ${outcome.sk} is not as expected.`);
    this.onCommit?.(outcome);
    return revision;
  }

  /** The other live processes that have this store open. LMDB tells by file locks, which die with their process. */
  otherProcesses(): number[] {
    // Reading takes a slot in the table of readers, where a process that starts later will find this one.
    this.#db.get('-');
    this.#db.readerCheck();
    const pids = [...this.#db.readerList().matchAll(/^\s*(\d+) /gm)].map(([, pid]) => Number(pid));
    return [...new Set(pids)].filter((pid) => pid !== process.pid);
  }

  /** Copies the store as it stands at one instant into an empty folder, while writers go on. */
  copyTo(directory: string): Promise<void> {
    return this.#db.backup(directory, true);
  }

  close(): Promise<void> {
    return this.#db.close();
  }

  #read<T>(key: Key<T>): Row<T> | undefined {
    checkKey(key);
    const value = this.#db.get(keyText(key));
    return value === undefined ? undefined : rowOf(key, value);
  }

  #page<T>(query: Query): Page<T> {
    const { pk, after, descending = false, limit = Infinity } = query;
    const bounds = boundsOf(query);
    if (!bounds) return { rows: [] };
    const range = this.#db.getRange({
      start: keyText({ pk, sk: after ?? (descending ? bounds.to : bounds.from) }),
      end: keyText({ pk, sk: descending ? bounds.from : bounds.to }),
      exclusiveStart: after !== undefined,
      inclusiveEnd: true,
      reverse: descending,
    });
    const rows: Row<T>[] = [];
    let bytes = 0;
    for (const { key, value } of range) {
      const row = rowOf<T>({ pk, sk: key.slice(pk.length + 1) }, value);
      if (rows.push(row) >= limit || (bytes += itemBytes(row.key, value) - REVISION_LENGTH) >= MAX_PAGE_BYTES)
        return { rows, next: row.key.sk };
    }
    return { rows };
  }

  /** Checks everything before it changes anything. Gives the key that is not as expected, or the rows put. */
  #apply(writes: readonly EncodedWrite[], revision: Revision): Key | RowChange[] {
    const db = this.#db;
    for (const { key, name, expect } of writes) {
      if (expect === undefined) continue;
      if ((db.getBinaryFast(name)?.toString('latin1', 0, REVISION_LENGTH) ?? ABSENT) !== expect) return key;
    }
    const changes: RowChange[] = [];
    for (const { op, key, name, expect, json } of writes) {
      if (op === 'delete') db.removeSync(name);
      if (op !== 'put') continue;
      // Most rows that are put unconditionally are new, and one search of the tree then does for both.
      const created = (expect ?? ABSENT) === ABSENT && (db.putSync(name, revision + json, IF_NEW) as unknown) === true;
      if (!created) db.putSync(name, revision + json);
      changes.push({ pk: key.pk, sk: key.sk, created });
    }
    return changes;
  }
}

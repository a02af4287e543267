import { randomUUID } from 'node:crypto';
import type { Access } from '../platform/access.ts';
import { chunksOf, mapInParallel } from '../platform/batches.ts';
import { inTurn, type Platform } from '../platform/platform.ts';
import { retryOnConflict } from '../platform/store/retry.ts';
import { allShards, scan, scanMerged, scanPages, shardOf, sortable } from '../platform/store/scan.ts';
import { ABSENT, ConflictError, put, unchanged, type Key, type Row, type Write } from '../platform/store/store.ts';
import { pacer } from '../platform/tabular/pacer.ts';
import type { Instant } from '../platform/time/instant.ts';
import { differences, pageOf, pageText, valueIn, valuesIn } from './register-pages.ts';
import { registerArea } from './register.ts';

/** A partition's latest version. The first is 1, and version 0 is empty. */
export interface Head {
  readonly version: number;
  /** Never before that of the version before, whatever the clock does. */
  readonly at: Instant;
  /** How many keys have a value. */
  readonly keys: number;
  /** How many times a key has changed, over all versions. */
  readonly changes: number;
}

/** One entry of a partition's log. */
export interface Change {
  readonly version: number;
  readonly at: Instant;
  /** The caller's word for what made it. */
  readonly source: string;
}

interface HeadRow extends Head {
  /** A change too large for one write, which is decided but not yet in every page. The file has its draft. */
  readonly pending?: Change & { readonly file: string };
}

interface Page {
  readonly version: number;
  readonly at: Instant;
  readonly text: string;
  /** What that version did to it. */
  readonly added: number;
  readonly changed: number;
}

/** The values that a version replaced in one page. */
interface Undo extends Change {
  readonly before: string;
}

/** A draft's effect on some pages. */
interface Effect {
  readonly pages: readonly { readonly name: string; readonly added: number; readonly changed: number }[];
  /** For each page that is still to be written, its two rows and their size. */
  readonly todo: readonly { readonly writes: readonly Write[]; readonly bytes: number }[];
}

export const NO_HEAD: Head = { version: 0, at: 0, keys: 0, changes: 0 };

// Each page takes two rows of a write, and the head and the log take one each.
const PAGES_A_WRITE = 49;
const BYTES_A_WRITE = 3_500_000;
const PAGES_A_READ = 20;
const [PAGE, UNDO] = ['page#', 'undo#'];

const draftFolder = (service: string): string => `${service}/register/`;

export const versionedReading = (service: string): Access => ({ reads: [registerArea(service)] });
export const versionedWriting = (service: string): Access => ({
  writes: [registerArea(service)],
  purgesFiles: [draftFolder(service)],
});

/**
 * A register whose partitions have numbered versions, and can be read as of any while writes go on. A key is one to six
 * digits, and a value is the country's own text. `Register` and `RangeRegister` order entries by when they take effect,
 * so what they say of an instant can still change. What this says of a version never does.
 *
 * Pages hold the newest values, and each change leaves what it replaced beside them. A reader undoes what is newer than
 * its version. That also hides a change that is only partly written, until its head is.
 */
export class VersionedRegister {
  readonly #platform: Platform;
  readonly #service: string;
  readonly #area: string;

  constructor(platform: Platform, service: string) {
    this.#platform = platform;
    this.#service = service;
    this.#area = registerArea(service);
  }

  async head(partition: string): Promise<Head> {
    return (await this.#platform.store.get(this.#headKey(partition)))?.data ?? NO_HEAD;
  }

  /** The partitions that have a value, in order. */
  async *heads(query: { prefix?: string; after?: string } = {}): AsyncGenerator<[partition: string, head: Head]> {
    const shards = allShards.map((shard) => `${this.#area}#heads#${shard}`);
    const { prefix = '', after = '' } = query;
    const bounds = { from: after < prefix ? prefix : `${after}!`, to: `${prefix}~`, limit: 200 };
    for await (const { key, data } of scanMerged<Head>(this.#platform.store, shards, bounds))
      if (data.version > 0) yield [key.sk, data];
  }

  /** Undefined for a version that is not there yet. */
  async change(partition: string, version: number): Promise<Change | undefined> {
    return (await this.#platform.store.get(this.#logKey(partition, version)))?.data;
  }

  /** The pages that changed after one version and by another, in order. */
  async pagesChanged(partition: string, after: number, until: number): Promise<string[]> {
    const names = new Set<string>();
    const query = { pk: this.#logKey(partition, 0).pk, from: sortable(after + 1), to: sortable(until) };
    for await (const rows of scanPages<{ pages: string[] }>(this.#platform.store, query))
      for (const { data } of rows) for (const name of data.pages) names.add(name);
    return [...names].sort();
  }

  /** Each page's text as of a version, in order. @param start the digits that their names start with */
  async *pages(partition: string, version: number, start = ''): AsyncGenerator<string> {
    if (version === 0) return;
    const pause = pacer();
    for (const digits of start === '' ? '0123456789' : [start]) {
      const query = { pk: this.#pageKey(partition, digits).pk, prefix: PAGE + digits };
      for await (const row of scan<Page>(this.#platform.store, query)) {
        yield await this.#asOf(row, version);
        await pause();
      }
    }
  }

  /** The named pages' texts as of two versions. */
  async *pagePairs(
    partition: string,
    names: readonly string[],
    [earlier, later]: readonly [number, number],
  ): AsyncGenerator<[earlier: string, later: string]> {
    const pause = pacer();
    for (const chunk of chunksOf(names, PAGES_A_READ)) {
      const rows = await this.#platform.store.getMany(chunk.map((name) => this.#pageKey(partition, name)));
      const pairs = await mapInParallel(rows, PAGES_A_READ, (row) =>
        Promise.all([this.#asOf(row, earlier), this.#asOf(row, later)]),
      );
      for (const pair of pairs) {
        yield pair;
        await pause();
      }
    }
  }

  /** The keys' values in the latest version, or in the one that was latest at an instant. */
  async valuesAt(partition: string, keys: readonly string[], instant = Infinity): Promise<(string | undefined)[]> {
    const { version } = await this.head(partition);
    if (version === 0) return keys.map(() => undefined);
    const texts = new Map<string, string>();
    for (const chunk of chunksOf([...new Set(keys.map(pageOf))], PAGES_A_READ)) {
      const rows = await this.#platform.store.getMany(chunk.map((name) => this.#pageKey(partition, name)));
      for (const [index, row] of rows.entries()) texts.set(chunk[index]!, await this.#asOf(row, version, instant));
    }
    return keys.map((key) => valueIn(texts.get(pageOf(key))!, key));
  }

  /** Each value that a key has had, newest first. */
  async *history(partition: string, key: string): AsyncGenerator<Change & { readonly value: string }> {
    const { version: latest } = await this.head(partition);
    const row = await this.#platform.store.get(this.#pageKey(partition, pageOf(key)));
    if (!row) return;
    let value = valueIn(row.data.text, key);
    for await (const { before, ...change } of this.#undos(row)) {
      if (!value) return;
      const replaced = valueIn(before, key);
      if (replaced === undefined) continue;
      if (change.version <= latest) yield { ...change, value };
      value = replaced;
    }
  }

  /**
   * Makes a draft the partition's next version, all or nothing. Values that are there already are no change, and if all
   * are, there is no new version. After a failure, have `settle` called, or write again.
   * @param draft from `draftOf`, with no empty value: nothing is ever removed
   * @returns how many keys changed
   */
  write(partition: string, draft: ReadonlyMap<string, string>, source: string): Promise<number> {
    const { store, files, clock, host } = this.#platform;
    const key = this.#headKey(partition);
    let file: string | undefined;
    return inTurn(host, `${this.#area}#${partition}`, async () => {
      const outcome = await retryOnConflict(async () => {
        const row = await this.#settled(partition);
        const head = row?.data ?? NO_HEAD;
        const change = { version: head.version + 1, at: Math.max(head.at, await clock.now()), source };
        if (draft.size <= PAGES_A_WRITE) {
          const { pages, todo } = await this.#effect(partition, [...draft], change);
          // A page that is ahead of the head shows that the head has moved since it was read.
          if (todo.length < pages.length) throw new ConflictError();
          if (todo.reduce((sum, { bytes }) => sum + bytes, 0) <= BYTES_A_WRITE)
            return this.#commit(partition, row, change, pages, todo);
        }
        if (file === undefined) {
          file = draftFolder(this.#service) + randomUUID();
          await files.write(file, linesOf(draft));
        }
        const data = { ...head, pending: { ...change, file } };
        return { key, data, revision: await store.write([put(key, data, unchanged(row))]) };
      });
      return typeof outcome === 'number' ? outcome : this.#finish(partition, outcome, draft);
    });
  }

  /** Finishes a change that its writer left half written, if there is one. */
  async settle(partition: string): Promise<void> {
    await inTurn(this.#platform.host, `${this.#area}#${partition}`, () => this.#settled(partition));
  }

  /** Finds what a draft changes, and writes nothing. */
  async countChanges(partition: string, draft: ReadonlyMap<string, string>): Promise<number> {
    const { version } = await this.head(partition);
    const [names, counts] = [[...draft.keys()], [] as number[]];
    for await (const [text] of this.pagePairs(partition, names, [version, version]))
      counts.push(differences(valuesIn(text), valuesIn(draft.get(names[counts.length]!)!)).size);
    return counts.reduce((sum, count) => sum + count, 0);
  }

  async #settled(partition: string): Promise<Row<HeadRow> | undefined> {
    const { store, files } = this.#platform;
    for (let missing: string | undefined; ;) {
      const row = await store.get(this.#headKey(partition));
      if (!row?.data.pending) return row;
      const { file } = row.data.pending;
      if (file === missing) throw new Error(`A row names the file ${file}, which is missing from the file store.`);
      // Its writer may have finished meanwhile, and deleted it.
      const lines = (await files.read(file))?.toString().split('\n').slice(0, -1);
      if (lines) await this.#finish(partition, row, new Map(lines.map((line) => JSON.parse(line) as [string, string])));
      else missing = file;
    }
  }

  /** Any number of writers may do this at once: each page says whether it has the change. */
  async #finish(partition: string, row: Row<HeadRow>, draft: ReadonlyMap<string, string>): Promise<number> {
    const { store, files } = this.#platform;
    const { file, ...change } = row.data.pending!;
    const pages = await mapInParallel(chunksOf([...draft], PAGES_A_WRITE), 2, (chunk) =>
      retryOnConflict(async () => {
        const { pages, todo } = await this.#effect(partition, chunk, change);
        let [writes, room] = [[] as Write[], BYTES_A_WRITE];
        for (const page of todo) {
          if (page.bytes > room) {
            await store.write(writes);
            [writes, room] = [[], BYTES_A_WRITE];
          }
          writes.push(...page.writes);
          room -= page.bytes;
        }
        if (writes.length > 0) await store.write(writes);
        return pages;
      }),
    );
    const changed = await retryOnConflict(async () => {
      if ((await store.get(row.key))?.revision === row.revision)
        return this.#commit(partition, row, change, pages.flat(), []);
      return (await store.get(this.#logKey(partition, change.version)))?.data.changed ?? 0;
    });
    await files.purge(file);
    return changed;
  }

  async #effect(partition: string, draft: readonly [string, string][], change: Change): Promise<Effect> {
    const rows = await this.#platform.store.getMany(draft.map(([name]) => this.#pageKey(partition, name)));
    const [pages, todo]: [Effect['pages'][number][], Effect['todo'][number][]] = [[], []];
    const pause = pacer();
    for (const [index, [name, runs]] of draft.entries()) {
      const row = rows[index];
      if (row && row.data.version >= change.version) {
        pages.push({ name, added: row.data.added, changed: row.data.changed });
        continue;
      }
      await pause();
      const values = valuesIn(row?.data.text ?? '');
      const [held, replaced] = [values.size, new Map<string, string>()];
      for (const [key, value] of differences(values, valuesIn(runs))) {
        replaced.set(key, values.get(key) ?? '');
        values.set(key, value);
      }
      if (replaced.size === 0) continue;
      const [text, before] = [pageText(values), pageText(replaced)];
      const counts = { added: values.size - held, changed: replaced.size };
      const key = this.#pageKey(partition, name);
      pages.push({ name, ...counts });
      todo.push({
        writes: [
          put(key, { version: change.version, at: change.at, text, ...counts }, unchanged(row)),
          put({ pk: key.pk, sk: `${UNDO}${name}#${sortable(change.version)}` }, { ...change, before }),
        ],
        bytes: text.length + before.length,
      });
    }
    return { pages, todo };
  }

  async #commit(
    partition: string,
    row: Row<HeadRow> | undefined,
    change: Change,
    pages: Effect['pages'],
    todo: Effect['todo'],
  ): Promise<number> {
    const { store } = this.#platform;
    const { pending, ...head }: HeadRow = row?.data ?? NO_HEAD;
    const sumOf = (count: 'added' | 'changed'): number => pages.reduce((sum, page) => sum + page[count], 0);
    const [key, changed] = [this.#headKey(partition), sumOf('changed')];
    if (changed > 0) {
      const { version, at } = change;
      await store.write([
        put(key, { version, at, keys: head.keys + sumOf('added'), changes: head.changes + changed }, unchanged(row)),
        put(this.#logKey(partition, version), { ...change, changed, pages: pages.map(({ name }) => name) }, ABSENT),
        ...todo.flatMap(({ writes }) => writes),
      ]);
    } else if (pending) await store.write([put(key, head, unchanged(row))]);
    return changed;
  }

  async #asOf(row: Row<Page> | undefined, version: number, instant = Infinity): Promise<string> {
    const isSeen = (change: Pick<Change, 'version' | 'at'>): boolean =>
      change.version <= version && change.at <= instant;
    if (!row || version === 0) return '';
    if (isSeen(row.data)) return row.data.text;
    const values = valuesIn(row.data.text);
    for await (const undo of this.#undos(row, instant === Infinity ? version : 0)) {
      if (isSeen(undo)) break;
      valuesIn(undo.before, values);
    }
    return pageText(values);
  }

  /** Newest first, from the version of the page as it was read. */
  async *#undos({ key, data }: Row<Page>, after = 0): AsyncGenerator<Undo> {
    const start = `${UNDO}${key.sk.slice(PAGE.length)}#`;
    const query = { pk: key.pk, from: start + sortable(after + 1), to: start + sortable(data.version), limit: 100 };
    for await (const row of scan<Undo>(this.#platform.store, { ...query, descending: true })) yield row.data;
  }

  #headKey(partition: string): Key<HeadRow> {
    return { pk: `${this.#area}#heads#${shardOf(partition)}`, sk: partition };
  }

  #logKey(partition: string, version: number): Key<Change & { changed: number; pages: string[] }> {
    return { pk: `${this.#area}#${partition}#log`, sk: sortable(version) };
  }

  /** A first digit has a partition key to itself, so that a large write is spread over ten. */
  #pageKey(partition: string, page: string): Key<Page> {
    return { pk: `${this.#area}#${partition}#${page[0]}`, sk: PAGE + page };
  }
}

async function* linesOf(draft: ReadonlyMap<string, string>): AsyncGenerator<Buffer> {
  for (const page of draft) yield Buffer.from(`${JSON.stringify(page)}\n`);
}

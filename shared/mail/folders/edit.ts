import { put, remove, type Row, type Store, type Write } from '../../platform/store/store.ts';
import { Refusal } from '../refusal.ts';
import { entriesOf, headKey, pageKey, pageOf, storedPage, type Entry, type Folder, type Head } from './rows.ts';

const MAX_TOUCHED = 32;
const MAX_UID = 2 ** 32 - 1;

export const folderIsGone = ({ name }: Pick<Folder, 'name'>): Refusal =>
  new Refusal('NONEXISTENT', `There is no folder ${name}.`);

/** One transaction's changes to one folder. Its writes apply only if nobody else has changed the folder meanwhile. */
export class FolderEdit {
  readonly #store: Store;
  readonly #id: number;
  readonly #row: Row<Head>;
  readonly #pages = new Map<number, Entry[]>();
  readonly #changed = new Set<number>();
  #uidNext: number;
  #messages: number;
  #bytes: number;

  private constructor(store: Store, id: number, row: Row<Head>) {
    this.#store = store;
    this.#id = id;
    this.#row = row;
    ({ uidNext: this.#uidNext, messages: this.#messages, bytes: this.#bytes } = row.data);
  }

  static async open(store: Store, address: string, folder: Folder): Promise<FolderEdit> {
    const row = await store.get(headKey(address, folder.id));
    if (!row) throw folderIsGone(folder);
    return new FolderEdit(store, folder.id, row);
  }

  /** Gives the messages their UIDs. */
  async append(messages: readonly Omit<Entry, 'uid'>[]): Promise<Entry[]> {
    if (this.#uidNext + messages.length > MAX_UID) throw new Refusal('LIMIT', 'The folder has used all its UIDs.');
    await this.#load([this.#uidNext]);
    return messages.map(({ id, size, receivedAt, flags }) => {
      const entry = { uid: this.#uidNext++, id, size, receivedAt, flags };
      const page = pageOf(entry.uid);
      if (!this.#pages.get(page)?.push(entry)) this.#pages.set(page, [entry]);
      this.#count(entry, 1);
      return entry;
    });
  }

  /** Gives each message that is there, as it now is. */
  async update(uids: readonly number[], change: (entry: Entry) => Entry): Promise<Entry[]> {
    const [wanted, found] = [new Set(uids), [] as Entry[]];
    for (const entries of await this.#load(uids)) {
      for (const [at, entry] of entries.entries()) {
        if (!wanted.has(entry.uid)) continue;
        found.push((entries[at] = change(entry)));
        if (entries[at].flags !== entry.flags) this.#changed.add(pageOf(entry.uid));
      }
    }
    return found;
  }

  /** Gives those that it took. */
  async take(uids: readonly number[], mayGo: (entry: Entry) => boolean): Promise<Entry[]> {
    const wanted = new Set(uids);
    const taken = (await this.#load(uids)).flat().filter((entry) => wanted.has(entry.uid) && mayGo(entry));
    const gone = new Set(taken);
    for (const [page, entries] of this.#pages)
      this.#pages.set(
        page,
        entries.filter((entry) => !gone.has(entry)),
      );
    for (const entry of taken) this.#count(entry, -1);
    return taken;
  }

  /** None if nothing has changed. */
  writes(): Write[] {
    if (this.#changed.size === 0) return [];
    const { key, data, revision } = this.#row;
    const version = data.version + 1;
    const touched = [
      ...data.touched.filter(([page]) => !this.#changed.has(page)),
      ...[...this.#changed].map((page) => [page, version] as const),
    ];
    const forgotten = touched.splice(0, Math.max(0, touched.length - MAX_TOUCHED));
    const counts = { uidNext: this.#uidNext, messages: this.#messages, bytes: this.#bytes };
    return [
      put(
        key,
        { ...counts, birth: data.birth, version, touched, since: forgotten.at(-1)?.[1] ?? data.since },
        revision,
      ),
      ...[...this.#changed].map((page) => {
        const entries = this.#pages.get(page)!;
        return entries.length > 0 ? put(pageKey(this.#id, page), storedPage(entries)) : remove(pageKey(this.#id, page));
      }),
    ];
  }

  #count({ uid, size }: Entry, sign: 1 | -1): void {
    this.#changed.add(pageOf(uid));
    this.#messages += sign;
    this.#bytes += sign * size;
  }

  async #load(uids: readonly number[]): Promise<Entry[][]> {
    const pages = [...new Set(uids.map(pageOf))];
    const missing = pages.filter((page) => !this.#pages.has(page));
    const rows = await this.#store.getMany(missing.map((page) => pageKey(this.#id, page)));
    missing.forEach((page, at) => this.#pages.set(page, entriesOf(rows[at]?.data ?? [])));
    return pages.map((page) => this.#pages.get(page)!);
  }
}

// A move writes as many pages again in its target, and a page can take 70 KB.
const PAGES_A_WRITE = 24;

/** Ascending runs of UIDs, each within the pages that one transaction may change. */
export function* runsOf(uids: readonly number[]): Generator<number[]> {
  let [run, pages] = [[] as number[], 0];
  for (const uid of uids.toSorted((a, b) => a - b)) {
    if (run.length === 0 || pageOf(uid) !== pageOf(run.at(-1)!)) pages++;
    if (pages > PAGES_A_WRITE) {
      yield run;
      [run, pages] = [[], 1];
    }
    run.push(uid);
  }
  if (run.length > 0) yield run;
}

import type { Host, Platform } from '../../platform/platform.ts';
import { scanPages } from '../../platform/store/scan.ts';
import type { Store } from '../../platform/store/store.ts';
import { entriesOf, headKey, indexPartition, pageKey, type Entry, type Head, type Page } from './rows.ts';

/** A folder as of one version, or a little later. Readers share it, so nobody may change it. */
export interface FolderIndex {
  readonly version: number;
  readonly uidNext: number;
  /** By UID. */
  readonly entries: readonly Entry[];
}

interface Known extends FolderIndex {
  readonly birth: string;
  readonly revision: string;
  readonly pages: ReadonlyMap<number, readonly Entry[]>;
}

// About 80 MB. The folders that were read longest ago are forgotten first.
const MAX_KNOWN_ENTRIES = 500_000;
const MAX_KNOWN_FOLDERS = 5000;
const knownBy = new WeakMap<Host, Map<number, Known>>();

/** Reads the head, and only the pages that this process has not seen as they now are. Undefined if the folder is gone. */
export async function readIndex(
  { store, host }: Platform,
  address: string,
  id: number,
): Promise<FolderIndex | undefined> {
  const known = knownBy.get(host) ?? new Map<number, Known>();
  knownBy.set(host, known);
  const before = known.get(id);
  const row = await store.get(headKey(address, id));
  if (!row) return void known.delete(id);
  const { data: head, revision } = row;
  if (before?.revision === revision) return before;
  // A table that has been restored can be behind what is known.
  const isAhead = before?.birth === head.birth && before.version >= head.since && before.version < head.version;
  const pages = isAhead ? await catchUp(store, id, head, before) : await readAll(store, id);
  const entries: Entry[] = [];
  for (const page of [...pages.keys()].sort((a, b) => a - b)) {
    // Pages are read one after another. Of mail that came meanwhile, a higher UID could show before a lower one.
    for (const entry of pages.get(page)!) if (entry.uid < head.uidNext) entries.push(entry);
  }
  const index = { birth: head.birth, revision, version: head.version, uidNext: head.uidNext, entries, pages };
  known.delete(id);
  known.set(id, index);
  forgetOldest(known);
  return index;
}

async function readAll(store: Store, id: number): Promise<Map<number, readonly Entry[]>> {
  const pages = new Map<number, readonly Entry[]>();
  for await (const rows of scanPages<Page>(store, { pk: indexPartition(id) }))
    for (const { key, data } of rows) pages.set(Number(key.sk), entriesOf(data));
  return pages;
}

async function catchUp(store: Store, id: number, head: Head, before: Known): Promise<Map<number, readonly Entry[]>> {
  const changed = head.touched.filter(([, version]) => version > before.version).map(([page]) => page);
  const rows = await store.getMany(changed.map((page) => pageKey(id, page)));
  const pages = new Map(before.pages);
  changed.forEach((page, at) => (rows[at] ? pages.set(page, entriesOf(rows[at].data)) : pages.delete(page)));
  return pages;
}

function forgetOldest(known: Map<number, Known>): void {
  let held = 0;
  for (const { entries } of known.values()) held += entries.length;
  for (const [id, { entries }] of known) {
    if (known.size === 1 || (held <= MAX_KNOWN_ENTRIES && known.size <= MAX_KNOWN_FOLDERS)) return;
    known.delete(id);
    held -= entries.length;
  }
}

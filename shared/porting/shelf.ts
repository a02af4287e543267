import type { Access } from '../platform/access.ts';
import type { Platform } from '../platform/platform.ts';
import { scan, take } from '../platform/store/scan.ts';
import { put, remove, type Key, type Store, type Write } from '../platform/store/store.ts';
import { csvLine, type Cell } from '../platform/tabular/write-csv.ts';
import { dueArea, schedule } from '../platform/tasks/due-rows.ts';
import type { Task } from '../platform/tasks/task.ts';
import type { Instant } from '../platform/time/instant.ts';

// The files that a country publishes, for everyone or for one participant.

export interface Shelved {
  /** It must match `SHELVED_NAME`. */
  readonly name: string;
  readonly kind: 'daily' | 'full' | 'answer';
  /** The only participant that may fetch it. */
  readonly party?: string;
  readonly madeAt: Instant;
  readonly records: number;
  /** When it is deleted. */
  readonly until?: Instant;
}

export const SHELVED_NAME = /^\w[\w.-]{0,199}$/;

const EXPIRY = 'file-expiry';
const CHUNK_CHARACTERS = 256 * 1024;

const shelfArea = (service: string): string => `${service}.shelf`;
const shelfFolder = (service: string): string => `${service}/files/`;
const shelfOf = (party: string | undefined): string => (party === undefined ? 'all' : `for-${party}`);

export const shelfWriting = (service: string): Access => ({
  writes: [shelfArea(service), dueArea(service)],
  writesFiles: [shelfFolder(service)],
});

type Named = Pick<Shelved, 'name' | 'party'>;

const keyOf = (service: string, { name, party }: Named): Key<Shelved> => ({
  pk: `${shelfArea(service)}#${shelfOf(party)}`,
  sk: name,
});

export const pathOnShelf = (service: string, { name, party }: Named): string =>
  `${shelfFolder(service)}${shelfOf(party)}/${name}`;

/** Stores a CSV file as its rows come. Nobody can fetch it until `writes` are committed, and it is safe to repeat. */
export async function shelveCsv(
  { files }: Platform,
  service: string,
  file: Omit<Shelved, 'records'>,
  header: readonly string[],
  rows: AsyncIterable<readonly Cell[]> | Iterable<readonly Cell[]>,
): Promise<{ records: number; writes: Write[] }> {
  let records = 0;
  async function* chunks(): AsyncGenerator<Buffer> {
    let text = csvLine(header);
    for await (const cells of rows) {
      records++;
      text += csvLine(cells);
      if (text.length < CHUNK_CHARACTERS) continue;
      yield Buffer.from(text);
      text = '';
    }
    yield Buffer.from(text);
  }
  await files.write(pathOnShelf(service, file), chunks());
  const { name, party, until } = file;
  const expiry = (at: Instant): Write =>
    schedule({ service, lane: 'hub', at, kind: EXPIRY, id: `${name}#${shelfOf(party)}` }, { name, party });
  return { records, writes: [put(keyOf(service, file), { ...file, records }), ...(until ? [expiry(until)] : [])] };
}

export const shelfExpiry = ({ store, files }: Platform, service: string): Task<Named> => ({
  kind: EXPIRY,
  async run(file, { at }) {
    const row = await store.get(keyOf(service, file));
    // A newer file may have taken the name.
    if (row && (row.data.until ?? Infinity) > at) return;
    if (row) await store.write([remove(row.key, row.revision)]);
    await files.delete(pathOnShelf(service, file));
  },
});

/** Everyone's files and the party's own, newest first. */
export async function filesFor(store: Store, service: string, party?: string): Promise<Shelved[]> {
  const shelves = await Promise.all(
    [...new Set([undefined, party])].map((one) =>
      take(scan<Shelved>(store, { pk: keyOf(service, { name: '', party: one }).pk })),
    ),
  );
  return shelves
    .flat()
    .map(({ data }) => data)
    .sort((a, b) => b.madeAt - a.madeAt);
}

export async function findFile(store: Store, service: string, { name, party }: Named): Promise<Shelved | undefined> {
  const rows = await store.getMany([...new Set([party, undefined])].map((one) => keyOf(service, { name, party: one })));
  return rows.find(Boolean)?.data;
}

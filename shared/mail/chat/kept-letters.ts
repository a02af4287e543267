import type { Access } from '../../platform/access.ts';
import { chunksOf, mapInParallel } from '../../platform/batches.ts';
import { Problem } from '../../platform/http/problem.ts';
import { inTurn, type Host } from '../../platform/platform.ts';
import { MAX_WRITES } from '../../platform/store/limits.ts';
import { scanPages } from '../../platform/store/scan.ts';
import { retryOnConflict } from '../../platform/store/retry.ts';
import { put, remove, type Key } from '../../platform/store/store.ts';
import { batchesOf, readContents } from '../contents.ts';
import type { Mailstore } from '../folders/mailstore.ts';
import type { Entry, Folder } from '../folders/rows.ts';
import { MAIL } from '../service.ts';
import type { Held, Shelf } from './account.ts';
import { abridge, type Letter } from './letter.ts';
import { readMail } from './read/read-letter.ts';

export const CHAT_AREA = `${MAIL}.chat`;
export const KEEPING_LETTERS: Access = { writes: [CHAT_AREA] };

/** Raise it when the reader changes what it gives. Mail is then read again. */
const READER = 1;
// Some 60 MB. The folders that were read longest ago are forgotten first.
const MAX_REMEMBERED = 60_000;
const BATCHES_AT_ONCE = 4;

interface Kept {
  readonly reader: number;
  readonly letter: Letter;
}

export const letterPartition = (address: string, shelf: Shelf): string => `${CHAT_AREA}#${address}#${shelf}`;

/** What has been done is kept, so the same request again goes on from there. */
export const stillReading = (left: number): Problem =>
  new Problem(503, `Chat has yet to read ${left} messages of this mailbox. Ask again, and it goes on from there.`, {
    left,
  });

const remembered = new WeakMap<Host, Map<string, Map<string, Letter>>>();

function memoryOf(host: Host, pk: string): Map<string, Letter> {
  const folders = remembered.get(host) ?? new Map<string, Map<string, Letter>>();
  const letters = folders.get(pk) ?? new Map<string, Letter>();
  folders.delete(pk);
  let held = [...folders.values()].reduce((sum, { size }) => sum + size + 1, letters.size);
  for (const [name, { size }] of folders) if (held > MAX_REMEMBERED && folders.delete(name)) held -= size + 1;
  remembered.set(host, folders.set(pk, letters));
  return letters;
}

/**
 * A folder's letters: from memory, else from rows, else from the mail itself. The rows may be deleted at any time.
 * @param giveUpAt on real time
 */
export function keptLetters(mailstore: Mailstore, shelf: Shelf, folder: Folder, giveUpAt = Infinity): Promise<Held[]> {
  const { platform } = mailstore;
  const { store, host } = platform;
  const pk = letterPartition(mailstore.mailbox.address, shelf);
  const keyOf = (id: string): Key<Kept> => ({ pk, sk: id });

  async function read(batch: readonly Entry[], letters: Map<string, Letter>): Promise<void> {
    const rows = (await readContents(platform, batch)).flatMap((bytes, at) => {
      const { id, receivedAt } = batch[at]!;
      const json = bytes && JSON.stringify(abridge(readMail(bytes, receivedAt).letter));
      // By way of JSON, so that no slice of the mail stays in memory with it.
      return json ? [{ id, letter: JSON.parse(json) as Letter, size: Buffer.byteLength(json) }] : [];
    });
    for (const some of batchesOf(rows, 3 * 1024 * 1024, MAX_WRITES))
      await retryOnConflict(() =>
        store.write(some.map(({ id, letter }) => put(keyOf(id), { reader: READER, letter }))),
      );
    for (const { id, letter } of rows) letters.set(id, letter);
  }

  return inTurn(host, pk, async () => {
    const { entries } = await mailstore.index(folder);
    const [letters, present] = [memoryOf(host, pk), new Set(entries.map(({ id }) => id))];
    const lacking = (): Entry[] => entries.filter(({ id }) => !letters.has(id));
    const gone = new Set([...letters.keys()].filter((id) => !present.has(id)));
    // Ids sort by age, so a process that is up to date reads only the last few rows.
    const from =
      letters.size === 0
        ? ''
        : lacking()
            .map(({ id }) => id)
            .sort()[0];
    for await (const rows of from === undefined ? [] : scanPages<Kept>(store, { pk, from: from || undefined })) {
      for (const { key, data } of rows) {
        if (!present.has(key.sk)) gone.add(key.sk);
        else if (data.reader === READER) letters.set(key.sk, data.letter);
      }
      if (Date.now() > giveUpAt && rows.length > 0) break;
    }
    const batches = [...batchesOf(lacking())].map((batch, at) => ({ batch, at }));
    await mapInParallel(batches, BATCHES_AT_ONCE, async ({ batch, at }) => {
      if (at > 0 && Date.now() > giveUpAt) throw stillReading(lacking().length);
      await read(batch, letters);
    });
    for (const ids of chunksOf([...gone], MAX_WRITES)) {
      if (Date.now() > giveUpAt) break;
      await retryOnConflict(() => store.write(ids.map((id) => remove(keyOf(id)))));
      for (const id of ids) letters.delete(id);
    }
    return entries.flatMap(({ id, uid, flags }) => (letters.has(id) ? { uid, flags, letter: letters.get(id)! } : []));
  });
}

import { joinAccess, type Access } from '../../../platform/access.ts';
import { chunksOf, mapInParallel } from '../../../platform/batches.ts';
import type { Platform } from '../../../platform/platform.ts';
import { SortedLines } from '../../../platform/sorted-lines.ts';
import { MAX_WRITES } from '../../../platform/store/limits.ts';
import { scan, sortable, take } from '../../../platform/store/scan.ts';
import { put, remove, type Store, type Write } from '../../../platform/store/store.ts';
import { STEP_MS, type Job } from '../../../platform/tasks/jobs.ts';
import { readBlock, readWithdrawal } from '../wire/blocks.ts';
import { Malformed } from '../wire/fields.ts';
import { readFileName } from '../wire/file-names.ts';
import { KEEPING, keptFiles, keptKey, linesOf, LOAD, type KeptFile } from './files.ts';
import { isStandIn, namedBy, pagesOver, type Page } from './pages.ts';
import { BLOCKS_HEAD, BLOCKS_PARTITION, LOG_AREA, logPartitionOf, OPEN_AREA, openKey, type LogRow } from './rows.ts';

export const LOADING: Access = joinAccess(KEEPING, { writes: [LOG_AREA, OPEN_AREA] });

// JSON takes six bytes for a character at worst, so fifty such rows still fit a transaction.
const ROW_CHARACTERS = 12_000;
const WIDTH = 16;
// What is sorted in memory at a time. Most files are small, and the least holds 500 of the longest lines.
const [LEAST_RUN_BYTES, MOST_RUN_BYTES] = [600_000, 32_000_000];

interface Loading {
  readonly file: KeptFile;
  /** The last page that is done. */
  readonly after?: Page;
}

/** A file's lines on one page. */
interface Share {
  readonly page: Page;
  readonly texts: string[];
  isWide?: true;
}

/** Adds a whole file's lines to the log. A row's key follows from its file, so a step that runs again adds nothing twice. */
export const loadJob = (platform: Platform, stepMs = STEP_MS / 2): Job<Loading> => ({
  kind: LOAD,
  async step({ file, after = '' }, report) {
    const stopAt = Date.now() + stepMs;
    const [tally, repeatsOne] = [{ malformed: 0 }, await followsResponse(platform.store, file)];
    let loaded = 0;
    if (file.source.startsWith('block')) tally.malformed = await loadBlocks(platform, file);
    else if (file.lines > 0)
      for await (const shares of sharesOf(platform, file, after, tally)) {
        await loadShares(platform.store, file, shares, repeatsOne);
        const progress = Math.min(
          0.99,
          (loaded += shares.reduce((sum, { texts }) => sum + texts.length, 0)) / file.lines,
        );
        if (Date.now() > stopAt) return { next: { file, after: shares.at(-1)!.page }, progress };
        await report(progress);
      }
    return {
      result: { lines: file.lines, ...tally },
      writes: [put(keptKey(file.author, file.id), { ...file, isLoaded: true })],
    };
  },
});

/** In order of page, whatever the file's own order. */
async function* sharesOf(
  platform: Platform,
  file: KeptFile,
  after: Page,
  tally: { malformed: number },
): AsyncGenerator<Share[]> {
  const sorter = new SortedLines(Math.min(MOST_RUN_BYTES, LEAST_RUN_BYTES + 64 * file.lines));
  try {
    for await (const lines of linesOf(platform, file)) {
      const filed: string[] = [];
      for (const { text } of lines) {
        const named = namedBy({ source: file.source, text });
        if (isStandIn(named[0]!)) tally.malformed++;
        const pages = named.length === 1 ? pagesOver(named[0]!) : named.flatMap(pagesOver);
        const mark = pages.some((page) => page !== pages[0]) ? '+' : ' ';
        for (const page of pages.length > 1 ? new Set(pages) : pages) if (page > after) filed.push(page + mark + text);
      }
      for (const some of chunksOf(filed, 500)) await sorter.add(some);
    }
    let shares: Share[] = [];
    for await (const lines of sorter.sorted()) {
      for (const line of lines) {
        if (!line.startsWith(shares.at(-1)?.page ?? '-')) shares.push({ page: line.slice(0, 10), texts: [] });
        shares.at(-1)!.texts.push(line.slice(11));
        if (line[10] === '+') shares.at(-1)!.isWide = true;
      }
      // The last page may go on.
      if (shares.length > 1) yield shares.slice(0, -1);
      shares = shares.slice(-1);
    }
    if (shares.length > 0) yield shares;
  } finally {
    await sorter.close();
  }
}

function rowsOf({ author, source, day, name }: KeptFile, texts: readonly string[], isWide?: true): LogRow[] {
  const chunks: string[][] = [];
  let room = 0;
  for (const text of texts) {
    if ((room -= text.length + 1) < 0) [chunks[chunks.length], room] = [[], ROW_CHARACTERS - text.length];
    chunks.at(-1)!.push(text);
  }
  const asked = source === 'response' ? readFileName(name)!.day : undefined;
  return chunks.map((lines) => ({ author, source, day, asked, file: name, lines: lines.join('\r'), isWide }));
}

async function loadShares(store: Store, file: KeptFile, shares: readonly Share[], repeatsOne: boolean): Promise<void> {
  const added = shares.flatMap(({ page, texts, isWide }) =>
    rowsOf(file, texts, isWide).map((row, at) => {
      const key = { pk: logPartitionOf(page), sk: `${page}#${file.author}#${file.id}#${at}` };
      return { page, write: put(key, row) };
    }),
  );
  await mapInParallel(chunksOf(added, MAX_WRITES / 2), WIDTH, (some) =>
    store.write([
      ...some.map(({ write }) => write),
      ...[...new Set(some.map(({ page }) => page))].map((page) => put(openKey(page), null)),
    ]),
  );
  if (!repeatsOne) return;
  const pruned = await mapInParallel(shares, WIDTH, (share) => pruning(store, file, share));
  await mapInParallel(chunksOf(pruned.flat(), MAX_WRITES / 2), WIDTH, (some) => store.write(some));
}

/**
 * A peer's whole stock may be asked for again and again, and must not lie in the log once for each time. A line of a later
 * response does all that an earlier one's did, so the earlier goes. Its row sorts first, so no reader can miss both.
 */
async function pruning(store: Store, file: KeptFile, { page, texts }: Share): Promise<Write[]> {
  const [prefix, repeated] = [`${page}#${file.author}#`, new Set(texts)];
  const earlier = await take(scan<LogRow>(store, { pk: logPartitionOf(page), from: prefix, to: prefix + file.id }));
  return earlier.flatMap(({ key, data }) => {
    if (data.source !== 'response' || data.day > file.day) return [];
    const lines = data.lines
      .split('\r')
      .filter((text) => !repeated.has(text))
      .join('\r');
    return lines === data.lines ? [] : lines ? put(key, { ...data, lines }) : remove(key);
  });
}

async function followsResponse(store: Store, file: KeptFile): Promise<boolean> {
  if (file.source === 'response')
    for await (const { source } of keptFiles(store, file.author, undefined, file.id))
      if (source === 'response') return true;
  return false;
}

/** Gives the count of malformed lines. */
async function loadBlocks(platform: Platform, file: KeptFile): Promise<number> {
  const texts: string[] = [];
  for await (const lines of linesOf(platform, file)) for (const { text } of lines) texts.push(text);
  const writes = rowsOf(file, texts).map((row, at): Write =>
    put({ pk: BLOCKS_PARTITION, sk: `${file.author}#${file.id}#${sortable(at, 6)}` }, row),
  );
  for (const some of chunksOf(writes, MAX_WRITES / 2)) await platform.store.write([...some, put(BLOCKS_HEAD, null)]);
  const read = file.source === 'blocks' ? readBlock : readWithdrawal;
  return texts.filter((text) => read(text) instanceof Malformed).length;
}

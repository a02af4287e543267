import { joinAccess, type Access } from '../../../platform/access.ts';
import { chunksOf, mapInParallel } from '../../../platform/batches.ts';
import type { Platform } from '../../../platform/platform.ts';
import { SortedLines } from '../../../platform/sorted-lines.ts';
import { MAX_WRITES } from '../../../platform/store/limits.ts';
import { sortable } from '../../../platform/store/scan.ts';
import { put, type Store, type Write } from '../../../platform/store/store.ts';
import { STEP_MS, type Job } from '../../../platform/tasks/jobs.ts';
import { readBlock, readWithdrawal } from '../wire/blocks.ts';
import { Malformed } from '../wire/fields.ts';
import { readRecord } from '../wire/records.ts';
import { KEEPING, keptKey, linesOf, LOAD, type KeptFile } from './files.ts';
import { isStandIn, namedBy, pagesOver, type Page } from './pages.ts';
import { readPage } from './reader.ts';
import {
  BLOCKS_HEAD,
  BLOCKS_PARTITION,
  entriesIn,
  LOG_AREA,
  logPartitionOf,
  OPEN_AREA,
  openKey,
  type LogRow,
} from './rows.ts';

export const LOADING: Access = joinAccess(KEEPING, { writes: [LOG_AREA, OPEN_AREA] });

// JSON takes six bytes for a character at worst, so fifty such rows still fit a transaction.
const ROW_CHARACTERS = 12_000;
const WIDTH = 16;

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
    const tally = { malformed: 0 };
    let loaded = 0;
    if (file.source.startsWith('block')) tally.malformed = await loadBlocks(platform, file);
    else if (file.lines > 0)
      for await (const shares of sharesOf(platform, file, after, tally)) {
        await loadShares(platform.store, file, shares);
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
  const sorter = new SortedLines();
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
      for (const some of chunksOf(filed, 20_000)) await sorter.add(some);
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
  return chunks.map((lines) => ({ author, source, day, file: name, lines: lines.join('\r'), isWide }));
}

async function loadShares(store: Store, file: KeptFile, shares: readonly Share[]): Promise<void> {
  const rows = await mapInParallel(shares, WIDTH, async ({ page, texts, isWide }) => {
    const news = file.source === 'response' ? await withoutKnown(store, file, page, texts) : texts;
    return rowsOf(file, news, isWide).map((row, at) => {
      const key = { pk: logPartitionOf(page), sk: `${page}#${file.author}#${file.id}#${at}` };
      return { page, write: put(key, row) };
    });
  });
  await mapInParallel(chunksOf(rows.flat(), MAX_WRITES / 2), WIDTH, (some) =>
    store.write([
      ...some.map(({ write }) => write),
      ...[...new Set(some.map(({ page }) => page))].map((page) => put(openKey(page), null)),
    ]),
  );
}

/** A peer's whole stock may be asked for again and again, and must not lie in the log once for each time. */
async function withoutKnown(store: Store, file: KeptFile, page: Page, texts: string[]): Promise<string[]> {
  const earlier = (await readPage(store, page)).rows.filter(
    ({ source, author, day, file: name }) =>
      source === 'response' && author === file.author && (day !== file.day || name !== file.name),
  );
  if (earlier.length === 0) return texts;
  const known = new Set<string>();
  for (const { text, day } of entriesIn(earlier)) {
    const record = readRecord(text);
    // One that came before its own date was set aside, and counts this time.
    if (record instanceof Malformed || record.date <= day) known.add(text);
  }
  return texts.filter((text) => !known.has(text));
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

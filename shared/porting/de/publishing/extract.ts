import type { Access } from '../../../platform/access.ts';
import type { Files } from '../../../platform/files.ts';
import type { Platform } from '../../../platform/platform.ts';
import { STEP_MS } from '../../../platform/tasks/jobs.ts';
import type { Day } from '../../../platform/time/zone.ts';
import { blocksAt } from '../log/blocks.ts';
import { keptFiles, linesOf } from '../log/files.ts';
import { namedBy, pageOf, pagesOver, type Page } from '../log/pages.ts';
import { readPage, shareOfPage, walkLog, type LogPage } from '../log/reader.ts';
import { isAway } from '../look-up.ts';
import { registerOf } from '../rules/register.ts';
import { stockOf } from '../rules/stock.ts';
import { DE, today } from '../service.ts';
import { ruzBegan } from '../settings.ts';
import type { FileName } from '../wire/file-names.ts';
import { bytesOf, packed, trailerOf } from '../wire/files.ts';
import { writeRecord } from '../wire/records.ts';

/** A walk through the log that writes an operator's stock, or else the whole register, one part a step. */
export interface Extract {
  /** Names the folder of its parts. */
  readonly id: string;
  readonly stock?: { readonly operator: string; readonly since?: Day };
  readonly parts?: number;
  readonly lines?: number;
  /** The last page of the parts so far. */
  readonly after?: Page;
  readonly isDone?: boolean;
}

const PART_FOLDER = `${DE}/parts/`;
export const EXTRACTING: Access = { writesFiles: [PART_FOLDER] };
const LINES_A_CHUNK = 5000;

/** The pages that an operator's files have touched since a day. */
async function* pagesSince(platform: Platform, operator: string, since: Day, after = ''): AsyncGenerator<LogPage> {
  const pages = new Set<Page>();
  for await (const file of keptFiles(platform.store, operator)) {
    if (file.day < since || file.lines === 0 || file.source.startsWith('block')) continue;
    for await (const lines of linesOf(platform, file))
      for (const { text } of lines)
        for (const page of namedBy({ source: file.source, text }).flatMap(pagesOver)) pages.add(page);
  }
  for (const page of [...pages].sort()) if (page > after) yield readPage(platform.store, page);
}

export async function extractPart(platform: Platform, extract: Extract, stepMs = STEP_MS / 2): Promise<Extract> {
  const { store, files } = platform;
  const { id, stock, parts = 0 } = extract;
  const [stopAt, facts] = [Date.now() + stepMs, await blocksAt(platform)];
  const earliest = await ruzBegan(store, await today(platform));
  let { lines: count = 0, after } = extract;
  let isDone = true;

  /** A range that spans pages is written with the first. */
  async function linesOn(page: LogPage): Promise<string[]> {
    if (stock && !page.rows.some(({ author, source }) => author === stock.operator || source === 'correction'))
      return [];
    const register = registerOf(await shareOfPage(store, page), facts);
    const startsHere = ({ from }: { from: string }): boolean => pageOf(from) === page.page;
    if (stock) return stockOf(stock.operator, register, earliest, stock.since).filter(startsHere).map(writeRecord);
    return register.routes
      .filter((route) => startsHere(route) && isAway(route, facts))
      .map(({ from, to, pair: { p } }) => `${from},${to},${p.record.gaining},${p.record.date}`);
  }

  async function* content(): AsyncGenerator<Buffer> {
    const since = stock?.since && (stock.since > earliest ? stock.since : earliest);
    const lines: string[] = [];
    const chunk = (): Buffer => {
      count += lines.length;
      return stock
        ? bytesOf(lines.splice(0))
        : Buffer.from(
            lines
              .splice(0)
              .map((line) => `${line}\r\n`)
              .join(''),
          );
    };
    for await (const page of since ? pagesSince(platform, stock.operator, since, after) : walkLog(store, after)) {
      for (const line of await linesOn(page)) lines.push(line);
      after = page.page;
      if (lines.length >= LINES_A_CHUNK) yield chunk();
      if (!(isDone = Date.now() <= stopAt)) break;
    }
    yield chunk();
  }

  await files.write(`${PART_FOLDER}${id}/${parts}`, content());
  return { id, stock, parts: parts + 1, lines: count, after, isDone };
}

async function* partsOf(files: Files, { id, parts = 0 }: Extract): AsyncGenerator<Uint8Array> {
  for (let part = 0; part < parts; part++) {
    const content = await files.stream(`${PART_FOLDER}${id}/${part}`);
    if (!content) throw new Error(`Part ${part} of ${PART_FOLDER}${id} is missing from the file store.`);
    yield* content;
  }
}

/** A stock as a response file, or the register as CSV. */
export function fileOf(files: Files, extract: Extract, name: FileName): AsyncIterable<Uint8Array> {
  async function* whole(): AsyncGenerator<Uint8Array> {
    if (!extract.stock) yield Buffer.from('from,to,operator,since\r\n');
    yield* partsOf(files, extract);
    if (extract.stock) yield trailerOf(name, extract.lines ?? 0);
  }
  return packed(whole(), name);
}

export async function dropParts(files: Files, id: string): Promise<void> {
  for (const path of await files.list(`${PART_FOLDER}${id}/`)) await files.delete(path);
}

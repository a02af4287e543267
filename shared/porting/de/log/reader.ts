import { scan, scanMerged, take } from '../../../platform/store/scan.ts';
import type { Store } from '../../../platform/store/store.ts';
import { normalised, overlap, without, type NumberRange } from '../../number-ranges.ts';
import type { Entry } from '../rules/log.ts';
import { namedBy, numbersOn, pagesOver, type Page } from './pages.ts';
import { entriesIn, LOG_PARTITIONS, logPartitionOf, type LogRow } from './rows.ts';

export interface LogPage {
  readonly page: Page;
  readonly rows: readonly LogRow[];
}

type Filed = Entry & { readonly named: readonly NumberRange[] };

export async function readPage(store: Store, page: Page): Promise<LogPage> {
  const rows = await take(scan<LogRow>(store, { pk: logPartitionOf(page), prefix: `${page}#` }));
  return { page, rows: rows.map(({ data }) => data) };
}

/** Every page that has a line, in order. */
export async function* walkLog(store: Store, after?: Page): AsyncGenerator<LogPage> {
  let current: { page: Page; rows: LogRow[] } | undefined;
  for await (const { key, data } of scanMerged<LogRow>(store, LOG_PARTITIONS, { from: after && `${after}$` })) {
    const page = key.sk.slice(0, key.sk.indexOf('#'));
    if (current && current.page !== page) yield current;
    if (current?.page !== page) current = { page, rows: [] };
    current.rows.push(data);
  }
  if (current) yield current;
}

/** Gives the shares of the log that the rules ask for. It reads each page once, so make one for each piece of work. */
export class LogReader {
  readonly #store: Store;
  readonly #pages = new Map<Page, Promise<Filed[]>>();

  constructor(store: Store) {
    this.#store = store;
  }

  /** Every entry that names any of the numbers, and any of those entries' numbers in turn. */
  async shareOf(numbers: readonly NumberRange[]): Promise<Entry[]> {
    const share: Filed[] = [];
    for (let [covered, wanted] = [[] as NumberRange[], normalised(numbers)]; wanted.length > 0;) {
      const pages = await Promise.all([...new Set(wanted.flatMap(pagesOver))].map((page) => this.#read(page)));
      const found = pages
        .flat()
        .filter(({ named }) => named.some((one) => wanted.some((other) => overlap(one, other))));
      for (const entry of found) share.push(entry);
      covered = [...covered, ...wanted];
      wanted = without(
        found.flatMap(({ named }) => named),
        covered,
      );
    }
    return share;
  }

  #read(page: Page): Promise<Filed[]> {
    const filed =
      this.#pages.get(page) ??
      readPage(this.#store, page).then(({ rows }) => entriesIn(rows).map((one) => ({ ...one, named: namedBy(one) })));
    this.#pages.set(page, filed);
    return filed;
  }
}

/** The share that decides all of a page's numbers. */
export const shareOfPage = async (store: Store, { page, rows }: LogPage): Promise<Entry[]> =>
  rows.some(({ isWide }) => isWide) ? new LogReader(store).shareOf([numbersOn(page)]) : entriesIn(rows);

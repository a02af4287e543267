import { chunksOf, mapInParallel } from '../platform/batches.ts';
import { MAX_WRITES } from '../platform/store/limits.ts';
import { lastRow, scan, scanPages, sortable } from '../platform/store/scan.ts';
import { put, type Row, type Store, type Write } from '../platform/store/store.ts';
import type { Instant } from '../platform/time/instant.ts';
import { blockOf, byBlock, rowsOf, spansOf, TAIL, tailOf } from './blocks.ts';
import { compareNumbers, normalised, numbersIn, single, type NumberRange } from './number-ranges.ts';
import { isSheet, Sheets, type Draft, type NumberEntry, type RegisterEntry, type Shorthand } from './sheets.ts';

export type { NumberEntry, RegisterEntry, Shorthand };

export const registerArea = (service: string): string => `${service}.register`;

const sinceOf = ({ key }: Row<unknown>): Instant => Number(key.sk.slice(TAIL + 1));

/** By number, then oldest first. Where a sheet and a row have the same number and instant, the row's entry stands. */
const merged = <S>(ofSheets: readonly NumberEntry<S>[], ofRows: readonly NumberEntry<S>[]): NumberEntry<S>[] =>
  ofSheets
    .concat(ofRows)
    .sort((a, b) => compareNumbers(a.number, b.number) || a.since - b.since)
    .filter(({ number, since }, index, all) => all[index + 1]?.since !== since || all[index + 1]!.number !== number);

/** The same entry for each number of the ranges. */
export const entriesFor = <S>(ranges: readonly NumberRange[], { since, serving }: RegisterEntry<S>): NumberEntry<S>[] =>
  Array.from(numbersIn(ranges), (number) => ({ number, since, serving }));

/** Each number's last entry that takes effect by an instant, from entries by number and oldest first. */
export const latestOf = <S>(entries: readonly NumberEntry<S>[], instant: Instant): NumberEntry<S>[] =>
  entries.filter(({ number, since }, index) => {
    const next = entries[index + 1];
    return since <= instant && (next?.number !== number || next.since > instant);
  });

/** Who serves each number, and who did. An entry takes effect at its instant, so an activation needs no job. */
export class Register<S> {
  readonly #store: Store;
  readonly #area: string;
  readonly #sheets: Sheets<S>;

  constructor(store: Store, service: string, shorthand: Shorthand<S>) {
    this.#store = store;
    this.#area = registerArea(service);
    this.#sheets = new Sheets(store, (block) => this.#partition(block), shorthand);
  }

  /** Undefined if the number had no entry yet. */
  async at(number: string, instant: Instant): Promise<S | undefined> {
    const tail = tailOf(number);
    const [row, loaded] = await Promise.all([
      lastRow<S>(this.#store, {
        pk: this.#partition(blockOf(number)),
        from: `${tail}#`,
        to: `${tail}#${sortable(instant)}`,
      }),
      this.#sheets.of(number),
    ]);
    let last: RegisterEntry<S> | undefined = row && { since: sinceOf(row), serving: row.data };
    for (const entry of loaded) if (entry.since <= instant && (!last || entry.since > last.since)) last = entry;
    return last?.serving;
  }

  /** As `at`, for every number of the ranges that had an entry. */
  async over(ranges: readonly NumberRange[], instant: Instant): Promise<Map<string, S>> {
    const latest = latestOf(await this.entriesOver(ranges), instant);
    return new Map(latest.map(({ number, serving }) => [number, serving]));
  }

  /** Oldest first, with any entry that has yet to take effect. */
  async history(number: string): Promise<RegisterEntry<S>[]> {
    return (await this.entriesOver([single(number)])).map(({ since, serving }) => ({ since, serving }));
  }

  /** The history of each number of the ranges, in order of number. */
  async entriesOver(ranges: readonly NumberRange[]): Promise<NumberEntry<S>[]> {
    const wanted = normalised(ranges);
    return merged(...(await Promise.all([this.#sheets.over(wanted), this.#inRows(wanted)])));
  }

  /** As `entriesOver`, for thousands of single numbers, which are in order. It keeps nothing of those between them. */
  async entriesAmong(numbers: readonly string[]): Promise<NumberEntry<S>[]> {
    const wanted = new Set(numbers);
    return merged(...(await Promise.all([this.#sheets.among(wanted), this.#inRows(spansOf(numbers), wanted)])));
  }

  /**
   * Safe to repeat. It can take many writes, so record ahead of `since`, while the numbers are locked. No number and
   * instant may come twice.
   */
  async record(entries: readonly NumberEntry<S>[]): Promise<void> {
    await this.#write(await this.writesOf(entries));
  }

  /** As `record`, but leaves the entries' own writes to the caller, who can commit a few together with their cause. */
  async writesOf(entries: readonly NumberEntry<S>[]): Promise<Write[]> {
    await this.#listBlocks(entries.map(({ number }) => blockOf(number)));
    return entries.map((entry) => this.#rowOf(entry));
  }

  /** As `record`, for entries by the million. It is quickest with neighbouring numbers, and replaces no entry. */
  async load(draft: Draft<S>): Promise<void> {
    await this.#listBlocks(draft.blocks());
    await this.#write((await this.#sheets.add(draft)).map((entry) => this.#rowOf(entry)));
  }

  /** Each number's last entry that takes effect by an instant, in order of number, starting after `after`. */
  async *latest(instant: Instant, after?: string): AsyncGenerator<NumberEntry<S>> {
    for await (const entries of this.entriesByBlock(after)) yield* latestOf(entries, instant);
  }

  /** As `entriesOver`, for all numbers after `after`, a block at a time. */
  async *entriesByBlock(after?: string): AsyncGenerator<NumberEntry<S>[]> {
    for await (const { key } of scan(this.#store, { pk: this.#blocks, from: after && blockOf(after), limit: 1000 })) {
      const block = key.sk;
      const isBegun = after !== undefined && block === blockOf(after);
      const [ofSheets, ofRows]: [NumberEntry<S>[], NumberEntry<S>[]] = [[], []];
      const query = { pk: this.#partition(block), from: isBegun ? `${tailOf(after)}$` : undefined };
      for await (const rows of scanPages<unknown>(this.#store, query)) {
        for (const row of rows) {
          if (isSheet(row)) ofSheets.push(...this.#sheets.entriesIn(block, row.data));
          else ofRows.push({ number: block + row.key.sk.slice(0, TAIL), since: sinceOf(row), serving: row.data as S });
        }
      }
      yield merged(isBegun ? ofSheets.filter(({ number }) => number > after) : ofSheets, ofRows);
    }
  }

  async #inRows(ranges: readonly NumberRange[], only?: ReadonlySet<string>): Promise<NumberEntry<S>[]> {
    const found = await mapInParallel([...byBlock(ranges)], 32, async ([block, pieces]) =>
      (await rowsOf<S>(this.#store, this.#partition(block), pieces)).filter(([number]) => !only || only.has(number)),
    );
    return found.flat().map(([number, row]) => ({ number, since: sinceOf(row), serving: row.data }));
  }

  /** Blocks are listed before their entries are written, so that no entry can be missing from a walk. */
  async #listBlocks(names: readonly string[]): Promise<void> {
    const blocks = [...new Set(names)].map((sk) => ({ pk: this.#blocks, sk }));
    const listed = await this.#store.getMany(blocks);
    await this.#write(blocks.filter((_, index) => !listed[index]).map((key) => put(key, null)));
  }

  #rowOf({ number, since, serving }: NumberEntry<S>): Write {
    return put({ pk: this.#partition(blockOf(number)), sk: `${tailOf(number)}#${sortable(since)}` }, serving);
  }

  #write(writes: readonly Write[]): Promise<unknown> {
    return mapInParallel(chunksOf(writes, MAX_WRITES), 64, (chunk) => this.#store.write(chunk));
  }

  get #blocks(): string {
    return this.#partition('blocks');
  }

  #partition(name: string): string {
    return `${this.#area}#${name}`;
  }
}

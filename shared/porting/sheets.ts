import { chunksOf, mapInParallel } from '../platform/batches.ts';
import { MAX_WRITES } from '../platform/store/limits.ts';
import { retryOnConflict } from '../platform/store/retry.ts';
import { put, unchanged, type Key, type Row, type Store, type Write } from '../platform/store/store.ts';
import { SECOND, type Instant } from '../platform/time/instant.ts';
import { TAIL, tailOf } from './blocks.ts';
import { offset, rangeHolding, type NumberRange } from './number-ranges.ts';

// A sheet is one row with the register's entries for many numbers, as text. Loading a country's numbers a row each is
// three to four times slower.

export interface RegisterEntry<S> {
  readonly since: Instant;
  readonly serving: S;
}

export interface NumberEntry<S> extends RegisterEntry<S> {
  readonly number: string;
}

/** How a sheet spells who serves a number. The text has no `;`. */
export interface Shorthand<S> {
  write(serving: S): string;
  read(text: string, since: Instant): S;
}

/** Sheets are for numbers that differ only in so many last `digits`. One is full once it has `room` characters. */
interface Level {
  readonly digits: number;
  readonly room: number;
}

// What a thousand's sheet cannot take goes to a hundred's. So sparse numbers share a row, and dense ones keep it small.
const THOUSANDS: Level = { digits: 3, room: 3500 };
const HUNDREDS: Level = { digits: 2, room: 16_000 };

const SHEET = 'sheet#';

/** Writers of entries with different stems never meet. */
export const stemOf = (number: string, { digits } = THOUSANDS): string => number.slice(0, -digits);

export const isSheet = (row: Row<unknown>): row is Row<string> => row.key.sk.startsWith(SHEET);

const isFull = (sheet: string | undefined, { room }: Level): boolean => sheet !== undefined && sheet.length >= room;

function stemsIn(ranges: readonly NumberRange[], level: Level): string[] {
  const stems = new Set<string>();
  for (const { from, to } of ranges) {
    const last = stemOf(to, level);
    for (let stem = stemOf(from, level); stem < last; stem = offset(stem, 1)) stems.add(stem);
    stems.add(last);
  }
  return [...stems];
}

const blockAt = (stem: string, { digits }: Level): string => stem.slice(0, digits - TAIL);

// An entry is `;TAIL,SECONDS,SHORTHAND`. Seconds are small integers, which are quicker to print and read than instants.
const entryTexts = (text: string): string[] => text.match(/;[^;]*/g) ?? [];
const headOf = (entry: string): string => entry.slice(0, entry.indexOf(',', TAIL + 2) + 1);

function extended(before: string, more: string, level: Level): { sheet: string; rest: string } {
  if (before === '' && !isFull(more, level)) return { sheet: more, rest: '' };
  let [sheet, rest] = [before, ''];
  for (const entry of entryTexts(more)) {
    if (before.includes(headOf(entry))) continue;
    if (isFull(sheet, level)) rest += entry;
    else sheet += entry;
  }
  return { sheet, rest };
}

/** Entries on their way into sheets. They become text at once, which spares the garbage collector. */
export class Draft<S> {
  readonly #shorthand: Shorthand<S>;
  readonly #texts = new Map<string, string>();
  #stem = '';
  #text = '';

  constructor(shorthand: Shorthand<S>) {
    this.#shorthand = shorthand;
  }

  /** No number and instant may come twice. */
  add({ number, since, serving }: NumberEntry<S>): void {
    const stem = stemOf(number);
    if (stem !== this.#stem) this.#join();
    this.#stem = stem;
    this.#text += `;${tailOf(number)},${since / SECOND},${this.#shorthand.write(serving)}`;
  }

  /** By stem. */
  texts(): ReadonlyMap<string, string> {
    this.#join();
    return this.#texts;
  }

  blocks(): string[] {
    return [...this.texts().keys()].map((stem) => blockAt(stem, THOUSANDS));
  }

  #join(): void {
    // Unlike `+`, this leaves one string and not a tree of pieces.
    if (this.#text !== '')
      this.#texts.set(this.#stem, [this.#texts.get(this.#stem) ?? '', ';', this.#text.slice(1)].join(''));
    this.#text = '';
  }
}

export class Sheets<S> {
  readonly #store: Store;
  readonly #partitionOf: (block: string) => string;
  readonly #shorthand: Shorthand<S>;

  constructor(store: Store, partitionOf: (block: string) => string, shorthand: Shorthand<S>) {
    this.#store = store;
    this.#partitionOf = partitionOf;
    this.#shorthand = shorthand;
  }

  /** One number's entries, in no order. */
  async of(number: string): Promise<NumberEntry<S>[]> {
    const entries: NumberEntry<S>[] = [];
    const start = `;${tailOf(number)},`;
    for (const level of [THOUSANDS, HUNDREDS]) {
      const sheet = (await this.#store.get(this.#key(stemOf(number, level), level)))?.data ?? '';
      for (let at = sheet.indexOf(start); at >= 0; at = sheet.indexOf(start, at + 1))
        entries.push(this.#entryAt(sheet, at, number));
      if (!isFull(sheet, level)) break;
    }
    return entries;
  }

  /** The entries of the ranges' numbers, in no order. The ranges are in order and do not overlap. */
  over(ranges: readonly NumberRange[]): Promise<NumberEntry<S>[]> {
    return this.#find(
      (level) => stemsIn(ranges, level),
      (number) => rangeHolding(ranges, number) !== undefined,
    );
  }

  /** The entries of these numbers, in no order. */
  among(numbers: ReadonlySet<string>): Promise<NumberEntry<S>[]> {
    return this.#find(
      (level) => [...new Set([...numbers].map((number) => stemOf(number, level)))],
      (number) => numbers.has(number),
    );
  }

  entriesIn(block: string, sheet: string, isWanted?: (number: string) => boolean): NumberEntry<S>[] {
    const entries: NumberEntry<S>[] = [];
    for (let at = sheet.indexOf(';'); at >= 0; at = sheet.indexOf(';', at + 1)) {
      const number = block + sheet.slice(at + 1, at + 1 + TAIL);
      if (!isWanted || isWanted(number)) entries.push(this.#entryAt(sheet, at, number));
    }
    return entries;
  }

  /** An entry that a sheet has for the same number and instant stands. Gives those that no sheet has room for. */
  async add(draft: Draft<S>): Promise<NumberEntry<S>[]> {
    // In this order, because a reader looks for a hundred's sheet only under a thousand's that is full.
    const below = new Map<string, string>();
    for (const [stem, text] of await this.#fill(draft.texts(), THOUSANDS)) {
      for (const entry of entryTexts(text)) {
        const hundred = stem + entry[1 + TAIL - THOUSANDS.digits]!;
        below.set(hundred, (below.get(hundred) ?? '') + entry);
      }
    }
    const left = await this.#fill(below, HUNDREDS);
    return left.flatMap(([stem, text]) => this.entriesIn(blockAt(stem, HUNDREDS), text));
  }

  async #find(stemsAt: (level: Level) => string[], isWanted: (number: string) => boolean): Promise<NumberEntry<S>[]> {
    const thousands = await this.#read(stemsAt(THOUSANDS), THOUSANDS);
    const full = new Set([...thousands].filter(([, { data }]) => isFull(data, THOUSANDS)).map(([stem]) => stem));
    const below = full.size > 0 ? stemsAt(HUNDREDS).filter((stem) => full.has(stem.slice(0, -1))) : [];
    const entriesOf = (sheets: Map<string, Row<string>>, level: Level): NumberEntry<S>[] =>
      [...sheets].flatMap(([stem, { data }]) => this.entriesIn(blockAt(stem, level), data, isWanted));
    return [...entriesOf(thousands, THOUSANDS), ...entriesOf(await this.#read(below, HUNDREDS), HUNDREDS)];
  }

  /** Adds each stem's text to its sheet, and gives what is left over. */
  async #fill(texts: ReadonlyMap<string, string>, level: Level): Promise<[stem: string, text: string][]> {
    const left = await mapInParallel(chunksOf([...texts.keys()], MAX_WRITES), 64, (stems) =>
      retryOnConflict(async () => {
        const sheets = await this.#read(stems, level);
        const [writes, unplaced]: [Write[], [string, string][]] = [[], []];
        for (const stem of stems) {
          const before = sheets.get(stem);
          const { sheet, rest } = extended(before?.data ?? '', texts.get(stem)!, level);
          if (sheet !== before?.data) writes.push(put(this.#key(stem, level), sheet, unchanged(before)));
          if (rest !== '') unplaced.push([stem, rest]);
        }
        await this.#store.write(writes);
        return unplaced;
      }),
    );
    return left.flat();
  }

  #entryAt(sheet: string, at: number, number: string): NumberEntry<S> {
    const start = at + TAIL + 2;
    const comma = sheet.indexOf(',', start);
    const end = sheet.indexOf(';', comma);
    const since = Math.round(Number(sheet.slice(start, comma)) * SECOND);
    return { number, since, serving: this.#shorthand.read(sheet.slice(comma + 1, end < 0 ? undefined : end), since) };
  }

  async #read(stems: readonly string[], level: Level): Promise<Map<string, Row<string>>> {
    const found = new Map<string, Row<string>>();
    if (stems.length === 0) return found;
    const rows = await this.#store.getMany(stems.map((stem) => this.#key(stem, level)));
    rows.forEach((row, index) => row && found.set(stems[index]!, row));
    return found;
  }

  #key(stem: string, level: Level): Key<string> {
    return { pk: this.#partitionOf(blockAt(stem, level)), sk: SHEET + stem.slice(level.digits - TAIL) };
  }
}

import { mapInParallel } from '../platform/batches.ts';
import { allShards, scan, scanMerged, shardOf, sortable, take } from '../platform/store/scan.ts';
import { put, remove, type Key, type Query, type Store, type Write } from '../platform/store/store.ts';
import type { Instant } from '../platform/time/instant.ts';
import { blockOf, byBlock, tailOf } from './blocks.ts';
import { adjoins, firstReaching, overlap, sorted, within, without, type NumberRange } from './number-ranges.ts';
import { registerArea } from './register.ts';

/** Who serves a range from an instant on. A later entry takes over just the numbers that the two share. */
export interface RangeEntry<S> extends NumberRange {
  readonly since: Instant;
  /** The country's own account. It also says when a range has gone back to its assignee. */
  readonly serving: S;
}

export interface Recorded<S> extends RangeEntry<S> {
  readonly caseId: string;
  /** Orders the entries that one number has for one instant. */
  readonly rank: number;
}

/** What a decision does to the register. Its ranges may touch a few blocks in all, since each takes two writes. */
export interface RegisterChange<S = unknown> {
  /** Takes back the case's own entries that touch these numbers, and have yet to take effect. */
  readonly withdraw?: readonly NumberRange[];
  readonly record?: readonly RangeEntry<S>[];
}

const SEVERAL = 'ranges';

const placeOf = (block: string): string => sortable(block.length, 2) + block;
const inForceOrder = <S>(a: Recorded<S>, b: Recorded<S>): number => a.since - b.since || a.rank - b.rank;
const cutTo = <S>(entry: Recorded<S>, { from, to }: NumberRange): Recorded<S> => ({ ...entry, from, to });

/** Whether `next` is the rest of an entry that a block's end has cut. */
const continues = <S>(piece: Recorded<S>, next: Recorded<S>): boolean =>
  adjoins(piece, next) &&
  piece.caseId === next.caseId &&
  piece.since === next.since &&
  JSON.stringify(piece.serving) === JSON.stringify(next.serving);

function joined<S>(pieces: readonly Recorded<S>[]): Recorded<S>[] {
  const whole: Recorded<S>[] = [];
  for (const piece of pieces) {
    const last = whole.at(-1);
    if (last && continues(last, piece)) whole[whole.length - 1] = { ...last, to: piece.to };
    else whole.push(piece);
  }
  return whole;
}

/** What is left of each entry at an instant, in order of number. */
export function inForce<S>(entries: readonly Recorded<S>[], instant: Instant): Recorded<S>[] {
  // In order and apart, so that each entry meets only its neighbours.
  const pieces: Recorded<S>[] = [];
  for (const entry of entries.filter(({ since }) => since <= instant).sort((a, b) => inForceOrder(b, a))) {
    const first = firstReaching(pieces, entry.from);
    let end = first;
    while (end < pieces.length && overlap(pieces[end]!, entry)) end++;
    const later = pieces.slice(first, end);
    const left = later.length === 0 ? [entry] : without([entry], later).map((range) => cutTo(entry, range));
    pieces.splice(first, later.length, ...sorted([...later, ...left]));
  }
  return joined(pieces);
}

/**
 * A register for a country that ports ranges one case at a time. An entry commits with its case, takes effect by itself,
 * and can be withdrawn until then. `Register` is for one whose numbers move by the night's batch, and come by the million.
 */
export class RangeRegister<S> {
  readonly #store: Store;
  readonly #area: string;

  constructor(store: Store, service: string) {
    this.#store = store;
    this.#area = registerArea(service);
  }

  /** The parts of the ranges that have an entry at an instant, in order of number. */
  async over(ranges: readonly NumberRange[], instant: Instant): Promise<Recorded<S>[]> {
    return inForce(await this.history(ranges), instant);
  }

  /** Every entry, cut to the ranges, oldest first. Some may have yet to take effect. */
  async history(ranges: readonly NumberRange[]): Promise<Recorded<S>[]> {
    const cut = (await this.#touching(ranges)).flatMap((entry) =>
      entry.from === entry.to ? [entry] : within([entry], ranges).map((range) => cutTo(entry, range)),
    );
    return joined(sorted(cut).sort(inForceOrder));
  }

  /** The entries in force, and those that have yet to take effect. */
  async presentOrComing(ranges: readonly NumberRange[], now: Instant): Promise<Recorded<S>[]> {
    const all = await this.history(ranges);
    return [...inForce(all, now), ...all.filter(({ since }) => since > now)];
  }

  /** As `over`, for all numbers, or for the blocks from that of `first` on. */
  async *everything(instant: Instant, first?: string): AsyncGenerator<Recorded<S>> {
    let held: Recorded<S>[] = [];
    for await (const entries of this.entriesByBlock(first)) {
      const pieces = joined([...held, ...inForce(entries, instant)]);
      held = pieces.splice(-1);
      yield* pieces;
    }
    yield* held;
  }

  /** Every entry of each block, in order of block. */
  async *entriesByBlock(first?: string): AsyncGenerator<Recorded<S>[]> {
    const from = first ? placeOf(blockOf(first)) : undefined;
    for await (const { data: block } of scan<string>(this.#store, { pk: this.#partition('blocks'), from, limit: 1000 }))
      yield await this.#read({ pk: this.#partition(block) });
  }

  /** The entries that take effect from one instant until just before another, in that order. */
  async *changes(from: Instant, until: Instant): AsyncGenerator<Recorded<S>> {
    const partitions = allShards.map((shard) => this.#partition(`time#${shard}`));
    let held: Recorded<S>[] = [];
    for await (const { data } of scanMerged<Recorded<S>>(this.#store, partitions, {
      from: sortable(from),
      to: sortable(until),
    })) {
      const pieces = joined([...held, data]);
      held = pieces.splice(-1);
      yield* pieces;
    }
    yield* held;
  }

  /** The rows of a change. Its case must hold the numbers, so that no other can write for them meanwhile. */
  async writesOf(caseId: string, { withdraw = [], record = [] }: RegisterChange<S>, now: Instant): Promise<Write[]> {
    const pieces = record.flatMap((entry) => [...byBlock([entry]).values()].map(([range]) => ({ ...entry, ...range })));
    const blocks = [...new Set(pieces.map(({ from }) => blockOf(from)))].map((block) => ({
      block,
      key: { pk: this.#partition('blocks'), sk: placeOf(block) },
    }));
    const [known, listed] = await Promise.all([
      this.#touching([...withdraw, ...record]),
      this.#store.getMany(blocks.map(({ key }) => key)),
    ]);
    const withdrawn = known.filter(
      (entry) => entry.caseId === caseId && entry.since > now && withdraw.some((range) => overlap(entry, range)),
    );
    const first = 1 + known.reduce((highest, { rank }) => Math.max(highest, rank), 0);
    const recorded: Recorded<S>[] = [];
    for (const { from, to, since, serving } of pieces) {
      const rank = first + recorded.filter((earlier) => overlap(earlier, { from, to })).length;
      recorded.push({ from, to, since, serving, caseId, rank });
    }
    return [
      ...withdrawn.flatMap((entry) => this.#keysOf(entry).map((key) => remove(key))),
      ...recorded.flatMap((entry) => this.#keysOf(entry).map((key) => put(key, entry))),
      ...blocks.flatMap(({ block, key }, index) => (listed[index] ? [] : [put(key, block)])),
    ];
  }

  /** A single number is filed under itself, so that a look-up reads only its own rows and its block's ranges. */
  #keysOf({ from, to, since, rank }: Recorded<S>): Key<Recorded<S>>[] {
    const [block, order] = [blockOf(from), `${sortable(since)}#${sortable(rank, 6)}`];
    return [
      {
        pk: this.#partition(block),
        sk: from === to ? `${tailOf(from)}#${order}` : `${SEVERAL}#${order}#${tailOf(from)}`,
      },
      { pk: this.#partition(`time#${shardOf(from)}`), sk: `${order}#${from}` },
    ];
  }

  async #touching(ranges: readonly NumberRange[]): Promise<Recorded<S>[]> {
    const found = await mapInParallel([...byBlock(ranges)], 32, async ([block, pieces]) => {
      const pk = this.#partition(block);
      const entries = await Promise.all([
        this.#read({ pk, from: tailOf(pieces[0]!.from), to: `${tailOf(pieces.at(-1)!.to)}$` }),
        this.#read({ pk, prefix: SEVERAL }),
      ]);
      return entries.flat().filter((entry) => {
        const next = pieces[firstReaching(pieces, entry.from)];
        return next !== undefined && overlap(entry, next);
      });
    });
    return found.flat();
  }

  async #read(query: Query): Promise<Recorded<S>[]> {
    return (await take(scan<Recorded<S>>(this.#store, query))).map(({ data }) => data);
  }

  #partition(name: string): string {
    return `${this.#area}#${name}`;
  }
}

import { firstWhere } from '../platform/first-where.ts';

interface Stretch<T> {
  readonly from: number;
  readonly to: number;
  readonly value: T;
}

/** Values for runs of whole numbers. A file's ranges can stand for 15 million IMEIs, which are too many for a map. */
export class Stretches<T> {
  /** In order, and not overlapping. */
  readonly #all: Stretch<T>[] = [];

  within(from: number, to: number): T[] {
    return this.#all.slice(...this.#placesOf(from, to)).map(({ value }) => value);
  }

  set(from: number, to: number, value: T): void {
    const [start, end] = this.#placesOf(from, to);
    const [first, last] = end > start ? [this.#all[start], this.#all[end - 1]] : [];
    const before = first && first.from < from ? [{ ...first, to: from - 1 }] : [];
    const after = last && last.to > to ? [{ ...last, from: to + 1 }] : [];
    this.#all.splice(start, end - start, ...before, { from, to, value }, ...after);
  }

  #placesOf(from: number, to: number): [start: number, end: number] {
    const all = this.#all;
    return [
      firstWhere(all.length, (index) => all[index]!.to >= from),
      firstWhere(all.length, (index) => all[index]!.from > to),
    ];
  }
}

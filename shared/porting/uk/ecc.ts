import { createHash, type Hash } from 'node:crypto';
import { SECTION_DIGITS } from './numbers.ts';

/** A batching level and a hash function (section 9.1). */
export const ALGORITHMS = [
  ...(['0:SHA1', '1:SHA1', '2:SHA1', '3:SHA1', '4:SHA1'] as const),
  ...(['0:SHA256', '1:SHA256', '2:SHA256', '3:SHA256', '4:SHA256'] as const),
] as const;
export type Algorithm = (typeof ALGORITHMS)[number];

/** Section 9.1 writes the names with spaces, and Annex B without. */
export const algorithmNamed = (name: string): Algorithm | undefined =>
  ALGORITHMS.find((known) => known === name.replace(/\s/g, '').toUpperCase());

export const levelOf = (algorithm: Algorithm): number => Number(algorithm[0]);

/** Section 9.2.1. */
export const lineOf = (section: string, key: string, fields: string): string => `${section} ${key} ${fields}\r\n`;

export const KEY_COLUMN = SECTION_DIGITS + 1;

function xorInto(sum: Buffer, value: Buffer): Buffer {
  for (let index = 0; index < sum.length; index++) sum[index]! ^= value[index]!;
  return sum;
}

export const xor = (...values: readonly string[]): string =>
  values
    .map((value): Buffer => Buffer.from(value, 'hex'))
    .reduce(xorInto)
    .toString('hex');

/** The error checking code of one Section's lines (section 9.2). With no lines it is all zeros. */
export class Ecc {
  readonly algorithm: Algorithm;
  readonly #level: number;
  readonly #sum: Buffer;
  #batch?: { readonly digits: string; readonly hash: Hash };
  /** The one batch of all keys that are shorter than the level. Its lines come between the others'. */
  #short?: Hash;

  constructor(algorithm: Algorithm) {
    this.algorithm = algorithm;
    this.#level = levelOf(algorithm);
    this.#sum = Buffer.alloc(this.#newHash().digest().length);
  }

  /** Whole lines, which follow in order those that were added before. */
  add(lines: string): void {
    for (let start = 0, end; start < lines.length; start = end) {
      const digits = lines.slice(start + KEY_COLUMN, start + KEY_COLUMN + this.#level);
      end = this.#level === 0 ? lines.length : lines.indexOf('\n', start) + 1;
      if (digits.includes(' ')) (this.#short ??= this.#newHash()).update(lines.slice(start, end), 'latin1');
      else {
        while (end < lines.length && lines.startsWith(digits, end + KEY_COLUMN)) end = lines.indexOf('\n', end) + 1;
        this.#hashOf(digits).update(lines.slice(start, end), 'latin1');
      }
    }
  }

  /** Ends it. */
  value(): string {
    for (const hash of [this.#batch?.hash, this.#short]) if (hash) xorInto(this.#sum, hash.digest());
    this.#batch = this.#short = undefined;
    return this.#sum.toString('hex');
  }

  #hashOf(digits: string): Hash {
    if (this.#batch?.digits !== digits) {
      if (this.#batch) xorInto(this.#sum, this.#batch.hash.digest());
      this.#batch = { digits, hash: this.#newHash() };
    }
    return this.#batch.hash;
  }

  #newHash(): Hash {
    return createHash(this.algorithm.slice(2));
  }
}

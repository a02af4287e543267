import { randomUUID } from 'node:crypto';
import { keyText, type Key, type Query, type Revision, type Write } from './store.ts';

// DynamoDB's limits. Both adapters apply them, so what passes on a laptop passes in the cloud.
export const MAX_WRITES = 100;
export const MAX_ITEM_BYTES = 400 * 1024;
export const MAX_TRANSACTION_BYTES = 4 * 1024 * 1024;
export const MAX_PAGE_BYTES = 1024 * 1024;
// Below DynamoDB's own, because both parts must fit in one LMDB key.
const MAX_KEY_PART_BYTES = 900;
const ITEM_OVERHEAD_BYTES = 'pk'.length + 'sk'.length + 'rev'.length + 'data'.length + 36;
const HIGHEST_CHARACTER = '\u{10FFFF}';

/** A fault in the calling code, never in a user's input. */
export class StoreLimitError extends Error {
  override readonly name = 'StoreLimitError';
}

export const newRevision = (): Revision => randomUUID();

export const itemBytes = (key: Key, json: string): number =>
  ITEM_OVERHEAD_BYTES + Buffer.byteLength(key.pk) + Buffer.byteLength(key.sk) + Buffer.byteLength(json);

// No character of a string takes more than three bytes, so most text needs no measuring.
const MOST_BYTES_A_CHARACTER = 3;

const isKeyPart = (part: string): boolean =>
  part !== '' &&
  !part.includes('\0') &&
  (part.length * MOST_BYTES_A_CHARACTER <= MAX_KEY_PART_BYTES || Buffer.byteLength(part) <= MAX_KEY_PART_BYTES);

export function checkKey({ pk, sk }: Key): void {
  if (!isKeyPart(pk) || !isKeyPart(sk))
    throw new StoreLimitError(`Each part of a key takes 1 to ${MAX_KEY_PART_BYTES} bytes and no NUL.`);
}

export interface EncodedWrite extends Pick<Write, 'op' | 'key' | 'expect'> {
  /** The key as one text. */
  readonly name: string;
  /** A put's data. */
  readonly json: string;
}

/** Checks a transaction against the limits, and gives each put its data as JSON. */
export function encodeWrites(writes: readonly Write[]): EncodedWrite[] {
  if (writes.length > MAX_WRITES) {
    throw new StoreLimitError(`A transaction takes ${MAX_WRITES} items, and this one has ${writes.length}.`);
  }
  const seen = new Set<string>();
  let characters = 0;
  const encoded = writes.map((write) => {
    const { op, key, expect } = write;
    checkKey(key);
    const name = keyText(key);
    if (seen.has(name)) throw new StoreLimitError(`A transaction names ${key.pk} ${key.sk} twice.`);
    seen.add(name);
    const json = op === 'put' ? JSON.stringify(write.data) : '';
    characters += ITEM_OVERHEAD_BYTES + name.length + json.length;
    return { op, key, expect, name, json };
  });
  if (characters * MOST_BYTES_A_CHARACTER > MAX_ITEM_BYTES) checkSizes(encoded);
  return encoded;
}

function checkSizes(writes: readonly EncodedWrite[]): void {
  let total = 0;
  for (const { key, json } of writes) {
    const bytes = itemBytes(key, json);
    if (bytes > MAX_ITEM_BYTES)
      throw new StoreLimitError(`${key.pk} ${key.sk} takes ${bytes} bytes, past an item's 400 KB.`);
    total += bytes;
  }
  if (total > MAX_TRANSACTION_BYTES) throw new StoreLimitError('A transaction takes 4 MB at most.');
}

/** A query's inclusive bounds, or undefined when no key can lie between them. */
export function boundsOf(query: Query): { from: string; to: string } | undefined {
  const from = query.prefix ?? query.from ?? '';
  const to = query.prefix === undefined ? (query.to ?? HIGHEST_CHARACTER) : query.prefix + HIGHEST_CHARACTER;
  const isBounded = query.prefix === undefined && query.to !== undefined;
  return isBounded && (to === '' || isAfter(from, to)) ? undefined : { from, to };
}

// Strings compare as their UTF-8 does, except for surrogates.
const SURROGATE = /[\ud800-\udfff]/;
const isAfter = (a: string, b: string): boolean =>
  SURROGATE.test(a) || SURROGATE.test(b) ? Buffer.compare(Buffer.from(a), Buffer.from(b)) > 0 : a > b;

import { mapInParallel } from '../../../platform/batches.ts';
import { scan, sortable, take } from '../../../platform/store/scan.ts';
import { ABSENT, put, remove, type Key, type Row, type Store, type Write } from '../../../platform/store/store.ts';
import type { NumberRange } from '../../number-ranges.ts';
import { PL } from '../service.ts';
import { Book, EMPTY_BOOK } from './book.ts';
import type { Agreement } from './layers.ts';

// Only a range's holder may send an X01 for it, so each provider has a book of its own. An X01 of any size is one row of
// it, and its head is the one row that rivals for the same numbers must both write.

export const RANGE_AREA = `${PL}.range`;

export interface Head {
  readonly agreements: number;
}

/** An X01 that awaits an X02. */
export interface Pending {
  readonly caseId: string;
  readonly numbers: readonly NumberRange[];
}

const HEADS = `${RANGE_AREA}#heads`;
const agreedPartition = (provider: string): string => `${RANGE_AREA}#agreed#${provider}`;
const pendingPartition = (provider: string): string => `${RANGE_AREA}#pending#${provider}`;
const pendingKey = (provider: string, caseId: string): Key<Pending> => ({ pk: pendingPartition(provider), sk: caseId });
const place = (count: number): string => sortable(count, 9);

export const headKey = (provider: string): Key<Head> => ({ pk: HEADS, sk: provider, steady: true });

export const opening = (provider: string, book: Book, pending: Pending): Write[] => [
  put(headKey(provider), { agreements: book.agreements.length }),
  put(pendingKey(provider, pending.caseId), pending),
];

export const closing = (provider: string, caseId: string): Write => remove(pendingKey(provider, caseId));

export function agreeing(provider: string, { agreements: before }: Head, agreement: Agreement): Write[] {
  return [
    put(headKey(provider), { agreements: before + 1 }),
    put({ pk: agreedPartition(provider), sk: place(before + 1) }, agreement, ABSENT),
  ];
}

export const pendingOf = async (store: Store, provider: string): Promise<Pending[]> =>
  (await take(scan<Pending>(store, { pk: pendingPartition(provider) }))).map(({ data }) => data);

interface Kept {
  /** The head's revision when the book was last known to be whole. */
  readonly head: string;
  /** The revision of its last agreement. */
  readonly last: string;
  readonly book: Book;
}

// A book only grows, so a process reads each agreement once. Revisions are random, and so tell data sets apart.
const kept = new Map<string, Kept>();

async function bookAt(store: Store, head: Row<Head> | undefined): Promise<Book> {
  if (!head?.data.agreements) return EMPTY_BOOK;
  const [provider, count] = [head.key.sk, head.data.agreements];
  const known = kept.get(provider);
  if (known?.head === head.revision) return known.book;
  const read = (first: number): Promise<Row<Agreement>[]> =>
    take(scan<Agreement>(store, { pk: agreedPartition(provider), from: place(first), to: place(count) }));
  const tail = known ? await read(known.book.agreements.length) : [];
  const isContinued = known !== undefined && tail[0]?.revision === known.last;
  const rows = isContinued ? tail : await read(1);
  const agreements = [...(isContinued ? known.book.agreements.slice(0, -1) : []), ...rows.map(({ data }) => data)];
  const book = isContinued && rows.length === 1 ? known.book : new Book(agreements);
  kept.set(provider, { head: head.revision, last: rows.at(-1)!.revision, book });
  return book;
}

export const bookOf = async (store: Store, provider: string): Promise<Book> =>
  bookAt(store, await store.get(headKey(provider)));

/** The heads of the books that have an agreement. */
export const allHeads = async (store: Store): Promise<Row<Head>[]> =>
  (await take(scan<Head>(store, { pk: HEADS }))).filter(({ data }) => data.agreements > 0);

/** By provider. */
export const booksAt = async (store: Store, heads: readonly Row<Head>[]): Promise<Map<string, Book>> =>
  new Map(await mapInParallel(heads, 8, async (head) => [head.key.sk, await bookAt(store, head)] as const));

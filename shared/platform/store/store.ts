/**
 * The store port: DynamoDB's model and no more. Every read is strongly consistent.
 *
 * A partition key reads `service.area#rest`. Access is granted by its leading segments.
 */
export interface Store {
  get<T>(key: Key<T>): Promise<Row<T> | undefined>;
  /** Answers in the order asked. Not a snapshot: a write may land between two of the keys. */
  getMany<T>(keys: readonly Key<T>[]): Promise<(Row<T> | undefined)[]>;
  /** One page of one partition, ordered by the sort key's UTF-8 bytes. */
  query<T>(query: Query): Promise<Page<T>>;
  /**
   * Applies all of the writes or none, and resolves once they are durable.
   * @returns the revision that every row put now has
   * @throws ConflictError when an expectation does not hold
   */
  write(writes: readonly Write[]): Promise<Revision>;
}

interface Steadiness {
  /**
   * Marks a read that is made often, of a partition that is seldom written. The answer is as fresh as any other,
   * but it may be the very object that others were given, so nobody may change it.
   */
  readonly steady?: true;
}

/** `T` is the type of the row's data. It exists only for the compiler. */
export interface Key<T = unknown> extends Steadiness {
  readonly pk: string;
  readonly sk: string;
  readonly holds?: T;
}

/** Random, not counted, so that a row deleted and made again never passes for its old self. */
export type Revision = string;

export interface Row<T> {
  readonly key: Key<T>;
  readonly revision: Revision;
  readonly data: T;
}

export interface Query extends Steadiness {
  readonly pk: string;
  readonly prefix?: string;
  /** Inclusive bounds on the sort key, for use without `prefix`. */
  readonly from?: string;
  readonly to?: string;
  /** The `next` of the page before. */
  readonly after?: string;
  readonly limit?: number;
  readonly descending?: boolean;
}

export interface Page<T> {
  readonly rows: Row<T>[];
  /** Set when more rows may follow. The page that it leads to can be empty. */
  readonly next?: string;
}

/** Expects that the row does not exist. */
export const ABSENT = null;
export type Expectation = Revision | typeof ABSENT;

export type Write =
  | { readonly op: 'put'; readonly key: Key; readonly data: unknown; readonly expect?: Expectation }
  | { readonly op: 'delete'; readonly key: Key; readonly expect?: Expectation }
  | { readonly op: 'check'; readonly key: Key; readonly expect: Expectation };

export const put = <T>(key: Key<T>, data: NoInfer<T>, expect?: Expectation): Write => ({
  op: 'put',
  key,
  data,
  expect,
});
export const remove = (key: Key, expect?: Expectation): Write => ({ op: 'delete', key, expect });
export const check = (key: Key, expect: Expectation): Write => ({ op: 'check', key, expect });

/** Expects the row to be as it was read, whether it was found or not. */
export const unchanged = (row: Row<unknown> | undefined): Expectation => row?.revision ?? ABSENT;

export const keyText = (key: Key): string => `${key.pk}\0${key.sk}`;

/** A row's data is not JSON. The parser's own error is left out, because it can quote the data. */
export class UnreadableRowError extends Error {
  override readonly name = 'UnreadableRowError';
  readonly key: Key;

  constructor({ pk, sk }: Key) {
    super(`The row ${pk} ${sk} cannot be read.`);
    this.key = { pk, sk };
  }
}

export function parseRow<T>(key: Key<T>, revision: Revision, json: string): Row<T> {
  try {
    return { key, revision, data: JSON.parse(json) as T };
  } catch {
    throw new UnreadableRowError(key);
  }
}

/** Another writer came first. Nothing was written: read again and decide again. */
export class ConflictError extends Error {
  override readonly name = 'ConflictError';
}

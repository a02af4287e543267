import type { AttributeValue, CancellationReason, DynamoDBClient, TransactWriteItem } from '@aws-sdk/client-dynamodb';
import { chunksOf, mapInParallel } from '../batches.ts';
import { boundsOf, checkKey, encodeWrites, MAX_WRITES, newRevision, type EncodedWrite } from '../store/limits.ts';
import { BusyError, pause } from '../store/retry.ts';
import {
  ABSENT,
  ConflictError,
  keyText,
  parseRow,
  type Expectation,
  type Key,
  type Page,
  type Query,
  type Revision,
  type Row,
  type Store,
  type Write,
} from '../store/store.ts';
import { BatchGetItemCommand, GetItemCommand, QueryCommand, TransactWriteItemsCommand } from './sdk.ts';

type Item = Record<string, AttributeValue>;

const BATCH_GET_KEYS = 100;
const MAX_TRIES = 12;
// A full transaction takes 200 of a partition's 1,000 write units a second, so more at once would only be throttled.
const FULL_AT_ONCE = 8;
// A stalled transaction is finished by a repeat after five seconds. One round of the SDK's tries is often shorter.
const IN_PROGRESS_ROUNDS = 4;
// Reasons for a cancelled transaction that say nothing about the data, and pass by themselves.
const PASSING = new Set(['None', 'TransactionConflict', 'ThrottlingError', 'ProvisionedThroughputExceeded']);

const keyOf = ({ pk, sk }: Key): Item => ({ pk: { S: pk }, sk: { S: sk } });

const rowOf = <T>({ pk, sk, rev, data }: Item): Row<T> =>
  parseRow({ pk: pk!.S!, sk: sk!.S! }, rev?.S ?? '', data?.S ?? '');

export class DynamoStore implements Store {
  readonly #client: DynamoDBClient;
  readonly #table: string;
  /** The last full transaction of each line, the line that has waited longest first. */
  readonly #lines: Promise<unknown>[] = [];

  constructor(client: DynamoDBClient, table: string) {
    this.#client = client;
    this.#table = table;
  }

  async get<T>(key: Key<T>): Promise<Row<T> | undefined> {
    checkKey(key);
    const { Item } = await this.#client.send(
      new GetItemCommand({ TableName: this.#table, Key: keyOf(key), ConsistentRead: true }),
    );
    return Item && rowOf(Item);
  }

  async getMany<T>(keys: readonly Key<T>[]): Promise<(Row<T> | undefined)[]> {
    keys.forEach(checkKey);
    const distinct = [...new Map(keys.map((key) => [keyText(key), keyOf(key)])).values()];
    const batches = await mapInParallel(chunksOf(distinct, BATCH_GET_KEYS), 8, (batch) => this.#getBatch(batch));
    const found = new Map(
      batches
        .flat()
        .map((item) => rowOf<T>(item))
        .map((row) => [keyText(row.key), row]),
    );
    return keys.map((key) => found.get(keyText(key)));
  }

  async query<T>(query: Query): Promise<Page<T>> {
    const bounds = boundsOf(query);
    if (!bounds) return { rows: [] };
    const { pk, after } = query;
    const { Items = [], LastEvaluatedKey } = await this.#client.send(
      new QueryCommand({
        TableName: this.#table,
        ConsistentRead: true,
        // A key condition may not compare with an empty string.
        KeyConditionExpression: `pk = :pk AND ${bounds.from === '' ? 'sk <= :to' : 'sk BETWEEN :from AND :to'}`,
        ExpressionAttributeValues: {
          ':pk': { S: pk },
          ':to': { S: bounds.to },
          ...(bounds.from !== '' && { ':from': { S: bounds.from } }),
        },
        ExclusiveStartKey: after === undefined ? undefined : keyOf({ pk, sk: after }),
        ScanIndexForward: !query.descending,
        Limit: query.limit,
      }),
    );
    return { rows: Items.map((item) => rowOf<T>(item)), next: LastEvaluatedKey?.sk?.S };
  }

  async write(writes: readonly Write[]): Promise<Revision> {
    if (writes.length < MAX_WRITES) return this.#write(writes);
    const ahead = this.#lines.length === FULL_AT_ONCE ? this.#lines.shift() : undefined;
    const written = Promise.resolve(ahead).then(() => this.#write(writes));
    this.#lines.push(written.catch(() => undefined));
    return written;
  }

  async #write(writes: readonly Write[]): Promise<Revision> {
    const revision = newRevision();
    const items = encodeWrites(writes).map((write) => this.#itemOf(write, revision));
    for (let tries = 1; items.length > 0; tries++) {
      try {
        await this.#commit(items);
        break;
      } catch (error) {
        const codes = cancellationCodes(error);
        if (codes?.includes('ConditionalCheckFailed')) {
          const { pk, sk } = writes[codes.indexOf('ConditionalCheckFailed')]!.key;
          throw new ConflictError(`${pk} ${sk} is not as expected.`);
        }
        if (!codes?.every((code) => PASSING.has(code))) throw error;
        if (tries === MAX_TRIES) throw new BusyError('DynamoDB kept cancelling a transaction.', { cause: error });
        await pause(tries + 3);
      }
    }
    return revision;
  }

  /**
   * Even a lone write is a transaction, because only those take a token. With it, a repeat after a lost answer
   * succeeds if the first try did, and cannot undo a write that came between the two.
   */
  async #commit(items: TransactWriteItem[]): Promise<void> {
    const request = { TransactItems: items, ClientRequestToken: newRevision() };
    for (let rounds = 1; ; rounds++) {
      try {
        await this.#client.send(new TransactWriteItemsCommand(request));
        return;
      } catch (error) {
        if ((error as Error).name !== 'TransactionInProgressException' || rounds === IN_PROGRESS_ROUNDS) throw error;
      }
    }
  }

  #itemOf(write: EncodedWrite, revision: Revision): TransactWriteItem {
    const [TableName, Key] = [this.#table, keyOf(write.key)];
    if (write.op === 'check') return { ConditionCheck: { TableName, Key, ...conditionOf(write.expect!) } };
    const condition = write.expect === undefined ? {} : conditionOf(write.expect);
    if (write.op === 'delete') return { Delete: { TableName, Key, ...condition } };
    return { Put: { TableName, Item: { ...Key, rev: { S: revision }, data: { S: write.json } }, ...condition } };
  }

  async #getBatch(keys: Item[]): Promise<Item[]> {
    const items: Item[] = [];
    let left = keys;
    for (let fruitless = 0; left.length > 0;) {
      if (fruitless === MAX_TRIES) throw new BusyError('DynamoDB kept leaving keys unread.');
      if (left !== keys) await pause(fruitless + 3);
      const { Responses, UnprocessedKeys } = await this.#client.send(
        new BatchGetItemCommand({ RequestItems: { [this.#table]: { Keys: left, ConsistentRead: true } } }),
      );
      items.push(...(Responses?.[this.#table] ?? []));
      const unread = UnprocessedKeys?.[this.#table]?.Keys ?? [];
      fruitless = unread.length < left.length ? 0 : fruitless + 1;
      left = unread;
    }
    return items;
  }
}

function conditionOf(expect: Expectation): { ConditionExpression: string; ExpressionAttributeValues?: Item } {
  if (expect === ABSENT) return { ConditionExpression: 'attribute_not_exists(pk)' };
  return { ConditionExpression: 'rev = :rev', ExpressionAttributeValues: { ':rev': { S: expect } } };
}

/** Why each item of a refused write was refused, or undefined for any other error. */
function cancellationCodes(error: unknown): string[] | undefined {
  const { name, CancellationReasons } = error as { name?: string; CancellationReasons?: CancellationReason[] };
  return name === 'TransactionCanceledException' ? CancellationReasons?.map(({ Code }) => Code ?? 'None') : undefined;
}

import type { SdkRequest } from './sdk-request.ts';
import type { Json } from './template.ts';

export interface Reply {
  readonly status: number;
  readonly headers: Json;
  readonly answer: Buffer;
}

const MOST_KEPT_BYTES = 16_384;

/**
 * Most requests look again at shards that nobody has written to since, and DynamoDB Local is slow to say the same again.
 * So its answers are kept until their partition is written. Every write to the table must go through `writing`.
 */
export class TableReads {
  /** How many writes have ended. */
  writes = 0;
  /** By partition, then by request. A read holds on to the map that it started with, which a write throws away. */
  readonly #kept = new Map<string, Map<string, Reply>>();
  readonly #underWay = new Set<string[]>();

  /** @param ask passes the request to DynamoDB Local */
  async answer({ operation, input }: SdkRequest, ask: () => Promise<Reply>): Promise<Reply> {
    if (operation === 'dynamodb:BatchGetItem') return ask();
    if (operation === 'dynamodb:TransactWriteItems') {
      const items = input.TransactItems.flatMap((item) => Object.values<Json>(item));
      return this.writing(
        items.map(({ Item, Key }) => (Item ?? Key).pk.S),
        ask,
      );
    }
    if (!/:(GetItem|Query)$/.test(operation)) throw new Error(`The test host does not know ${operation}.`);
    const partition = (input.Key?.pk ?? input.ExpressionAttributeValues[':pk']).S;
    if ([...this.#underWay].some((partitions) => partitions.includes(partition))) return ask();
    const kept = this.#kept.get(partition) ?? this.#kept.set(partition, new Map()).get(partition);
    const request = JSON.stringify(input);
    const reply = kept.get(request) ?? (await ask());
    if (reply.status === 200 && reply.answer.length <= MOST_KEPT_BYTES) kept.set(request, reply);
    return reply;
  }

  async writing<T>(partitions: string[], write: () => Promise<T>): Promise<T> {
    this.#underWay.add(partitions);
    for (const partition of partitions) this.#kept.delete(partition);
    try {
      return await write();
    } finally {
      this.#underWay.delete(partitions);
      this.writes++;
    }
  }

  /** For a new table. */
  forget() {
    this.#kept.clear();
  }
}
